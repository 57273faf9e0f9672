//! Whether timing follows the keyboard's layout, as it must when fingers do the typing.
//!
//! Only correlations over the whole visit leave the page: per key, they would hint at the text.

use kinesic_wire::record::Fingering;

use crate::keyboard::Press;
use crate::stats::{Correlation, ln, pixels};

/// The finger of each letter from a to z: 0 to 3 on the left hand, 4 to 7 on the right.
const FINGERS: &[u8; 26] = b"03222334545644670313431140";
/// From a to z, 0 for the commonest letters of English to 9 for the rarest. Other languages in the
/// Latin alphabet agree in the main, and where they do not the correlation is merely weaker.
const RARITY: &[u8; 26] = b"07430563188351159220476869";
/// Longer intervals are thought, not reach.
const FLUENT_MS: f64 = 700.0;
const MIN_PAIRS: f32 = 8.0;
const SLOTS: usize = 251;

#[derive(Clone, Copy)]
pub struct Fingers {
    previous: Option<(f64, u32, Option<u8>)>,
    /// The latest value for each key, or pair of keys, by hash; 0 where there is none.
    holds_ms: [u16; SLOTS],
    gaps_ms: [(u8, u16); SLOTS],
    gap_by_reach: Correlation,
    overlap_by_reach: Correlation,
    hold_by_key: Correlation,
    gap_by_pair: Correlation,
    gap_by_rarity: Correlation,
    hold_by_finger: Correlation,
}

impl Fingers {
    pub fn pressed(&mut self, t: f64, press: &Press, overlaps: bool) {
        let this = press
            .class
            .is_character()
            .then_some((t, press.id, press.letter));
        let previous = core::mem::replace(&mut self.previous, this);
        let (Some(_), Some((since_ms, previous_id, previous_letter))) = (this, previous) else {
            return;
        };
        if t - since_ms > FLUENT_MS {
            return;
        }
        let gap_ms = (t - since_ms) as u16 + 1;
        if let Some(reach) = previous_letter.zip(press.letter).and_then(reach) {
            self.gap_by_reach.add(reach, log_ms(gap_ms));
            self.overlap_by_reach.add(reach, u8::from(overlaps).into());
        }
        if let Some(rarity) = previous_letter
            .and(press.letter)
            .and_then(|letter| RARITY.get(usize::from(letter)))
        {
            self.gap_by_rarity.add((*rarity).into(), log_ms(gap_ms));
        }
        let pair = previous_id.wrapping_mul(0x9e37_79b1) ^ press.id;
        let check = (pair / SLOTS as u32) as u8;
        if let Some(slot) = self.gaps_ms.get_mut(pair as usize % SLOTS) {
            let (earlier_check, earlier_ms) = core::mem::replace(slot, (check, gap_ms));
            if earlier_ms > 0 && earlier_check == check {
                self.gap_by_pair.add(log_ms(earlier_ms), log_ms(gap_ms));
            }
        }
    }

    pub fn released(&mut self, press: &Press, hold_ms: u16) {
        if let Some(finger) = press
            .letter
            .and_then(|letter| FINGERS.get(usize::from(letter)))
        {
            // The left hand's outer fingers are the slowest to lift.
            self.hold_by_finger
                .add(b'3'.saturating_sub(*finger).into(), log_ms(hold_ms));
        }
        let slot = self.holds_ms.get_mut(press.id as usize % SLOTS);
        if let Some(slot) = slot.filter(|_| press.class.is_character()) {
            let earlier_ms = core::mem::replace(slot, hold_ms);
            if earlier_ms > 0 {
                self.hold_by_key.add(log_ms(earlier_ms), log_ms(hold_ms));
            }
        }
    }

    pub fn summary(&self) -> Option<Fingering> {
        let hundredths =
            |r: &Correlation| (r.count() >= MIN_PAIRS).then(|| pixels(r.value() * 100.0) as i8);
        let summary = Fingering {
            gap_by_reach: hundredths(&self.gap_by_reach),
            overlap_by_reach: hundredths(&self.overlap_by_reach),
            hold_by_key: hundredths(&self.hold_by_key),
            gap_by_pair: hundredths(&self.gap_by_pair),
            gap_by_rarity: hundredths(&self.gap_by_rarity),
            hold_by_finger: hundredths(&self.hold_by_finger),
        };
        (summary != Fingering::default()).then_some(summary)
    }
}

impl Default for Fingers {
    fn default() -> Self {
        Self {
            previous: None,
            holds_ms: [0; SLOTS],
            gaps_ms: [(0, 0); SLOTS],
            gap_by_reach: Correlation::default(),
            overlap_by_reach: Correlation::default(),
            hold_by_key: Correlation::default(),
            gap_by_pair: Correlation::default(),
            gap_by_rarity: Correlation::default(),
            hold_by_finger: Correlation::default(),
        }
    }
}

/// 0 across hands, 1 within a hand, 3 where one finger must press twice.
fn reach((from, to): (u8, u8)) -> Option<f32> {
    let (from, to) = (
        FINGERS.get(usize::from(from))?,
        FINGERS.get(usize::from(to))?,
    );
    Some(match (from == to, (*from < b'4') == (*to < b'4')) {
        (true, _) => 3.0,
        (false, true) => 1.0,
        (false, false) => 0.0,
    })
}

fn log_ms(ms: u16) -> f32 {
    ln(f32::from(ms) + 10.0)
}
