use serde_json::{Value, json};

use crate::support::start;

#[test]
fn a_report_replaces_only_what_it_names_and_outlives_a_crash() {
    let (home, site, server) = start(&[]);
    let verdict = server.assess(&site, "");
    assert_eq!(server.stored(&site, &verdict).ok()["outcome"], Value::Null);
    server
        .report(
            &site,
            &verdict,
            json!({ "step_up": "passed", "label": "fraud" }),
        )
        .ok();
    let outcome = server
        .report(&site, &verdict, json!({ "label": " False positive" }))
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
        let reply = server.report(&site, &verdict, body);
        assert_eq!(reply.problem(), "400 invalid_field");
        assert_eq!(reply.json()["field"], field);
    }
    let other = home.add_site("other");
    let reply = server.report(&other, &verdict, json!({ "label": "fraud" }));
    assert_eq!(reply.problem(), "404 not_found");
    assert_eq!(server.stored(&site, &verdict).ok()["outcome"], Value::Null);
}
