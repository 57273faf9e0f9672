//! Groups of features that one cause changes together. An owner who has hurried, or taken up another
//! keyboard, is a stranger in one facet; a stranger is one in several.

use std::collections::BTreeMap;

use super::{Cue, Dimension, Feature};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Facet {
    /// The times between keys, which practice and haste change.
    Pace,
    /// How long keys are held, and whether there is a keypad.
    Keyboard,
    Capitals,
    NextField,
    /// A part that is not divided.
    Whole(Dimension),
}

impl Facet {
    pub fn of(feature: Feature) -> Self {
        use Feature::*;
        match feature {
            KeyHold | KeyHoldSpread | LetterHold | DigitHold | DigitHoldSpread | QuickHold
            | SpaceHold | CapitalHold | HoldRhythm | SecretHold | SecretHoldSpread | DigitKeys => {
                Self::Keyboard
            }
            Capitals | ShiftSide | ShiftLead | ShiftHold | ShiftLag | CapsLockHold => {
                Self::Capitals
            }
            NextField => Self::NextField,
            _ if feature.part() == Dimension::Typing => Self::Pace,
            _ => Self::Whole(feature.part()),
        }
    }

    /// What the sum of its cues says, once the owner may have changed in it.
    pub fn temper(self, sum: f64) -> f64 {
        (self.likelihoods(sum)).map_or(sum, |(same, changed, _)| -(same + changed).ln())
    }

    /// The slope of [`Self::temper`], to fit through it.
    pub fn slope(self, sum: f64) -> f64 {
        (self.likelihoods(sum)).map_or(1.0, |(same, changed, kept)| {
            (same + kept * changed) / (same + changed)
        })
    }

    /// Against a stranger's: of an owner who is as before and of one who has changed, and the share
    /// of the evidence that holds against the second. `None` where the sum stands as it is.
    fn likelihoods(self, sum: f64) -> Option<(f64, f64, f64)> {
        let (chance, kept) = match self {
            // On a trackpad, an owner who used a mouse points like anybody.
            Self::Whole(Dimension::Pointer) => (0.15, 0.0),
            Self::Whole(_) => return None,
            // A typist who changes is still somewhat as they were.
            _ => (0.1, 0.25),
        };
        let (same, changed) = ((1.0 - chance) * (-sum).exp(), chance * (-kept * sum).exp());
        (sum > 0.0).then_some((same, changed, kept))
    }

    fn part(self) -> Dimension {
        match self {
            Self::Whole(part) => part,
            _ => Dimension::Typing,
        }
    }
}

/// The evidence of each part that has a cue.
pub fn by_part(cues: &[Cue]) -> BTreeMap<Dimension, f32> {
    let mut sums = BTreeMap::<Facet, f64>::new();
    for cue in cues {
        *sums.entry(Facet::of(cue.feature)).or_default() += f64::from(cue.evidence);
    }
    let mut parts = BTreeMap::new();
    for (facet, sum) in sums {
        *parts.entry(facet.part()).or_default() += facet.temper(sum) as f32;
    }
    parts
}
