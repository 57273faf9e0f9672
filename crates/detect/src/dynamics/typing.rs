//! What the model is told about a visit's typing.

mod rhythm;

pub use rhythm::Rhythm;

use kinesic_wire::record::KeyClass::{BareCapital, Capital, Digit, Erase, Letter, Space, Symbol};

use super::Input;
use super::causes::{HOLDS, INTERVALS, OVERLAP, SHIFT, TEXT};

macro_rules! input {
    ($name:literal, $cause:ident, $measure:expr) => {
        Input {
            name: $name,
            cause: Some(&$cause),
            measure: $measure,
        }
    };
}

pub const INPUTS: &[Input<Rhythm>] = &[
    Input {
        name: "intervals",
        cause: None,
        measure: |r| Some((r.gap_count() as f32).ln_1p()),
    },
    // These five are all that a secret field gives.
    input!("gap_mean", INTERVALS, |r| Some(r.summary.gap?.0)),
    input!("gap_spread", INTERVALS, |r| Some(r.summary.gap?.1)),
    input!("hold_mean", HOLDS, |r| Some(r.summary.hold?.0)),
    input!("hold_spread", HOLDS, |r| Some(r.summary.hold?.1)),
    input!("overlap", OVERLAP, |r| r.summary.overlap),
    input!("hold_over_gap", OVERLAP, |r| Some(
        r.summary.hold?.0 - r.summary.gap?.0
    )),
    input!("spread_ratio", HOLDS, |r| Some(
        ((r.summary.hold?.1 + 0.02) / (r.summary.gap?.1 + 0.02)).ln()
    )),
    input!("gap_quartiles", INTERVALS, |r| r
        .gaps
        .as_ref()?
        .between(0.25, 0.75)),
    input!("gap_floor", INTERVALS, |r| r
        .gaps
        .as_ref()?
        .between(0.05, 0.5)),
    input!("gap_tail", INTERVALS, |r| r
        .gaps
        .as_ref()?
        .between(0.5, 0.9)),
    input!("gap_longest", INTERVALS, |r| r
        .gaps
        .as_ref()?
        .between(0.5, 1.0)),
    input!("gap_shortest", INTERVALS, |r| Some(
        r.gaps.as_ref()?.logs.quantile(0.05)
    )),
    input!("gap_skew", INTERVALS, |r| r.gaps.as_ref()?.skew()),
    input!("gap_log_skew", INTERVALS, |r| r.gaps.as_ref()?.log_skew()),
    input!("gap_uniform", INTERVALS, |r| r.gaps.as_ref()?.uniform_fit()),
    input!("gap_normal", INTERVALS, |r| r.gaps.as_ref()?.normal_fit()),
    input!("gap_log_normal", INTERVALS, |r| r
        .gaps
        .as_ref()?
        .log_normal_fit()),
    input!("burstiness", INTERVALS, Rhythm::burstiness),
    input!("gap_persistence", INTERVALS, |r| r
        .across(|a, b| a.gap.zip(b.gap))),
    input!("hold_quartiles", HOLDS, |r| r
        .holds
        .as_ref()?
        .between(0.25, 0.75)),
    input!("hold_floor", HOLDS, |r| r.holds.as_ref()?.between(0.0, 0.5)),
    input!("hold_tail", HOLDS, |r| r.holds.as_ref()?.between(0.5, 1.0)),
    input!("hold_skew", HOLDS, |r| r.holds.as_ref()?.skew()),
    input!("hold_uniform", HOLDS, |r| r.holds.as_ref()?.uniform_fit()),
    input!("hold_normal", HOLDS, |r| r.holds.as_ref()?.normal_fit()),
    input!("hold_persistence", HOLDS, |r| r
        .across(|a, b| a.hold.zip(b.hold))),
    input!("hold_by_next_gap", OVERLAP, |r| r
        .across(|a, b| a.hold.zip(b.gap))),
    input!("hold_by_own_gap", OVERLAP, |r| r
        .across(|_, b| b.hold.zip(b.gap))),
    input!("least_flight", OVERLAP, |r| Some(
        r.flights_ms()?.quantile(0.1)
    )),
    input!("word_start", TEXT, |r| r
        .slowing(|a, b| a == Space && b != Space && b != Erase)),
    input!("word_end", TEXT, |r| r
        .slowing(|a, b| a == Letter && b == Space)),
    input!("digits", TEXT, |r| r
        .slowing(|a, b| a == Digit && b == Digit)),
    input!("awkward_keys", TEXT, |r| r.slowing(|a, b| matches!(
        b,
        Capital | BareCapital | Symbol
    ) || (a
        == Digit)
        != (b == Digit))),
    input!("after_awkward_keys", TEXT, |r| r.slowing(|a, b| matches!(
        a,
        Capital | BareCapital | Symbol
    ) && b
        == Letter)),
    input!("noticing", TEXT, |r| r
        .slowing(|a, b| a != Erase && b == Erase)),
    input!("resuming", TEXT, |r| r
        .slowing(|a, b| a == Erase && b != Erase)),
    input!("class_effect", TEXT, Rhythm::class_effect),
    input!("hold_class_effect", TEXT, Rhythm::hold_class_effect),
    input!("corrections", TEXT, Rhythm::corrections),
    input!("gap_by_reach", TEXT, |r| r
        .fingering
        .gap_by_reach
        .map(f32::from)),
    input!("overlap_by_reach", TEXT, |r| r
        .fingering
        .overlap_by_reach
        .map(f32::from)),
    input!("hold_by_key", TEXT, |r| r
        .fingering
        .hold_by_key
        .map(f32::from)),
    input!("gap_by_pair", TEXT, |r| r
        .fingering
        .gap_by_pair
        .map(f32::from)),
    input!("gap_by_rarity", TEXT, |r| r
        .fingering
        .gap_by_rarity
        .map(f32::from)),
    input!("hold_by_finger", TEXT, |r| r
        .fingering
        .hold_by_finger
        .map(f32::from)),
    input!("shift_lead", SHIFT, |r| r
        .shift(|lead_ms, _, _| Some(lead_ms))),
    input!("shift_lag", SHIFT, |r| r.shift(
        |lead_ms, shift_ms, key_ms| Some(shift_ms? - lead_ms - key_ms?)
    )),
    input!("letter_spread", INTERVALS, |r| r
        .gaps_within(Letter)?
        .spread()),
    input!("letter_skew", INTERVALS, |r| r
        .gaps_within(Letter)?
        .log_skew()),
    input!("digit_spread", INTERVALS, |r| r
        .gaps_within(Digit)?
        .spread()),
    input!("digit_groups", INTERVALS, |r| r
        .gaps_within(Digit)?
        .between(0.5, 0.9)),
    input!("digit_pace", INTERVALS, |r| Some(
        r.gaps_within(Digit)?.logs.median()
    )),
    input!("hold_steps", HOLDS, Rhythm::hold_steps),
    input!("usual_flight", OVERLAP, |r| Some(r.flights_ms()?.median())),
    input!("overlap_holds", OVERLAP, Rhythm::overlap_holds),
    input!("word_end_delay", TEXT, |r| r
        .delay(|a, b| a == Letter && b == Space)),
    input!("word_start_delay", TEXT, |r| r
        .delay(|a, b| a == Space && b != Erase)),
    input!("noticing_delay", TEXT, |r| r
        .delay(|a, b| a != Erase && b == Erase)),
    input!("resuming_delay", TEXT, |r| r
        .delay(|a, b| a == Erase && b != Erase)),
    Input {
        name: "field_changes",
        cause: None,
        measure: Rhythm::field_changes,
    },
];
