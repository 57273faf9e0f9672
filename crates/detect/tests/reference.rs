//! docs/reasons.md is made from the registry. `KINESIC_WRITE_DOCS=1` rewrites it.
#![cfg(test)]

use std::collections::BTreeSet;

use kinesic_detect::baseline::Comparison;
use kinesic_detect::dynamics::causes;
use kinesic_detect::signals::{self, Cause, Nature};
use kinesic_detect::{Family, Model, account, combine};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/reasons.md");
const INTRODUCTION: &str = "\
# Reason codes

Generated from the registry by `KINESIC_WRITE_DOCS=1 cargo test -p kinesic-detect --test reference`.

Codes are stable; messages may be reworded. Weight is the evidence at full strength in the shipped
model, and 4 stops a visit. [Detection](detection.md#from-evidence-to-a-decision) explains the kinds.
A [policy](policy.md) can change any weight, and adds reasons of its own.
";

/// Family, cause, kind and weight.
fn rows() -> Vec<(Family, Cause, &'static str, String)> {
    let model = Model::shipped().unwrap();
    let signals = signals::all().map(|signal| {
        let weight = format!("{:.1}", model.weight(signal));
        let (kind, weight) = match signal.nature {
            Nature::Ambiguous => ("ambiguous", weight),
            Nature::Telling => ("telling", weight),
            Nature::Conclusive => ("conclusive", weight),
            Nature::Fitted(_) => ("model", String::new()),
        };
        (signal.family, signal.cause(), kind, weight)
    });
    let details = causes::ALL
        .iter()
        .map(|(family, cause)| (*family, **cause, "detail of the model", String::new()));
    let unknown = (Family::Form, combine::UNKNOWN, "challenges", String::new());
    let mut rows: Vec<_> = signals.chain(details).chain([unknown]).collect();
    rows.sort_by_key(|(family, ..)| *family);
    rows
}

fn of_takeover() -> String {
    let rows = Comparison::causes().map(|(code, opening)| format!("| `{code}` | {opening}. |\n"));
    let heading = "\n## `takeover`\n\nThese come from an account's [baseline](takeover.md). A message \
                   goes on to name its strongest cue.\n\n| Code | Message |\n|---|---|\n";
    format!("{heading}{}", String::from_iter(rows))
}

fn of_accounts() -> String {
    let mut text = String::from(
        "\n## Accounts\n\nThese come from `GET /v1/accounts/{id}`. [Accounts](accounts.md#signals) \
         explains their kinds and weights.\n\n| Code | Kind | Weight | Message |\n|---|---|--:|---|\n",
    );
    for it in account::signals::ALL {
        let kind = format!("{:?}", it.nature).to_lowercase();
        let (code, weight, message) = (it.code, it.weight, it.message);
        text += &format!("| `{code}` | {kind} | {weight:.2} | {message} |\n");
    }
    for Cause { code, message } in account::signals::OTHERS {
        text += &format!("| `{code}` | | | {message} |\n");
    }
    text
}

#[test]
fn the_reference_lists_every_reason() {
    let mut text = String::from(INTRODUCTION);
    for rows in rows().chunk_by(|a, b| a.0 == b.0) {
        text += &format!(
            "\n## `{}`\n\n| Code | Kind | Weight | Message |\n|---|---|--:|---|\n",
            rows[0].0.name()
        );
        for (_, Cause { code, message }, kind, weight) in rows {
            text += &format!("| `{code}` | {kind} | {weight} | {message} |\n");
        }
    }
    text += &of_takeover();
    text += &of_accounts();
    if std::env::var_os("KINESIC_WRITE_DOCS").is_some() {
        std::fs::write(PATH, &text).unwrap();
    }
    let committed = std::fs::read_to_string(PATH).unwrap().replace("\r\n", "\n");
    assert!(
        committed == text,
        "docs/reasons.md is stale: its first lines say how to rewrite it"
    );
}

#[test]
fn codes_are_unique_and_the_model_weighs_only_known_ones() {
    let codes: BTreeSet<_> = rows().iter().map(|(_, cause, ..)| cause.code).collect();
    assert_eq!(codes.len(), rows().len());
    let model = Model::shipped().unwrap();
    assert!(
        model
            .parameters()
            .weights
            .keys()
            .all(|code| codes.contains(code.as_str()))
    );
}
