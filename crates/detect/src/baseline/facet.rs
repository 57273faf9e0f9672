//! Groups of features that one cause changes together. An owner who has hurried, or taken up another
//! keyboard, is a stranger in one facet; a stranger is one in several.

use std::collections::BTreeMap;

use super::{Cue, Feature, Part};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Facet {
    /// The times between keys, which practice and haste change.
    Pace,
    /// How long keys are held, and whether there is a keypad.
    Keyboard,
    Capitals,
    NextField,
    /// A part that is not divided.
    Whole(Part),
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
            _ if feature.part() == Part::Typing => Self::Pace,
            _ => Self::Whole(feature.part()),
        }
    }

    /// What the sum of its cues says, once the owner may have changed in it.
    pub fn temper(self, sum: f64) -> f64 {
        let changed = self.chance_of_change();
        match sum > 0.0 && changed > 0.0 {
            true => -(changed + (1.0 - changed) * (-sum).exp()).ln(),
            false => sum,
        }
    }

    /// The slope of [`Self::temper`], to fit through it.
    pub fn slope(self, sum: f64) -> f64 {
        match sum > 0.0 {
            true => (1.0 - self.chance_of_change()) * (self.temper(sum) - sum).exp(),
            false => 1.0,
        }
    }

    /// That an owner's visit is, in this facet, like a stranger's.
    fn chance_of_change(self) -> f64 {
        match self {
            // Owners go between a mouse and a trackpad.
            Self::Whole(Part::Pointer) => 0.15,
            Self::Whole(_) => 0.0,
            _ => 0.1,
        }
    }

    fn part(self) -> Part {
        match self {
            Self::Whole(part) => part,
            _ => Part::Typing,
        }
    }
}

/// The evidence of each part that has a cue.
pub fn by_part(cues: &[Cue]) -> BTreeMap<Part, f32> {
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
