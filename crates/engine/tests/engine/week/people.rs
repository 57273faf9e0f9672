//! Honest people, above all those who have something in common.

use super::world::{Group, HOUR_S, Net, Submission, World};

pub fn add(world: &mut World, size: usize) {
    let groups: [(usize, Group); _] = [
        (size, ordinary),
        (size / 10, vpn_user),
        (size / 10, relay_user),
        (size / 100, tor_user),
        (size / 25, traveller),
        (size / 75, family),
        (1 + size / 2000, campus),
        (1 + size / 2000, carrier),
        (1 + size / 1000, employer),
    ];
    for (count, group) in groups {
        (0..count).for_each(|_| group(world));
    }
}

fn anyone(world: &mut World, group: &'static str) -> Submission {
    let country = world.country();
    let mut person = world.stranger(group, country);
    match world.rng.below(100) {
        0..2 => person.email = world.disposable_email(),
        2..5 => person.email = person.email.replace('@', "+shop@"),
        5..25 => person.email = format!("{}@{}.com", world.name(), world.word()),
        _ => {}
    }
    person
}

/// One in eight tries again, some after a slip in the address or on another network.
fn sign_up(world: &mut World, mut person: Submission) {
    let retries = if world.rng.chance(0.125) {
        1 + world.popular(6)
    } else {
        0
    };
    for _ in 0..retries {
        let mut attempt = person.clone();
        if world.rng.chance(0.2) {
            attempt.email = attempt
                .email
                .replace(".com", world.rng.pick([".con", "", ".co"]));
        }
        if world.rng.chance(0.1) {
            attempt.ip = world.near(attempt.ip, 1 << 16);
        }
        world.add(attempt);
        person.at_s += world.rng.scale(10.0, HOUR_S);
    }
    world.add(person);
}

fn ordinary(world: &mut World) {
    let person = anyone(world, "ordinary");
    sign_up(world, person);
}

/// The lists know one VPN in five only as a hosting provider.
fn vpn_user(world: &mut World) {
    let mut person = anyone(world, "VPN");
    let net = if world.rng.chance(0.2) {
        Net::Server
    } else {
        Net::Vpn
    };
    let exit = world.country();
    person.ip = world.ip(net, exit);
    sign_up(world, person);
}

fn relay_user(world: &mut World) {
    let mut person = anyone(world, "privacy relay");
    person.ip = world.ip(Net::Relay, person.country);
    if world.rng.chance(0.6) {
        let relay = world
            .rng
            .pick(["privaterelay.appleid.com", "mozmail.com", "duck.com"]);
        person.email = format!("{}@{relay}", world.word());
    }
    sign_up(world, person);
}

fn tor_user(world: &mut World) {
    let mut person = anyone(world, "Tor");
    person.ip = world.ip(Net::Tor, 2);
    person.browser.user_agent = Some("Mozilla/5.0 (Windows NT 10.0) Firefox/140".into());
    person.browser.platform = Some("Win32".into());
    person.browser.time_zone = Some("Atlantic/Reykjavik".into());
    person.browser.languages = Some("en-US,en".into());
    (person.browser.screen, person.browser.cores) = (Some((1400, 900)), Some(2));
    person.browser.max_touch_points = Some(0);
    if world.rng.chance(0.3) {
        person.email = world.disposable_email();
    }
    sign_up(world, person);
}

fn traveller(world: &mut World) {
    let mut person = anyone(world, "traveller");
    let abroad = world.any_country();
    person.ip = world.ip(Net::Home, abroad);
    sign_up(world, person);
}

/// One card and one address. Some use the household's computer, and some are out.
fn family(world: &mut World) {
    let first = anyone(world, "family");
    for _ in 0..2 + world.popular(5) {
        let mut member = world.stranger("family", first.country);
        (member.card, member.address) = (first.card.clone(), first.address.clone());
        member.at_s = first.at_s + world.rng.scale(60.0, 48.0 * HOUR_S);
        if world.rng.chance(0.8) {
            member.ip = first.ip;
            if world.rng.chance(0.3) {
                member.browser = first.browser.clone();
            }
        }
        sign_up(world, member);
    }
}

/// Numbered students behind one address, and a class on identical machines.
fn campus(world: &mut World) {
    let lab = anyone(world, "campus NAT");
    let (domain, class) = (world.word(), 15 + world.rng.below(25));
    for seat in 0..class + 20 + world.rng.below(80) {
        let mut student = world.stranger(lab.group, lab.country);
        student.ip = lab.ip;
        if world.rng.chance(0.7) {
            student.email = format!("s{}@{domain}.edu", 204_100 + seat);
        }
        if world.rng.chance(0.5) {
            student.address = lab.address.clone();
        }
        if seat < class {
            student.at_s = lab.at_s + world.rng.between(0.0, 600.0);
            student.browser = lab.browser.clone();
            student.browser.device_key = world.device_key();
            student.promo = Some(format!("{domain}-class"));
        }
        sign_up(world, student);
    }
}

/// A few addresses, and one model that the carrier sells.
fn carrier(world: &mut World) {
    let first = anyone(world, "carrier NAT");
    let share = world.rng.between(0.2, 0.9);
    for _ in 0..20 + world.rng.below(60) {
        let mut customer = world.stranger(first.group, first.country);
        customer.ip = world.near(first.ip, 4);
        if world.rng.chance(share) {
            customer.browser = first.browser.clone();
            customer.browser.device_key = world.device_key();
        }
        sign_up(world, customer);
    }
}

/// Standard laptops and one mail domain, in the office and at home, within hours of a memo.
fn employer(world: &mut World) {
    let office = anyone(world, "employer");
    let (domain, spread_s) = (world.word(), world.rng.scale(HOUR_S, 72.0 * HOUR_S));
    for _ in 0..10 + world.rng.below(50) {
        let mut employee = world.stranger(office.group, office.country);
        employee.at_s = office.at_s + world.rng.between(0.0, spread_s);
        employee.email = format!("{}@{domain}.com", world.name());
        employee.browser = office.browser.clone();
        employee.browser.device_key = world.device_key();
        if world.rng.chance(0.6) {
            employee.ip = office.ip;
        }
        sign_up(world, employee);
    }
}
