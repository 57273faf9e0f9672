use serde_json::{Value, json};

use crate::support::{Home, ORIGIN, Page, Server, Site, failure, start, wait_for};

fn wait_until_unauthorized(server: &Server, site: &Site) {
    let is_refused = || server.post_assess(site, b"{}").status == 401;
    wait_for("the secret to end", || is_refused().then_some(()));
}

#[test]
fn a_running_scorer_accepts_a_new_site_at_once() {
    let home = Home::new();
    let server = home.serve(&[]);
    for name in ["shop", "blog", "wiki"] {
        let site = home.add_site(name);
        let token = Page::open(&server, &site).token();
        assert_eq!(server.assess(&site, &token)["token"]["valid"], true);
    }
}

#[test]
fn rotating_ends_the_old_secret_and_keeps_live_visits() {
    let (home, old, server) = start(&[]);
    let token = Page::open(&server, &old).token();
    let new: Site = serde_json::from_str(&home.run(&["site", "rotate", "shop", "--json"])).unwrap();
    wait_until_unauthorized(&server, &old);
    assert_eq!(new.sitekey, old.sitekey);
    assert_eq!(server.assess(&new, &token)["token"]["valid"], true);
}

#[test]
fn nothing_of_a_removed_site_works_even_under_its_old_name() {
    let (home, site, server) = start(&[]);
    let mut page = Page::open(&server, &site);
    home.run(&["site", "remove", &site.sitekey]);
    wait_until_unauthorized(&server, &site);
    let successor = home.add_site("shop");

    let ticket = server.post_as_page("/v1/ticket", &Page::ticket_request(&site.sitekey));
    assert_eq!(ticket.problem(), "403 unknown_sitekey");
    let batch = server.post_as_page("/v1/batch", &page.signed(|_| {}));
    assert_eq!(batch.problem(), "403 unknown_site");
    assert_eq!(
        server.assess(&successor, &page.token())["token"]["error"],
        "wrong_site"
    );
}

#[test]
fn the_list_shows_origins_as_browsers_send_them_and_no_secret() {
    let home = Home::new();
    let typed = ["HTTPS://Shop.Example:443/", ORIGIN, "http://localhost:3000"];
    let mut add = vec!["site", "add", "Zoë's shop"];
    add.extend(typed.iter().flat_map(|origin| ["--origin", origin]));
    assert!(home.run(&add).contains("ksk_"));

    let printed = home.run(&["site", "list", "--json"]);
    let listed: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(listed[0]["name"], "Zoë's shop");
    assert_eq!(
        listed[0]["origins"],
        json!(["http://localhost:3000", ORIGIN])
    );
    let table = home.run(&["site", "list"]);
    assert!(table.contains(listed[0]["sitekey"].as_str().unwrap()));
    assert!(!(table + &printed).contains("ksk_"));
}

#[test]
fn a_bad_site_command_names_the_cause_and_changes_nothing() {
    let home = Home::new();
    home.add_site("shop");
    let before = home.run(&["site", "list"]);
    for (args, cause) in [
        (&["add", "shop", "--origin", ORIGIN][..], "already exists"),
        (&["add", " ", "--origin", ORIGIN], "1 to 100"),
        (&["add", "blog"], "--origin"),
        (
            &["add", "blog", "--origin", "blog.example"],
            "scheme is missing",
        ),
        (
            &["add", "blog", "--origin", "https://blog.example/join"],
            "no path",
        ),
        (&["rotate", "blog"], "no site has"),
        (&["remove", "blog"], "no site has"),
    ] {
        let error = failure(home.command(&["site"]).args(args));
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(home.run(&["site", "list"]), before);
}
