//! What a bot that has read about typing does to its intervals, and the mistakes that it makes.

use super::{Named, named, needs_shift};
use crate::rng::SeededRng;

const ROWS: [&str; 4] = ["1234567890", "qwertyuiop", "asdfghjkl;", "zxcvbnm,./"];
/// The finger of each column, from the left hand's little finger to the right's.
const FINGERS: [u8; 10] = [0, 1, 2, 3, 3, 4, 4, 5, 6, 7];
const COMMON_PAIRS: &str = "th he in er an re on at en nd es or te ed is it al ar st to ng ou";

/// Factors on the interval before a key. Each bot uses only some of them.
pub struct Fingering {
    other_hand: f64,
    same_finger: f64,
    common_pair: f64,
    /// For each key of distance.
    reach: f64,
    word_start: f64,
    word_end: f64,
    shifted: f64,
    digit: f64,
}

impl Fingering {
    pub fn random(rng: &mut SeededRng) -> Self {
        let mut some = |least, most| {
            if rng.chance(0.6) {
                rng.scale(least, most)
            } else {
                1.0
            }
        };
        Self {
            other_hand: some(0.65, 0.9),
            same_finger: some(1.1, 1.6),
            common_pair: some(0.45, 0.85),
            reach: some(1.02, 1.1),
            word_start: some(1.2, 2.2),
            word_end: some(0.85, 2.0),
            shifted: some(1.1, 2.0),
            digit: some(1.1, 1.6),
        }
    }

    pub fn effort(&self, from: &Named, to: &Named) -> f64 {
        let pair = format!("{}{}", from.0, to.0).to_lowercase();
        let mut factors = vec![
            (
                COMMON_PAIRS.split(' ').any(|common| common == pair),
                self.common_pair,
            ),
            (from.0 == " ", self.word_start),
            (to.0 == " ", self.word_end),
            (needs_shift(to), self.shifted),
            (to.0.parse::<u8>().is_ok(), self.digit),
        ];
        if let Some(((row, column), (to_row, to_column))) = place(from).zip(place(to)) {
            let distance = (row.abs_diff(to_row) as f64).hypot(column.abs_diff(to_column) as f64);
            factors.extend([
                ((column < 5) != (to_column < 5), self.other_hand),
                (
                    FINGERS.get(column) == FINGERS.get(to_column),
                    self.same_finger,
                ),
                (true, self.reach.powf(distance - 3.0)),
            ]);
        }
        let applying = factors.into_iter().filter(|(applies, _)| *applies);
        applying.map(|(_, factor)| factor).product()
    }
}

/// A key beside the one that was meant.
pub fn neighbour(key: &Named, rng: &mut SeededRng) -> Option<Named> {
    let (row, column) = place(key)?;
    let column = column.checked_add_signed(rng.pick([-1, 1]))?;
    Some(named(ROWS.get(row)?.get(column..=column)?))
}

fn place((key, _): &Named) -> Option<(usize, usize)> {
    let key = key.parse::<char>().ok()?.to_ascii_lowercase();
    (ROWS.iter().enumerate()).find_map(|(row, keys)| Some((row, keys.find(key)?)))
}
