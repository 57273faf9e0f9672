use standardwebhooks::Webhook;

use super::browser::{Browser, assert_says, field};
use crate::alerts::receivers::Receiver;
use crate::alerts::{ALLOW, add, alert};
use crate::support::start;

const PAGE: &str = "/sites/1/alerts";

#[test]
fn an_admin_adds_tests_redelivers_and_removes() {
    let ((home, _, server), receiver) = (start(&[ALLOW]), Receiver::accepting());
    let mut admin = Browser::of(&home, &server, "admin");
    let url = receiver.url();
    let form = [
        ("address", &*url),
        ("threshold", "block"),
        ("model.drift", "on"),
    ];
    assert_says(&admin.post(PAGE, &form[..2]), "at least one kind");
    let added = admin.post(PAGE, &form);
    let secret = added
        .text()
        .split(['<', '>'])
        .find(|it| it.starts_with("whsec_"));
    let webhook = Webhook::new(secret.unwrap()).unwrap();

    let page = admin.get(PAGE);
    assert!(!page.text().contains("whsec_"));
    let destination = [("destination", field(&page, "destination").unwrap())];
    assert_eq!(
        admin.post(&format!("{PAGE}/test"), &destination).status,
        303
    );
    let page = admin.get(PAGE);
    assert_says(&page, "HTTP 204");
    let delivery = field(&page, "delivery").unwrap();
    admin.post(&format!("{PAGE}/redeliver"), &[("delivery", delivery)]);
    for hook in receiver.wait(2) {
        webhook.verify(&hook.body, &hook.headers).unwrap();
        assert_eq!(hook.id(), delivery);
    }
    let seen = Browser::of(&home, &server, "viewer").get(PAGE);
    assert!(seen.text().contains("127.0.0.1") && !seen.text().contains("/hook"));
    admin.post(&format!("{PAGE}/remove"), &destination);
    assert_says(&admin.get(PAGE), "No destinations");
}

#[test]
fn another_sites_destinations_and_deliveries_are_out_of_reach() {
    let ((home, _, server), receiver) = (start(&[ALLOW]), Receiver::accepting());
    home.add_site("other");
    let theirs = add(&home, &[&receiver.url(), "--site=other"]);
    alert(&home, &["test", &theirs, "--site=other"]);
    let sent = receiver.wait(1);
    let form = [("destination", &*theirs), ("delivery", sent[0].id())];
    let mut admin = Browser::of(&home, &server, "admin");
    assert_says(&admin.get(PAGE), "No destinations");
    for action in ["test", "remove", "redeliver"] {
        assert_eq!(admin.post(&format!("{PAGE}/{action}"), &form).status, 404);
    }
}
