use kinesic_detect::{Decision, Facts, Model, judge, judge_with};
use kinesic_policy::{Identity, Policy, Variant};

use crate::support::policy;

fn in_b(policy: &Policy, identity: Identity<'_>) -> bool {
    policy.select(None, &identity).variant.unwrap().1 == Variant::B
}

#[test]
fn an_action_overrides_a_variant_which_overrides_the_rest() {
    let policy = policy(
        r#"tiers = { monitor = 10, challenge = 40, block = 70 }
           actions.login.tiers.block = 90
           experiment = { name = "x", percent = 100, b.tiers = { challenge = 45, block = 75 } }"#,
    );
    let tiers = |action, account| {
        let tiers = (policy.select(
            Some(action),
            &Identity {
                account,
                ..Identity::default()
            },
        ))
        .tuning()
        .tiers;
        [tiers.monitor, tiers.challenge, tiers.block]
    };
    assert_eq!(tiers("signup", None), [10, 40, 70]);
    assert_eq!(tiers("signup", Some("1")), [10, 45, 75]);
    assert_eq!(tiers("login", Some("1")), [10, 45, 90]);
}

#[test]
fn a_tier_that_is_not_set_gives_way_and_never_blocks_more() {
    let decision = |text, risk| {
        policy(text)
            .select(None, &Identity::default())
            .tuning()
            .tiers
            .decision(risk)
    };
    assert_eq!(decision("tiers.challenge = 90", 95), Decision::Challenge);
    assert_eq!(decision("tiers.challenge = 10", 10), Decision::Challenge);
    assert_eq!(decision("tiers.monitor = 60", 59), Decision::Allow);
}

#[test]
fn a_codes_weight_replaces_its_familys_and_the_default_changes_nothing() {
    let (model, records) = (Model::shipped().unwrap(), Default::default());
    let facts = Facts {
        token_refused: true,
        ..Facts::default()
    };
    let under = |text| {
        let tuning = policy(text).select(None, &Identity::default()).tuning();
        judge_with(&records, &facts, &model, &tuning)
    };
    let evidence = |text| under(text).families[&kinesic_detect::Family::Integrity].evidence;
    assert_eq!(under(""), judge(&records, &facts, &model));
    assert!((evidence("weights.integrity = 2") - 2.0 * evidence("")).abs() < 0.02);
    assert_eq!(
        evidence("weights = { integrity = 2, token_refused = 0 }"),
        0.0
    );
}

#[test]
fn an_experiment_takes_its_share_and_a_larger_share_moves_no_one_back() {
    let members = |name: &str, percent: u8| {
        let policy = policy(&format!(
            "experiment = {{ name = '{name}', percent = {percent}, b = {{}} }}"
        ));
        let is_member = |n: &u32| {
            in_b(
                &policy,
                Identity {
                    account: Some(&n.to_string()),
                    ..Identity::default()
                },
            )
        };
        Vec::from_iter((0..4000).filter(is_member))
    };
    let (few, many) = (members("x", 10), members("x", 30));
    assert!((340..460).contains(&few.len()) && (1110..1290).contains(&many.len()));
    assert!(few.iter().all(|member| many.contains(member)));
    assert_ne!(members("y", 10), few);
    assert_eq!([members("x", 0).len(), members("x", 100).len()], [0, 4000]);
}

#[test]
fn an_experiment_by_device_ignores_the_account() {
    let policy = policy("experiment = { name = 'x', percent = 50, by = 'device', b = {} }");
    let side = |n: u32| {
        in_b(
            &policy,
            Identity {
                account: Some(&n.to_string()),
                device: Some("d"),
                ..Identity::default()
            },
        )
    };
    assert!((1..40).all(|n| side(n) == side(0)));
}
