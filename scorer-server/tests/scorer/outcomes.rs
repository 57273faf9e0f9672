use serde_json::{Value, json};

use crate::support::{Reply, Server, Site, start};

fn report(server: &Server, site: &Site, verdict: &Value, body: Value) -> Reply {
    let path = format!(
        "/v1/assessments/{}/outcome",
        verdict["id"].as_str().unwrap()
    );
    let headers = [("authorization", &*site.bearer())];
    server.send("POST", &path, &headers, body.to_string().as_bytes())
}

#[test]
fn a_report_replaces_only_what_it_names_and_outlives_a_crash() {
    let (home, site, server) = start(&[]);
    let verdict = server.assess(&site, "");
    assert_eq!(server.stored(&site, &verdict).ok()["outcome"], Value::Null);
    report(
        &server,
        &site,
        &verdict,
        json!({ "step_up": "passed", "label": "fraud" }),
    )
    .ok();
    let outcome = report(
        &server,
        &site,
        &verdict,
        json!({ "label": " False positive" }),
    )
    .ok();
    assert_eq!(
        [&outcome["step_up"], &outcome["label"]],
        ["passed", "false_positive"]
    );

    drop(server);
    let stored = home.serve(&[]).stored(&site, &verdict).ok();
    assert_eq!(stored["outcome"], outcome);
    assert_eq!(stored["decision"], verdict["decision"]);
}

#[test]
fn a_bad_report_and_another_sites_report_store_nothing() {
    let (home, site, server) = start(&[]);
    let verdict = server.assess(&site, "");
    for (body, field) in [
        (json!({}), "step_up"),
        (json!({ "step_up": true }), "step_up"),
        (json!({ "step_up": "passed", "label": "spam" }), "label"),
    ] {
        let reply = report(&server, &site, &verdict, body);
        assert_eq!(reply.problem(), "400 invalid_field");
        assert_eq!(reply.json()["field"], field);
    }
    let other = home.add_site("other");
    let reply = report(&server, &other, &verdict, json!({ "label": "fraud" }));
    assert_eq!(reply.problem(), "404 not_found");
    assert_eq!(server.stored(&site, &verdict).ok()["outcome"], Value::Null);
}
