use super::browser::{Browser, PASSWORD, add_user, assert_says, user};
use crate::support::{Server, at_once, start};

const BEHIND_PROXY: &[&str] = &["--trusted-proxy", "127.0.0.1"];

fn from<'a>(server: &'a Server, address: &'a str) -> Browser<'a> {
    Browser {
        headers: vec![("x-forwarded-for", address)],
        ..Browser::new(server)
    }
}

#[test]
fn the_login_page_says_how_to_make_the_first_user_until_there_is_one() {
    let (home, _, server) = start(&[]);
    let mut browser = Browser::new(&server);
    assert_eq!(browser.get("").header("location"), "admin/");
    assert_says(&browser.get("/login"), "kinesic user add");
    assert_eq!(browser.log_in("admin", "admin").status, 401);
    add_user(&home, "Jo", &["--role", "admin"]);
    assert!(!browser.get("/login").text().contains("kinesic user add"));
    assert_eq!(browser.log_in(" JO ", PASSWORD).status, 303);
}

#[test]
fn an_unknown_name_is_answered_and_limited_like_a_known_one() {
    let (home, _, server) = start(&[]);
    add_user(&home, "known1", &["--role", "admin"]);
    let mut browser = Browser::new(&server);
    for status in [401, 401, 401, 401, 401, 429] {
        let [known, unknown] = ["known1", "known2"].map(|name| browser.log_in(name, "wrong"));
        assert_eq!([known.status, unknown.status], [status; 2]);
        assert_eq!(known.text().replace("known1", "known2"), unknown.text());
    }
}

#[test]
fn guesses_sent_together_to_two_scorers_share_one_limit_that_spares_the_owner() {
    let (home, _, server) = start(BEHIND_PROXY);
    let replica = home.serve(BEHIND_PROXY);
    add_user(&home, "jo", &["--role", "admin"]);
    let mut usual = from(&server, "192.0.2.1");
    usual.log_in("jo", PASSWORD);
    usual.cookies.remove("kinesic_session");

    let statuses = at_once(&[&server, &replica].repeat(6), |server| {
        from(server, "192.0.2.1").log_in("jo", "wrong").status
    });
    assert_eq!(
        statuses.iter().filter(|it| **it == 401).count(),
        5,
        "{statuses:?}"
    );
    let refused = from(&replica, "192.0.2.1").log_in("jo", PASSWORD);
    assert_eq!(
        (refused.status, refused.header("retry-after")),
        (429, "900")
    );

    assert_eq!(usual.log_in("jo", PASSWORD).status, 303);
    assert_eq!(
        from(&server, "192.0.2.2").log_in("jo", PASSWORD).status,
        303
    );
}

#[test]
fn cookies_are_secure_except_on_plain_loopback() {
    let (home, _, server) = start(&[]);
    add_user(&home, "jo", &["--role", "admin"]);
    for (header, is_secure) in [
        (("origin", "http://localhost:8080"), false),
        (("origin", "http://[::1]:8080"), false),
        (("origin", "https://localhost"), true),
        (("origin", "http://kinesic.example"), true),
        (("x-forwarded-proto", "https"), true),
    ] {
        let reply = Browser {
            headers: vec![header],
            ..Browser::new(&server)
        }
        .log_in("jo", PASSWORD);
        assert_eq!(reply.status, 303);
        for cookie in reply.headers("set-cookie") {
            assert!(cookie.contains("; HttpOnly; SameSite=Lax"), "{cookie}");
            assert_eq!(cookie.contains("; Secure"), is_secure, "{header:?}");
        }
    }
}

#[test]
fn a_login_leads_on_only_within_the_dashboard() {
    let (home, _, server) = start(&[]);
    let mut browser = Browser::of(&home, &server, "viewer");
    for (next, location) in [
        ("/sites/1/policy%3Fa%3Db", "./sites/1/policy?a=b"),
        ("https://else.example", "./"),
        ("/../v1/status", "./"),
        ("/%252e%252e/", "./"),
        ("/%5Celse.example", "./"),
        ("/a%3F%0D%0Ab", "./"),
    ] {
        assert_eq!(
            browser
                .get(&format!("/login?next={next}"))
                .header("location"),
            location
        );
    }
}

#[test]
fn a_session_ends_with_a_logout_a_new_password_or_its_user() {
    let (home, _, server) = start(&[]);
    let mut first = Browser::of(&home, &server, "viewer");
    let [mut second, mut third] = [(); 2].map(|()| Browser::logged_in(&server, "viewer"));
    first.clone().post("/logout", &[]);
    assert!(!first.is_logged_in() && second.is_logged_in());

    let new = "another long password";
    let change = |current| [("current", current), ("new", new), ("again", new)];
    assert_says(
        &second.post("/password", &change("wrong")),
        "current password is wrong",
    );
    assert_eq!(second.post("/password", &change(PASSWORD)).status, 303);
    assert!(second.is_logged_in() && !third.is_logged_in());
    assert_eq!(third.log_in("viewer", PASSWORD).status, 401);

    assert!(
        user(&home, &["password", "viewer"], PASSWORD)
            .status
            .success()
    );
    assert!(!second.is_logged_in());
    let mut last = Browser::logged_in(&server, "viewer");
    home.run(&["user", "remove", "viewer"]);
    add_user(&home, "viewer", &["--role", "admin"]);
    assert!(!last.is_logged_in());
}

#[test]
fn no_file_holds_a_password_or_a_session() {
    let (home, _, server) = start(&[]);
    let browser = Browser::of(&home, &server, "viewer");
    let (_, session) = browser.cookies["kinesic_session"].split_once('=').unwrap();
    let files =
        ["kinesic.db", "kinesic.db-wal"].map(|it| std::fs::read(home.path().join(it)).unwrap());
    let kept = String::from_utf8_lossy(&files.concat()).into_owned() + &server.log();
    assert!(kept.contains("$argon2id$"));
    assert!(!kept.contains(session) && !kept.contains(PASSWORD));
}
