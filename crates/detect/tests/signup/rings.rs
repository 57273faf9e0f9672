//! What one person's many accounts share.

use kinesic_detect::Decision::{Allow, Challenge};
use kinesic_detect::facts::{LinkKind, Other, Seen};

use crate::scene::{Scene, YES, alike, alike_here, plain, scattered, strangers, with};

fn linked(kind: LinkKind, seen: Seen) -> Scene {
    plain().but(|it| it.history.links.push((kind, seen)))
}

fn numbered(own: u32, others: &[u32], other: Other) -> Scene {
    let mut stem = with(others.len(), other);
    (stem.others.iter_mut().zip(others)).for_each(|(it, number)| it.marks.number = Some(*number));
    plain().but(|it| (it.history.stem, it.history.marks.number) = (Some(stem), Some(own)))
}

#[test]
fn the_fourth_spelling_of_a_mailbox_is_stopped() {
    let after = |others| plain().but(|it| it.history.mailbox = Some(with(others, alike())));
    after(2).is(Allow);
    after(3).fires("mailbox_aliases").is(Challenge);
}

#[test]
fn a_strangers_tags_are_not_held_against_the_plain_address() {
    let mut tagged = Other::default();
    tagged.marks.tagged = true;
    let owner = plain().but(|it| it.history.mailbox = Some(with(30, tagged)));
    owner.is(Allow);
    owner.but(|it| it.history.marks.tagged = true).is(Challenge);
}

#[test]
fn a_strangers_dots_and_neighbouring_numbers_do_not_stop_the_owner() {
    numbered(7, &[5, 6, 8, 9], Other::default())
        .but(|it| (it.history.mailbox, it.network.hosting) = (Some(strangers(30)), YES))
        .fires("mailbox_aliases")
        .fires("mailbox_numbered")
        .passes();
}

#[test]
fn numbers_in_a_row_are_stopped_and_namesakes_are_not() {
    let stranger = Other::default();
    numbered(5, &[4, 3, 2, 1], alike())
        .fires("mailbox_numbered")
        .is(Challenge);
    numbered(1985, &[1990, 1986, 1984, 1988, 1979], alike()).is(Allow);
    numbered(85, &[86, 87, 88, 84], stranger).is(Allow);
    numbered(7, &[342, 12, 55, 900, 8, 1990], stranger).is(Allow);
    numbered(1985, &[1990, 1986, 1984, 1988], alike_here()).is(Challenge);
}

#[test]
fn scattered_numbers_are_a_run_only_on_a_device_that_few_others_have() {
    let owners = |count| {
        numbered(7, &[342, 120, 555, 900], alike())
            .but(|it| it.history.traits = Some(strangers(count)))
    };
    owners(4).fires("mailbox_numbered").is(Challenge);
    owners(200).lacks("mailbox_numbered").passes();
}

#[test]
fn numbers_that_a_school_or_an_employer_issued_are_no_run() {
    let class = numbered(1005, &[1004, 1003, 1002, 1001], alike_here());
    class.at_work("e1005@firm.com").is(Allow);
    class.at_work("student1005@college.ac.uk").is(Allow);
    class.at_work("trial1005@firm.com").is(Challenge);
}

#[test]
fn the_fifth_account_of_a_browser_or_a_card_is_stopped() {
    plain()
        .but(|it| it.history.device = Some(strangers(4)))
        .fires("device_accounts")
        .is(Challenge);
    linked(LinkKind::Payment, strangers(4))
        .fires("linked_payment")
        .is(Challenge);
}

#[test]
fn a_family_passes_with_one_card_one_address_and_one_computer() {
    let of_four = with(3, alike_here());
    let scene = linked(LinkKind::Payment, of_four.clone()).but(|it| {
        it.history.links.push((LinkKind::Address, of_four.clone()));
        it.history.links.push((LinkKind::Promo, of_four.clone()));
        (it.history.device, it.history.subnet) = (Some(of_four.clone()), Some(of_four));
    });
    scene.passes();
    let at_home = Other {
        same_subnet: true,
        ..Other::default()
    };
    linked(LinkKind::Payment, with(6, at_home)).passes();
    linked(LinkKind::Payment, with(12, at_home)).is(Challenge);
}

#[test]
fn a_postal_address_links_accounts_only_on_one_roaming_device() {
    linked(LinkKind::Address, scattered(4, alike()))
        .fires("linked_address")
        .is(Challenge);
    linked(LinkKind::Address, strangers(30)).is(Allow);
    let mut at_the_office = alike();
    at_the_office.marks.asn = Some(7);
    linked(LinkKind::Address, with(30, at_the_office)).passes();
}

#[test]
fn a_popular_promo_code_links_no_one() {
    linked(LinkKind::Promo, strangers(5000)).is(Allow);
    linked(LinkKind::Promo, with(9, alike()))
        .fires("linked_promo")
        .passes();
}

#[test]
fn a_run_of_throwaway_addresses_is_stopped_but_not_among_private_browsers() {
    let mut throwaway = alike();
    throwaway.marks.throwaway = true;
    let run = plain()
        .disposable()
        .but(|it| it.history.traits = Some(with(4, throwaway)));
    run.fires("throwaway_run").is(Challenge);
    run.but(|it| (it.page.time_zone, it.network.tor) = (Some("UTC".into()), YES))
        .passes();
    run.but(|it| {
        it.history
            .traits
            .as_mut()
            .unwrap()
            .others
            .extend(strangers(20).others)
    })
    .passes();
}

#[test]
fn counts_alone_never_block() {
    let everything = linked(LinkKind::Payment, strangers(30)).but(|it| {
        it.history
            .links
            .push((LinkKind::Address, scattered(30, alike())));
        (it.history.mailbox, it.history.device) = (Some(strangers(30)), Some(strangers(30)));
        (it.history.ip_abusers, it.history.domain_abusers) = (30, 30);
    });
    everything.disposable().is(Challenge);
}
