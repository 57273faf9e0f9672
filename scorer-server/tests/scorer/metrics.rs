//! `GET /metrics`.

use serde_json::json;

use crate::alerts::receivers::Receiver;
use crate::alerts::{ALLOW, add};
use crate::support::{Home, Page, Server, focus, start, wait_for};

fn scrape(server: &Server) -> String {
    String::from_utf8(server.send("GET", "/metrics", &[], b"").body).unwrap()
}

#[test]
fn traffic_shows_in_metrics_that_the_manual_lists() {
    let (home, receiver) = (Home::new(), Receiver::http(|_| Some("500 No".into())));
    let site = home.add_site(r#"a "shop""#);
    add(&home, &[&receiver.url()]);
    let server = home.serve(&[ALLOW]);
    let mut page = Page::open(&server, &site);
    page.send(&server, [focus(1)]);
    server.assess(&site, &page.token());
    server.assess_with(&site, json!({}));
    let expected = [
        r#"http_requests_total{route="/v1/assess",status="200"} 2"#,
        r#"http_request_duration_seconds_count{route="/v1/assess"} 2"#,
        r#"verdicts_total{site="a \"shop\"",decision="challenge"} "#,
        r#"token_errors_total{site="a \"shop\"",error="missing"} 1"#,
        r#"alert_attempts_total{channel="webhook",outcome="retried"} "#,
        "live_visits 1\n",
        "outbox_alerts 2\n",
        "database_up 1\n",
    ];
    let page = wait_for("the metrics", || {
        Some(scrape(&server)).filter(|page| page.contains(expected[4]))
    });
    for line in expected {
        assert!(
            page.contains(&format!("\nkinesic_{line}")),
            "{line} in {page}"
        );
    }
    let manual = include_str!("../../../docs/metrics.md");
    for line in page.lines().filter_map(|it| it.strip_prefix("# TYPE ")) {
        let (name, _) = line.split_once(' ').unwrap();
        assert!(
            manual.contains(&format!("| `{name}")),
            "{name} in docs/metrics.md"
        );
    }
}

#[test]
fn what_a_caller_sends_never_becomes_a_label() {
    let (_home, site, server) = start(&[]);
    server.send("GET", "/canary", &[], b"");
    server.send("GET", "/v1/assessments/canary", &[], b"");
    server.assess_with(&site, json!({ "action": "canary", "token": "canary" }));
    let page = scrape(&server);
    assert!(page.contains(r#"{route="other",status="404"} 1"#), "{page}");
    assert!(page.contains(r#"{route="/v1/assessments/{id}",status="401"} 1"#));
    assert!(!page.contains("canary"));
}

#[test]
fn a_token_closes_the_route_to_others() {
    let (_home, site, server) = start(&["--metrics-token", "sesame"]);
    let get = |bearer: &str| server.send("GET", "/metrics", &[("authorization", bearer)], b"");
    assert_eq!(get("").problem(), "401 missing_secret");
    assert_eq!(get(&site.bearer()).problem(), "401 bad_secret");
    assert_eq!(get("Bearer sesame").status, 200);
}
