//! Every row of the route table, tried by those whom it must refuse.

use kinesic::admin::{Access, ROUTES, Route};
use kinesic_store::{Named, Role};

use super::browser::{Browser, add_user, assert_says};
use crate::support::{Reply, start};

const SHOP: &str = "1";
const OTHER: &str = "2";

fn call(browser: &Browser<'_>, route: &Route, site: &str) -> Reply {
    let parts = route.path.split('/').map(|part| match part {
        "{site}" => site,
        _ if part.starts_with('{') => "0",
        _ => part,
    });
    let reply =
        (browser.clone()).send(route.method.as_str(), &Vec::from_iter(parts).join("/"), &[]);
    let policy = reply.header("content-security-policy");
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"));
    reply
}

#[test]
fn the_table_opens_nothing_by_accident() {
    let public = ROUTES.iter().filter(|it| it.access == Access::Public);
    let public = Vec::from_iter(public.map(|it| it.path));
    assert_eq!(public, ["/assets/{name}", "/login", "/login", "/link"]);
    for route in ROUTES.iter() {
        let is_of_a_site = matches!(route.access, Access::Site(_));
        assert_eq!(
            route.path.starts_with("/sites/{site}"),
            is_of_a_site,
            "{}",
            route.path
        );
        let is_for_viewers = matches!(
            route.access,
            Access::Site(Role::Viewer) | Access::AllSites(Role::Viewer)
        );
        assert!(route.method == "GET" || !is_for_viewers, "{}", route.path);
    }
}

#[test]
fn no_route_serves_a_stranger() {
    let (_home, _, server) = start(&[]);
    let mut stranger = Browser::new(&server);
    stranger.get("/login");
    let mut forger = stranger.clone();
    (forger.cookies).insert("kinesic_session".into(), "kinesic_session=00".into());
    for route in ROUTES.iter().filter(|it| it.access != Access::Public) {
        for browser in [&stranger, &forger] {
            let reply = call(browser, route, SHOP);
            match route.method == "GET" {
                true => assert!(reply.header("location").contains("/login?next=")),
                false => assert_eq!(reply.status, 401, "{}", route.path),
            }
        }
    }
}

#[test]
fn each_route_takes_its_role_and_refuses_lower_ones() {
    let (home, _, server) = start(&[]);
    for &role in Role::ALL {
        let of_shop = Browser::of(&home, &server, role.name());
        let name = format!("{}.everywhere", role.name());
        add_user(&home, &name, &["--role", role.name()]);
        let of_all = Browser::logged_in(&server, &name);
        for route in ROUTES.iter() {
            let cases = match route.access {
                Access::Site(least) => [(&of_shop, role >= least), (&of_all, role >= least)],
                Access::AllSites(least) => [(&of_shop, false), (&of_all, role >= least)],
                Access::Public | Access::Operator => continue,
            };
            for (browser, may) in cases {
                let status = call(browser, route, SHOP).status;
                assert_eq!(
                    status != 403,
                    may,
                    "{name}: {} {}",
                    route.method,
                    route.path
                );
                assert!(status != 401 && status < 500, "{status} {}", route.path);
            }
        }
    }
}

#[test]
fn another_site_looks_like_none_and_lends_no_role() {
    let (home, _, server) = start(&[]);
    home.add_site("other");
    let (mut admin, both) = (
        Browser::of(&home, &server, "admin"),
        Browser::of(&home, &server, "viewer"),
    );
    home.run(&["user", "role", "viewer", "admin", "--site", "other"]);
    assert!(!admin.get("/sites/1/policy").text().contains(">other<"));
    for route in ROUTES.iter() {
        let Access::Site(least) = route.access else {
            continue;
        };
        let reply = call(&admin, route, OTHER);
        assert_eq!(reply.status, 404, "{}", route.path);
        assert_says(&reply, "no such site");
        assert_eq!(reply.text(), call(&admin, route, "99").text());
        assert_eq!(call(&both, route, SHOP).status == 403, least > Role::Viewer);
    }
}

#[test]
fn nothing_is_posted_without_the_sessions_own_token() {
    let (home, _, server) = start(&[]);
    add_user(&home, "jo", &["--role", "admin"]);
    let [jo, elsewhere] = [(); 2].map(|()| Browser::logged_in(&server, "jo"));
    let forged = |csrf: &str, headers| Browser {
        csrf: csrf.into(),
        headers,
        ..jo.clone()
    };
    for route in ROUTES.iter().filter(|it| it.method != "GET") {
        for (browser, cause) in [
            (forged("", vec![]), "out of date"),
            (forged(&elsewhere.csrf, vec![]), "out of date"),
            (
                forged(&jo.csrf, vec![("sec-fetch-site", "same-site")]),
                "another site",
            ),
        ] {
            let reply = call(&browser, route, SHOP);
            assert_eq!(reply.status, 403, "{}", route.path);
            assert_says(&reply, cause);
        }
    }
}
