use kinesic_detect::Decision::{Allow, Challenge};
use kinesic_detect::facts::{Email, Network, Other};

use crate::scene::{YES, plain, scattered, strangers, with};

#[test]
fn a_vpn_a_relay_or_a_free_mailbox_alone_is_allowed() {
    plain().is(Allow);
    let hosted =
        plain().but(|it| (it.network.hosting, it.network.country) = (YES, Some("JP".into())));
    hosted.but(|it| it.network.relay = YES).is(Allow);
    let on_a_vpn = hosted.at_work("jo@firm.com").but(|it| it.network.vpn = YES);
    on_a_vpn.is(Allow);
    on_a_vpn.but(|it| it.email.relay = YES).is(Allow);
    on_a_vpn.disposable().fires("ip_vpn").passes();
}

#[test]
fn unknown_facts_are_no_evidence() {
    let email = Email {
        valid: true,
        ..Email::default()
    };
    let unknown = plain().but(|it| (it.network, it.email) = (Network::default(), email));
    unknown
        .but(|it| it.rest.claimed_country = Some("FR".into()))
        .is(Allow);
}

#[test]
fn no_list_alone_stops_a_person() {
    plain()
        .but(|it| it.network.hosting = YES)
        .fires("ip_hosting")
        .passes();
    plain()
        .but(|it| it.network.proxy = YES)
        .fires("ip_proxy")
        .passes();
    let listed = plain().but(|it| it.network.abuse = YES);
    listed.fires("ip_abuse_listed").passes();
    let exit = listed
        .disposable()
        .but(|it| (it.network.tor, it.network.hosting) = (YES, YES));
    exit.fires("ip_tor")
        .lacks("ip_abuse_listed")
        .lacks("ip_hosting")
        .passes();
}

#[test]
fn an_address_is_blamed_for_its_abusers_only_if_they_are_most_of_its_accounts() {
    let blamed = plain().but(|it| (it.history.ip, it.history.ip_abusers) = (Some(strangers(4)), 4));
    blamed.fires("ip_abuse_history").passes();
    blamed
        .but(|it| it.history.ip = Some(strangers(60)))
        .lacks("ip_abuse_history")
        .passes();
}

#[test]
fn another_country_in_the_form_is_noted_unless_a_vpn_explains_it() {
    let abroad = plain().but(|it| it.rest.claimed_country = Some("FR".into()));
    abroad.fires("country_mismatch").passes();
    abroad
        .but(|it| it.network.vpn = YES)
        .lacks("country_mismatch");
    plain()
        .but(|it| it.rest.claimed_country = Some("US".into()))
        .is(Allow);
}

#[test]
fn a_device_that_is_always_far_from_home_is_stopped_and_travellers_are_not() {
    let mut astray = Other::default();
    astray.marks.astray = true;
    let far = plain().but(|it| it.history.marks.astray = true);
    let proxied = far.but(|it| it.history.traits = Some(scattered(6, astray)));
    proxied.fires("residential_proxy").is(Challenge);

    proxied.but(|it| it.network.hosting = None).passes();
    proxied
        .but(|it| it.history.marks.anonymous = true)
        .lacks("residential_proxy")
        .passes();
    let mut mostly_at_home = scattered(6, astray);
    mostly_at_home.others.extend(strangers(20).others);
    far.but(|it| it.history.traits = Some(mostly_at_home))
        .passes();
    astray.marks.asn = Some(7);
    far.but(|it| it.history.traits = Some(with(12, astray)))
        .passes();
}
