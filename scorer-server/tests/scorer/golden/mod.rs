//! Pins what the product does with a seeded mix of visits, policies, labels and reviews: every
//! reply, account, case and alert. After a change that is meant, read the difference that this makes:
//!
//!     KINESIC_WRITE_GOLDEN=1 cargo test --test scorer golden

mod story;
mod transcript;

use std::fs;
use std::path::Path;

use story::Story;

const LISTS_AND_RULES: &str = r#"
takeover.enabled = true
deny.accounts = ["user5"]
allow.domains = ["partner.example"]
weights = { pointer = 0.5, email = 2 }
actions.login.tiers = { challenge = 70, block = 90 }
[[rules]]
name = "large"
when = "transaction.value > 500"
tag = "review"
[[rules]]
name = "suspended"
when = 'account_state == "suspended" || country == "FR"'
decision = "challenge"
tag = "second_look""#;

const SHADOW_AND_EXPERIMENT: &str = r#"
takeover.enabled = true
actions.signup.shadow = true
[experiment]
name = "stricter"
percent = 50
b.tiers = { monitor = 5, challenge = 15, block = 60 }"#;

const WORK: &str = "proof_of_work = true\nproof_of_work_cost = 0.001\ntiers.challenge = 12";

fn check(name: &str, policies: &[&str]) {
    let lines = Story::tell(name, policies);
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/golden/{name}.jsonl"));
    if std::env::var_os("KINESIC_WRITE_GOLDEN").is_some() {
        fs::write(&path, lines.join("\n") + "\n").unwrap();
    }
    let golden = fs::read_to_string(path).unwrap();
    for (number, (now, then)) in lines.iter().zip(golden.lines()).enumerate() {
        assert_eq!(now, then, "line {} of {name}.jsonl", number + 1);
    }
    assert_eq!(lines.len(), golden.lines().count());
}

#[test]
fn the_default_policy_and_then_lists_and_rules() {
    check("rules", &["", LISTS_AND_RULES]);
}

#[test]
fn shadow_mode_an_experiment_and_then_proofs_of_work() {
    check("softened", &[SHADOW_AND_EXPERIMENT, WORK]);
}
