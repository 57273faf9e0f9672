use kinesic_detect::Decision::{self, Allow, Block, Challenge, Monitor};
use kinesic_detect::account::State::{self, Review, Suspended, Takeover, Trusted, Watch};
use kinesic_detect::account::{ActivitySummary, Assessed};

use crate::life::{DAY, Life, Story};

const NORMAL: Story = |life| _ = life.settle_in().develop(60);
const STEADY: Story = |life| _ = life.settle_in().tick(60, 2.0);
const INHUMAN: Story = |life| _ = life.event("signup").wait(1.0, 1.0).tick(60, 2.0);

fn assessed(decision: Decision, is_signup: bool, unix_ms: u64) -> Assessed {
    let hand = (decision == Allow).then_some(0.95);
    Assessed {
        unix_ms,
        is_signup,
        decision: Some(decision),
        pointer: hand,
        typing: hand,
        takeover: false,
    }
}

fn state(life: &Life) -> State {
    life.judge(&life.summary()).state
}

#[test]
fn the_state_follows_from_the_signup_and_from_what_came_since() {
    for (signup, story, wanted) in [
        (Some(Allow), NORMAL, Trusted),
        (Some(Allow), STEADY, Takeover),
        (Some(Allow), INHUMAN, Takeover),
        (Some(Monitor), NORMAL, Watch),
        (Some(Challenge), STEADY, Review),
        (Some(Challenge), INHUMAN, Suspended),
        (Some(Block), |_| {}, Suspended),
        (Some(Block), NORMAL, Review),
        (None, NORMAL, Watch),
        (None, STEADY, Review),
        (None, INHUMAN, Suspended),
    ] {
        let life = Life::of(story, 1);
        let start = life.steps.first().map_or(life.unix_ms, |it| it.unix_ms);
        let mut summary = life.summary();
        signup.inspect(|it| summary.assess(assessed(*it, true, start)));
        assert_eq!(life.judge(&summary).state, wanted, "{signup:?}");
    }
}

#[test]
fn humanness_is_the_weighted_mean_of_the_parts_that_have_data() {
    let mut life = Life::of(STEADY, 1);
    let mut summary = life.summary();
    assert_eq!(life.judge(&summary).humanness, 0.18);
    summary.assess(assessed(Allow, false, life.unix_ms));
    let wanted = (0.55 * 0.95 + 0.25 * 0.18) / 0.8;
    assert!((life.judge(&summary).humanness - wanted).abs() < 1e-6);
    life.settings.weights.api = 0.0;
    let standing = life.judge(&summary);
    assert!((standing.humanness - 0.95).abs() < 1e-6 && standing.state == Watch);
}

#[test]
fn a_stranger_who_is_stopped_in_the_accounts_name_does_it_no_harm() {
    let life = Life::of(
        |life| _ = life.event("signup").wait(2.0 * DAY, 9.0 * DAY),
        1,
    );
    let mut summary = life.summary();
    let before = life.judge(&summary);
    for is_signup in [false, true] {
        summary.assess(Assessed {
            pointer: Some(0.01),
            ..assessed(Block, is_signup, life.unix_ms)
        });
        assert_eq!(life.judge(&summary), before);
    }

    let mut squatted = ActivitySummary::default();
    squatted.assess(assessed(Block, true, life.unix_ms));
    squatted.assess(assessed(Allow, true, life.unix_ms));
    assert_eq!(life.judge(&squatted).state, Trusted);
}

#[test]
fn trust_takes_clean_time_in_which_the_account_is_used() {
    let mut life = Life::of(|life| _ = life.event("signup"), 1);
    for day in 1..=30 {
        let standing = life.judge(&life.summary());
        assert_eq!((standing.state, standing.clean_days), (Watch, day - 1));
        life.wait(DAY, DAY).event("login");
    }
    assert_eq!(state(&life), Trusted);

    let sleeper: Story = |life| {
        _ = life
            .event("signup")
            .wait(90.0 * DAY, 90.0 * DAY)
            .event("login")
    };
    assert_eq!(state(&Life::of(sleeper, 1)), Watch);
}

#[test]
fn a_bad_opening_outlasts_a_flood_of_ordinary_calls_but_not_weeks_of_ordinary_use() {
    let mut life = Life::of(INHUMAN, 1);
    for _ in 0..1000 {
        life.try_any().wait_about(5.0);
    }
    assert!(state(&life).is_flagged());
    let mut states: Vec<_> = (0..32)
        .map(|_| state(life.wait(DAY, DAY).event("login")))
        .collect();
    assert!(states[4].is_flagged() && states[28] == Watch);
    states.dedup();
    assert_eq!(states[1..], [Watch, Trusted]);
}

#[test]
fn a_lift_sets_old_evidence_aside_even_if_more_of_it_arrives_late() {
    let mut life = Life::of(INHUMAN, 1);
    let late: Vec<_> = life.steps.drain(20..50).collect();
    for (lifted, after_more) in [(Watch, Review), (Trusted, Trusted)] {
        let mut summary = life.summary();
        summary.rule(lifted);
        late.iter().for_each(|step| summary.add(*step));
        let standing = life.judge(&summary);
        assert_eq!((standing.state, standing.reasons), (lifted, vec![]));

        let mut more = Life::of(INHUMAN, 1);
        more.steps.clear();
        (more.tick(60, 2.0).steps.iter()).for_each(|step| summary.add(*step));
        assert_eq!(more.judge(&summary).state, after_more);
    }
}

#[test]
fn a_set_state_and_a_takeover_hold_until_they_are_lifted() {
    let life = Life::of(NORMAL, 1);
    let mut summary = life.summary();
    summary.assess(Assessed {
        takeover: true,
        ..assessed(Challenge, false, life.unix_ms)
    });
    summary.assess(assessed(Allow, false, life.unix_ms));
    assert_eq!(life.judge(&summary).state, Takeover);
    for state in State::ALL {
        summary.rule(state);
        summary.assess(assessed(Allow, false, life.unix_ms));
        assert_eq!(life.judge(&summary).state, state);
    }
}

#[test]
fn a_quota_is_not_held_against_an_account_that_may_be_passing_it() {
    let mut life = Life::of(|life| _ = life.settle_in().tick(5, 9.0), 1);
    life.settings.free_quota = Some(5);
    let at = |unix_ms| kinesic_detect::account::judge(&life.summary(), &life.settings, unix_ms);
    let passing = at(life.unix_ms);
    assert_eq!(passing.state, Watch);
    assert_eq!(at(passing.recheck_unix_ms.unwrap()).state, Review);
    assert_eq!(state(life.call("/export", 402)), Watch);
}

#[test]
fn any_order_of_arrival_gives_the_same_small_trail() {
    let mut life = Life::of(NORMAL, 1);
    for _ in 0..1000 {
        life.try_any().open_any(None).wait_about(20_000.0);
    }
    let in_order = life.summary();
    for _ in 0..5 {
        for at in 1..life.steps.len() {
            let other = life.count(0, at);
            life.steps.swap(at, other);
        }
        assert_eq!(life.summary(), in_order);
    }
    let stored = in_order.encode();
    assert!(stored.len() < 4096, "{}", stored.len());
    assert_eq!(ActivitySummary::decode(&stored).unwrap(), in_order);
    assert!(ActivitySummary::decode(&stored[..stored.len() / 2]).is_err());
}

#[test]
fn a_trail_of_an_earlier_version_shows_that_a_visit_got_through() {
    // A login at 5 ms that was allowed, and then a blocked signup at 9 ms or none.
    let seen = [1, 1, 5, 5, 0, 0, 1, 0, 0, 0, 0, 0, 0];
    for admission in [&[0][..], &[1, 9, 3]] {
        let mut summary = ActivitySummary::decode(&[&seen, admission, &[0; 4]].concat()).unwrap();
        assert_eq!(summary.seen_unix_ms(), Some((5, 5)));
        summary.assess(assessed(Block, true, 9));
        assert_eq!(Life::of(|_| {}, 1).judge(&summary).state, Watch);
        assert_eq!(ActivitySummary::decode(&summary.encode()).unwrap(), summary);
    }
}
