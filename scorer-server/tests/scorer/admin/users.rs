use serde_json::{Value, json};

use super::browser::{Browser, PASSWORD, add_user, user};
use crate::support::{Home, start};

#[test]
fn a_password_is_the_same_however_its_file_was_saved() {
    let (home, _, server) = start(&[]);
    let marked = format!("\u{feff}{PASSWORD}\r\n");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = [
        format!("{PASSWORD}\nmore\n").into(),
        marked.into_bytes(),
        utf16,
    ];
    for (name, file) in ["a", "b", "c"].into_iter().zip::<[Vec<u8>; 3]>(files) {
        assert!(
            user(&home, &["add", name, "--role", "viewer"], file)
                .status
                .success()
        );
        Browser::logged_in(&server, name);
    }
}

#[test]
fn a_refused_user_is_told_why_and_is_not_added() {
    let home = Home::new();
    add_user(&home, "jo", &["--role", "admin"]);
    for (args, input, cause) in [
        ("add JO --role viewer", PASSWORD, "already exists"),
        ("add al --role viewer", "short", "at least 12"),
        ("add al --role viewer", "", "standard input"),
        ("add al --role viewer --site none", PASSWORD, "no site has"),
        ("add <al> --role viewer", PASSWORD, "letters, digits"),
        ("password al", PASSWORD, "no user is named"),
    ] {
        let output = user(&home, &Vec::from_iter(args.split(' ')), input);
        assert!(!output.status.success());
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
    assert_eq!(home.run(&["user", "list"]), "  1  jo  admin of all sites\n");
}

#[test]
fn a_change_of_role_reaches_a_running_session() {
    let (home, _, server) = start(&[]);
    let mut browser = Browser::of(&home, &server, "admin");
    assert_eq!(browser.get("/sites/1/policy").status, 200);
    home.run(&["user", "role", "admin", "none", "--site", "shop"]);
    assert_eq!(browser.get("/sites/1/policy").status, 404);
    let changed = home.run(&["user", "role", "admin", "viewer", "--json"]);
    let changed: Value = serde_json::from_str(&changed).unwrap();
    assert_eq!(
        changed["roles"],
        json!([{ "site": null, "role": "viewer" }])
    );
    assert_eq!(browser.get("/sites/1/policy").status, 200);
}
