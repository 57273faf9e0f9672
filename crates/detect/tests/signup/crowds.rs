//! Surges, which honest crowds cause too.

use kinesic_detect::Decision::{Allow, Challenge};
use kinesic_detect::facts::{History, LinkKind, Seen, Tally};

use crate::scene::{YES, alike, alike_here, plain, scattered, strangers, with};

#[test]
fn a_class_on_identical_machines_trips_every_count_and_passes() {
    let class = Some(with(60, alike_here()));
    let scene = plain().at_work("jo@college.edu").but(|it| {
        let history = &mut it.history;
        history.site = Tally {
            hour: 70,
            day: 160,
            week: 760,
        };
        let History {
            ip,
            subnet,
            asn,
            traits,
            user_agent,
            domain,
            ..
        } = history;
        for seen in [ip, subnet, asn, traits, user_agent, domain] {
            seen.clone_from(&class);
        }
        history.links = vec![
            (LinkKind::Promo, with(60, alike_here())),
            (LinkKind::Address, with(60, alike_here())),
        ];
    });
    scene.fires("device_repeats").fires("ip_velocity").passes();
    scene.disposable().is(Challenge);
}

#[test]
fn a_rise_counts_only_against_the_usual_share() {
    type Place = fn(&mut History) -> &mut Option<Seen>;
    let places: [(&str, Place); _] = [
        ("ip_velocity", |it| &mut it.ip),
        ("subnet_velocity", |it| &mut it.subnet),
        ("asn_surge", |it| &mut it.asn),
        ("user_agent_surge", |it| &mut it.user_agent),
        ("email_domain_surge", |it| &mut it.domain),
    ];
    for (code, place) in places {
        let busy = plain().at_work("jo@firm.com").but(|it| {
            it.history.site = Tally {
                hour: 60,
                day: 100,
                week: 1400,
            }
        });
        let sudden = busy.but(|it| *place(&mut it.history) = Some(strangers(25)));
        sudden.fires(code).passes();
        sudden
            .but(|it| place(&mut it.history).as_mut().unwrap().tally.week = 400)
            .is(Allow);
    }
}

#[test]
fn a_launch_is_noted_and_a_first_day_is_not() {
    let site = |hour, day, week| plain().but(|it| it.history.site = Tally { hour, day, week });
    site(500, 600, 1200).fires("site_surge").passes();
    site(500, 600, 600).is(Allow);
}

#[test]
fn one_model_of_phone_is_no_ring() {
    let sudden = plain().but(|it| it.history.traits = Some(scattered(20, alike())));
    sudden.fires("device_many_networks").passes();
    sudden
        .but(|it| it.history.traits.as_mut().unwrap().tally.week = 140)
        .is(Allow);
    plain()
        .but(|it| (it.history.subnet, it.network.relay) = (Some(with(40, alike_here())), YES))
        .is(Allow);
}

#[test]
fn a_burst_from_servers_is_stopped_but_not_a_vpn_or_a_company_proxy() {
    let burst = plain().but(|it| (it.network.hosting, it.history.asn) = (YES, Some(strangers(4))));
    burst.fires("hosting_burst").is(Challenge);
    burst.but(|it| it.network.vpn = YES).passes();
    burst
        .at_work("jo@firm.com")
        .but(|it| it.email.domain_age_days = Some(4000))
        .passes();
    let as_usual = burst.but(|it| {
        it.history.site = Tally {
            hour: 100,
            day: 2000,
            week: 14_000,
        };
        it.history.asn.as_mut().unwrap().tally = Tally {
            hour: 8,
            day: 100,
            week: 700,
        };
    });
    as_usual.lacks("hosting_burst").passes();
}

#[test]
fn a_domain_of_unknown_age_is_not_held_against_a_team() {
    let team = (plain().at_work("jo@firm.com"))
        .but(|it| (it.network.hosting, it.history.asn) = (YES, Some(strangers(9))));
    team.passes();
    team.but(|it| it.email.domain_age_days = Some(90))
        .is(Challenge);
}

#[test]
fn a_network_that_always_brings_most_accounts_is_the_sites_own_proxy() {
    let proxied = plain().but(|it| {
        let mut everyone = strangers(99);
        everyone.tally = it.history.site;
        (it.network.hosting, it.history.asn) = (YES, Some(everyone));
        it.history.subnet = Some(strangers(9));
    });
    proxied.lacks("hosting_burst").passes();
    let only_today = proxied.but(|it| it.history.asn.as_mut().unwrap().tally.week = 100);
    only_today.fires("hosting_burst").is(Challenge);
}
