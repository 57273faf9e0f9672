use kinesic_detect::Decision::{Allow, Challenge};
use kinesic_detect::facts::Email;

use crate::scene::{NO, YES, plain, strangers};

#[test]
fn a_slip_in_the_address_stops_no_one() {
    plain()
        .but(|it| it.email = Email::default())
        .fires("email_invalid")
        .passes();
    let misspelt = plain().at_work("jo@gmial.con").but(|it| it.email.mx = NO);
    misspelt.fires("email_no_mail_server").passes();
}

#[test]
fn a_domain_is_new_for_thirty_days_and_its_founder_passes() {
    let aged = |days| {
        plain()
            .at_work("jo@startup.com")
            .but(|it| it.email.domain_age_days = Some(days))
    };
    aged(29)
        .but(|it| it.email.mx = NO)
        .fires("email_domain_new")
        .passes();
    aged(30).is(Allow);
}

#[test]
fn a_disposable_address_stops_a_visit_only_from_a_server() {
    plain().disposable().fires("email_disposable").passes();
    let hosted = plain().disposable().but(|it| it.network.hosting = YES);
    hosted.fires("disposable_with_hosting").is(Challenge);
    hosted
        .but(|it| it.network.vpn = YES)
        .lacks("disposable_with_hosting")
        .passes();
}

#[test]
fn a_free_mailbox_on_a_vpn_is_noted_and_passes() {
    plain()
        .but(|it| it.network.vpn = YES)
        .fires("free_email_with_vpn")
        .passes();
}

#[test]
fn abuse_is_held_against_a_private_domain_and_never_against_a_provider() {
    let abused =
        plain().but(|it| (it.history.domain, it.history.domain_abusers) = (Some(strangers(5)), 5));
    abused.is(Allow);
    abused
        .at_work("jo@firm.com")
        .fires("email_domain_abuse_history")
        .passes();
}
