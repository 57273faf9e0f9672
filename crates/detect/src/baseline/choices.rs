//! Features that take one of several values: a country, a device, Shift or Caps Lock.

use serde::{Deserialize, Serialize};

use super::feature::Kind;
use super::measure::Scope;
use super::stored::digest;
use super::table::Table;
use super::{Cue, Feature, RETENTION};

/// How many visits' weight is kept for values not yet seen, for each value seen. So an owner who
/// often shows something new is expected to do so again.
const OPENNESS: f32 = 0.7;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    key: Key,
    shown: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Key {
    feature: Feature,
    scope: Scope,
    value: [u8; 4],
}

/// The weight of the visits that had each value.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices(Table<Key, f32, 96>);

impl Choice {
    pub fn new(feature: Feature, scope: Scope, shown: &str) -> Self {
        Self::unnamed(feature, scope, shown.as_bytes(), shown)
    }

    /// For a value that is not to be kept or shown: `shown` stands for it.
    pub fn unnamed(feature: Feature, scope: Scope, value: &[u8], shown: &str) -> Self {
        Self {
            key: Key {
                feature,
                scope,
                value: digest(&[value]),
            },
            shown: shown.chars().take(64).collect(),
        }
    }

    pub fn is_biometric(&self) -> bool {
        self.key.feature.part().is_biometric()
    }
}

impl Key {
    fn rivals(&self, other: &Self) -> bool {
        (self.feature, self.scope) == (other.feature, other.scope)
    }
}

impl Choices {
    pub fn learn<'a>(&mut self, choices: impl Iterator<Item = &'a Choice> + Clone) {
        for (key, weight) in self.0.iter_mut() {
            if choices.clone().any(|choice| choice.key.rivals(key)) {
                *weight *= RETENTION;
            }
        }
        let keyed = choices.map(|choice| (choice.key, ()));
        self.0.update(keyed, |weight, ()| *weight += 1.0);
    }

    pub fn cues(&self, choices: &[Choice]) -> Vec<Cue> {
        choices.iter().filter_map(|it| self.cue(it)).collect()
    }

    /// Whether the owner has been seen in this visit's country and on its network, as far as the
    /// visit names either.
    pub fn knows_the_place(&self, choices: &[Choice]) -> bool {
        let is_place = |it: &&Choice| matches!(it.key.feature, Feature::Country | Feature::Network);
        let mut places = choices.iter().filter(is_place).peekable();
        places.peek().is_some() && places.all(|it| self.0.get(&it.key).is_some())
    }

    fn cue(&self, choice: &Choice) -> Option<Cue> {
        let Kind::Choice { chance, bounds } = choice.key.feature.kind() else {
            return None;
        };
        let rivals = self.0.iter().filter(|(key, _)| key.rivals(&choice.key));
        let (total, variety) = rivals.fold((0.0, 0.0), |(total, variety), (_, weight)| {
            (total + weight, variety + weight.min(1.0))
        });
        let seen = self.0.get(&choice.key).copied().unwrap_or(0.0);
        let open = OPENNESS * variety;
        let mut ratio = (chance * (total + open) / (seen + chance * open)).ln();
        if seen == 0.0 && !choice.key.feature.is_fitted() {
            // Less its value for an owner who has never shown the same one twice.
            ratio -= (1.0 / OPENNESS).ln_1p();
        }
        let usual = match seen > 0.0 {
            true => format!("in {:.0}% of visits", (100.0 * seen / total).max(1.0)),
            false => "not seen before".into(),
        };
        let shown = [usual, choice.shown.clone()];
        (total > 0.0).then(|| Cue::new(choice.key.feature, ratio.clamp(bounds.0, bounds.1), shown))
    }
}
