use super::browser::{Browser, add_user, assert_says, field};
use crate::support::{ORIGIN, Page, Reply, Site, focus, start, wait_for};

fn key(page: &Reply, prefix: &str) -> String {
    let rest = &page.text()[page.text().find(prefix).unwrap()..];
    rest.chars()
        .take_while(|c| c.is_alphanumeric() || *c == '_')
        .collect()
}

#[test]
fn a_site_added_in_the_dashboard_works_and_reports_its_first_visit() {
    let (home, _, server) = start(&[]);
    add_user(&home, "jo", &["--role", "admin"]);
    let mut jo = Browser::logged_in(&server, "jo");
    assert_says(
        &jo.post("/new-site", &[("name", "shop"), ("origins", ORIGIN)]),
        "already exists",
    );
    let secret = key(
        &jo.post("/new-site", &[("name", "blog"), ("origins", ORIGIN)]),
        "ksk_",
    );
    let settings = jo.get("/sites/2/settings");
    assert_says(&settings, "Waiting for the first visit");
    assert!(!settings.text().contains(&secret));

    let site = Site {
        sitekey: key(&settings, "kpk_"),
        secret,
    };
    let mut page = Page::open(&server, &site);
    page.send(&server, [focus(1)]);
    assert_eq!(server.assess(&site, &page.token())["token"]["valid"], true);
    wait_for("the first visit", || {
        jo.get("/sites/2/settings")
            .text()
            .contains("First visit received")
            .then_some(())
    });
    assert_says(&jo.get("/sites/1/settings"), "Waiting for the first visit");
}

#[test]
fn every_bad_origin_is_named_and_good_ones_take_effect() {
    let (home, site, server) = start(&[]);
    let mut admin = Browser::of(&home, &server, "admin");
    let mut save = |text| admin.post("/sites/1/settings/origins", &[("origins", text)]);
    let refused = save("a.example\r\nhttps://b.example/x https://c.example");
    assert_says(&refused, "scheme is missing");
    assert_says(&refused, "use https://b.example");
    assert_says(&refused, "https://c.example</textarea>");
    assert_says(&save(" "), "at least one");
    Page::open(&server, &site);

    assert_eq!(
        save("HTTPS://New.example/, https://new.example").status,
        303
    );
    assert!(
        home.run(&["site", "list"])
            .ends_with("  https://new.example\n")
    );
    let ticket = Page::ticket_request(&site.sitekey);
    wait_for("the old origin to end", || {
        (server.post_as_page("/v1/ticket", &ticket).status == 403).then_some(())
    });
}

#[test]
fn reloading_a_new_secret_does_not_replace_it_again() {
    let (home, old, server) = start(&[]);
    let mut admin = Browser::of(&home, &server, "admin");
    let settings = admin.get("/sites/1/settings");
    let form = [("replaces", field(&settings, "replaces").unwrap())];
    let secret = key(&admin.post("/sites/1/settings/secret", &form), "ksk_");
    assert_eq!(admin.post("/sites/1/settings/secret", &form).status, 409);
    server.assess(
        &Site {
            sitekey: old.sitekey.clone(),
            secret,
        },
        "",
    );
    assert_eq!(server.post_assess(&old, b"{}").status, 401);
}
