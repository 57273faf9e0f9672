//! People who open many accounts. Their hands and browsers are like anyone's.

use super::world::{Group, HOUR_S, Net, Submission, World};

/// A trial abuser who drew no habit that ties two accounts together.
pub const CAREFUL: &str = "trial abuser who reuses nothing";

pub fn add(world: &mut World, size: usize) {
    let groups: [(usize, Group); _] = [
        (2 + size / 300, alias_hunter),
        (4 + size / 150, trial_abuser),
        (1 + size / 2000, datacenter_burst),
    ];
    for (count, group) in groups {
        (0..count).for_each(|_| group(world));
    }
}

/// Opens accounts about `gap_s` apart. `change` dresses each one up.
fn open(
    world: &mut World,
    first: &Submission,
    (accounts, gap_s): (f64, f64),
    mut change: impl FnMut(&mut World, &mut Submission, usize),
) {
    let mut at_s = first.at_s;
    for nth in 1..=accounts as usize {
        let mut account = Submission {
            nth: Some(nth),
            at_s,
            browser: first.browser.clone(),
            ..world.stranger(first.group, first.country)
        };
        account.browser.device_key = world.device_key();
        change(world, &mut account, nth);
        world.add(account);
        at_s += world.rng.log_normal(gap_s, 0.8);
    }
}

fn by_hand(world: &mut World) -> (f64, f64) {
    (
        world.rng.scale(6.0, 50.0),
        world.rng.scale(120.0, 12.0 * HOUR_S),
    )
}

fn alias_hunter(world: &mut World) {
    let country = world.country();
    let first = world.stranger("alias hunter", country);
    let (name, provider) = (world.word() + "mail", world.provider());
    let (style, start) = (world.rng.below(4), world.rng.pick([0, 0, 10, 100, 2020]));
    let (stays_home, pace) = (world.rng.chance(0.5), by_hand(world));
    open(world, &first, pace, |world, account, nth| {
        let dot = |(place, letter): (usize, char)| match place > 0 && nth >> (place - 1) & 1 == 1 {
            true => format!(".{letter}"),
            false => letter.into(),
        };
        account.email = match style {
            0 => format!("{name}+{nth}@{provider}"),
            1 => format!("{name}+{}@{provider}", world.word()),
            2 => format!(
                "{}@gmail.com",
                String::from_iter(name.char_indices().map(dot))
            ),
            _ => format!("{name}{}@{provider}", start + nth),
        };
        if stays_home {
            account.ip = first.ip;
        }
    });
}

/// A new address for each account, and each habit by a throw of its own.
fn trial_abuser(world: &mut World) {
    let country = world.any_country();
    let keeps_storage = world.has_device_keys && world.rng.chance(0.4);
    let keeps_card = world.takes_cards && world.rng.chance(0.7);
    let (mail, route, exit) = (world.rng.below(3), world.rng.below(3), world.country());
    let (name, provider) = (world.word(), world.provider());
    let mut first = world.stranger("trial abuser", country);
    let zone = first.browser.time_zone.as_deref().unwrap();
    let is_far = kinesic_detect::places::zone_is_astray(zone, super::world::country_code(exit));
    if !(keeps_storage || keeps_card || mail < 2 || (route == 0 && is_far == Some(true))) {
        first.group = CAREFUL;
    }
    let pace = by_hand(world);
    open(world, &first, pace, |world, account, _| {
        match mail {
            0 => account.email = world.disposable_email(),
            1 => account.email = format!("{name}{}@{provider}", world.rng.below(1000)),
            _ => {}
        }
        match route {
            0 => (account.ip, account.country) = (world.ip(Net::Home, exit), exit),
            1 => account.ip = world.ip(Net::Vpn, exit),
            _ => {}
        }
        if keeps_storage {
            account.browser.device_key = first.browser.device_key;
        }
        if keeps_card {
            account.card = first.card.clone();
        }
    });
}

/// From one machine, one subnet or all over a provider, some with a new browser each time.
fn datacenter_burst(world: &mut World) {
    let country = world.country();
    let first = world.stranger("datacenter burst", country);
    let (server, spread) = (
        world.ip(Net::Server, country),
        world.rng.pick([1, 1 << 8, 1 << 16]),
    );
    let (is_disguised, disposable) = (world.rng.chance(0.5), world.rng.pick([0.0, 0.0, 0.5]));
    let pace = (world.rng.scale(20.0, 200.0), world.rng.scale(2.0, 300.0));
    open(world, &first, pace, |world, account, _| {
        account.ip = world.near(server, spread);
        if is_disguised {
            account.browser = world.browser(country);
        }
        if world.rng.chance(disposable) {
            account.email = world.disposable_email();
        }
    });
}
