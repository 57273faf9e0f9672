use kinesic_detect::Decision;
use kinesic_detect::facts::{History, Seen};
use kinesic_policy::Policy;
use proptest::prelude::*;

use crate::support::{Visitor, policy};

/// `None` if the condition is refused.
fn holds(when: &str, visitor: &Visitor) -> Option<bool> {
    let text = format!("format = 1\n[[rules]]\nname = 'r'\ntag = 't'\nwhen = {when:?}");
    Some(!visitor.under(&Policy::parse(&text).ok()?).rules.is_empty())
}

fn known() -> Visitor {
    let mut visitor = Visitor::at("10.0.0.1")
        .in_network("DE", 64500)
        .with_email("jo42@example.com");
    let mut seen = Seen::default();
    seen.tally.day = 5;
    visitor.facts.history = Some(History {
        ip: Some(seen),
        ..History::default()
    });
    Visitor {
        account: Some("17"),
        ..visitor
    }
}

#[test]
fn a_condition_on_a_fact_holds_only_when_the_fact_is_known() {
    for when in [
        "ip.country != 'US'",
        "!(ip.asn in [1, 2])",
        "ip.asn in [64500] && risk >= 30",
        "email.domain.endsWith('.com')",
        "email.canonical.matches('^[a-z]+[0-9]+@')",
        "!email.canonical.matches('^admin')",
        "int(account) < 100",
        "accounts.ip_day == 5 && accounts.ip_hour == 0",
        "has(ip.country) && has(accounts.ip_week)",
    ] {
        assert_eq!(holds(when, &known()), Some(true), "{when}");
        assert_eq!(holds(when, &Visitor::default()), Some(false), "{when}");
    }
}

#[test]
fn an_unknown_fact_does_not_spoil_a_condition_that_can_do_without_it() {
    for when in [
        "ip.vpn || risk > 20.5",
        "families.form > 1 || families.pointer > 1",
        "!has(ip.country) && !has(families.pointer)",
        "'too_little_evidence' in reasons && decision == 'monitor' && token.valid",
    ] {
        assert_eq!(holds(when, &Visitor::default()), Some(true), "{when}");
    }
}

#[test]
fn the_first_deciding_rule_wins_and_every_matching_rule_tags() {
    let ruling = known().under(&policy(
        r#"rules = [
             { name = "wide", when = "account.matches('1')", decision = "block", tag = "b" },
             { name = "quiet", when = "account.matches('2')", tag = "c" },
           ]
           actions.signup.rules = [
             { name = "note", when = "account.matches('7')", tag = "a" },
             { name = "narrow", when = "true", decision = "Allow", tag = "b" },
           ]"#,
    ));
    assert_eq!(
        (ruling.decision, &*ruling.decided_by),
        (Decision::Allow, "rules.narrow")
    );
    assert_eq!(ruling.rules, ["note", "narrow", "wide"]);
    assert_eq!(ruling.tags, ["a", "b"]);
}

#[test]
fn arithmetic_that_fails_does_not_match() {
    let least = "(-9223372036854775807 - 1)";
    for number in [
        "risk / 0",
        "risk % 0",
        "risk * 9223372036854775807",
        "int(1e300)",
        "int(email.domain)",
    ] {
        assert_eq!(
            holds(&format!("{number} != 1"), &known()),
            Some(false),
            "{number}"
        );
    }
    for number in [
        format!("-{least}"),
        format!("{least} / -1"),
        format!("{least} % -1"),
    ] {
        assert_eq!(
            holds(&format!("{number} != 1"), &known()),
            Some(false),
            "{number}"
        );
    }
}

#[test]
fn deep_conditions_are_refused_and_long_flat_ones_run() {
    for piece in ["(", "[", "1+", "a.", "-(", "true?true:", "size("] {
        let when = format!("{}1", piece.repeat(1990 / piece.len()));
        assert_eq!(holds(&when, &known()), None, "{piece}");
    }
    let flat = format!("{}true", "risk == 1 || ".repeat(150));
    assert_eq!(holds(&flat, &known()), Some(true));
    let deepest = format!("{}risk > 0", "1 + ".repeat(14));
    assert_eq!(holds(&deepest, &known()), Some(true));
}

proptest! {
    #[test]
    fn no_condition_panics(when in r#"(risk|account|ip\.asn|reasons|\.matches|size|has| in |&&|==|[-+*/%!<?:,.()\[\]{}'"`\\0-9a-fruxé\n ]){0,16}"#) {
        holds(&when, &known());
    }

    #[test]
    fn no_list_entry_panics(entry in r"(::ffff:|\.\*|://|[-–/.:*@0-9asé ]){0,12}") {
        for key in ["ips", "asns", "countries", "emails", "domains"] {
            let _ = Policy::parse(&format!("format = 1\ndeny.{key} = {entry:?}"));
        }
    }
}
