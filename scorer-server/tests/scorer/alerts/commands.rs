use super::{add, alert};
use crate::support::{Home, failure};

#[test]
fn a_destination_is_one_sites_and_is_stored_sealed() {
    let home = Home::new();
    home.add_site("shop");
    let added = alert(
        &home,
        &["add", "https://jo:canary@hooks.invalid/in?key=canary"],
    );
    add(
        &home,
        &["canary@shop.example", "--kind=review.decided,appeal.filed"],
    );
    let listed = alert(&home, &["list"]);
    assert_eq!(listed[0]["address"], "https://hooks.invalid/in?…");
    assert_eq!(listed[0].get("secret"), None);
    assert_eq!(
        listed[1]["kinds"].to_string(),
        r#"["review.decided","appeal.filed"]"#
    );
    let files = ["kinesic.db", "kinesic.db-wal"].map(|it| std::fs::read(home.path().join(it)));
    let stored = Vec::from_iter(files.into_iter().flatten()).concat();
    let (stored, id) = (
        String::from_utf8_lossy(&stored),
        added["id"].as_str().unwrap(),
    );
    assert!(stored.contains(id) && !stored.contains("canary"));

    home.add_site("other");
    let refusal = failure(&mut home.command(&["alert", "remove", id, "--site=other"]));
    assert!(refusal.contains("other has no destination"), "{refusal}");
    alert(&home, &["remove", id, "--site=shop"]);
    assert_eq!(alert(&home, &["list", "--site=shop"])[0], listed[1]);
}

#[test]
fn what_is_not_one_address_is_refused() {
    let home = Home::new();
    home.add_site("shop");
    for (address, cause) in [
        ("hooks.invalid/in", "starts with https://"),
        ("ftp://hooks.invalid", "starts with https://"),
        ("https://", "not valid"),
        ("a@shop.example, b@shop.example", "one mail address"),
        ("a@shop.example\r\nBcc: b@shop.example", "one mail address"),
    ] {
        let refusal = failure(&mut home.command(&["alert", "add", address]));
        assert!(refusal.contains(cause), "{refusal}");
    }
}
