//! What fingers did on a touch screen.

mod limits;

use kinesic_wire::record::{Click, Device, Measure, Stroke};

pub(crate) use self::limits::MIN_HOLD_DEVIATION_MS;
use self::limits::{MIN_SWIPE_BOW, MIN_SWIPE_SPEED_VARIATION, MIN_TAP_MS};
use super::{Visit, is_centred};

/// A longer press opens a menu, and is no tap.
const MAX_TAP_MS: u16 = 600;
/// A shorter flick has too few points to bend or to change speed.
const MIN_SWIPE_PX: u16 = 100;

impl<'a> Visit<'a> {
    /// Real presses of a finger, also those that became a scroll.
    pub(crate) fn touches(&self) -> impl Iterator<Item = &'a Click> {
        self.taps().filter(|tap| tap.device == Device::Touch)
    }

    /// For each real swipe, whether it was straighter or more even than a finger's.
    pub(crate) fn swipes_ruled(&self) -> impl Iterator<Item = bool> {
        let is_swipe = |stroke: &&&Stroke| {
            stroke.device == Device::Touch && !stroke.untrusted && stroke.length_px >= MIN_SWIPE_PX
        };
        let swipes = self.strokes.iter().filter(is_swipe);
        swipes.filter_map(|swipe| swipe.shape).map(|shape| {
            shape.value(Measure::Bow) < MIN_SWIPE_BOW
                || shape.value(Measure::SpeedVariation) < MIN_SWIPE_SPEED_VARIATION
        })
    }

    /// Whether a finger shifted during a tap, by too little to make a stroke. Those moves count as
    /// the next touch's approach.
    pub(crate) fn has_rolling_tap(&self) -> bool {
        (self.touches().zip(self.touches().skip(1))).any(|(tap, next)| {
            let between = |stroke: &&Stroke| (tap.at_ms..next.at_ms).contains(&stroke.start_ms);
            tap.hold_ms.is_some() && next.approach_moves > 0 && !self.strokes.iter().any(between)
        })
    }

    /// On a phone with autofill, a tap or two is all that a person leaves.
    pub(super) fn shows_a_finger(&self) -> bool {
        self.taps().any(is_natural_tap) || self.swipes_ruled().any(|is_ruled| !is_ruled)
    }
}

fn is_natural_tap(tap: &Click) -> bool {
    let rested = |hold_ms| (MIN_TAP_MS..=MAX_TAP_MS).contains(&hold_ms);
    tap.hold_ms.is_some_and(rested) && is_centred(tap) != Some(true)
}
