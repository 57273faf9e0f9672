//! Bots' typing: each draws its parameters once, then times every key by them.

mod fingering;

use self::fingering::{Fingering, neighbour};
use super::page::Page;
use crate::import::layout::Key;
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pace {
    Instant,
    Fixed,
    Uniform,
    Normal,
    LogNormal,
    /// Any of the last three, with pauses between words and now and then for thought.
    Cadenced,
    /// No delay of its own, but each press and release waits on a busy machine or a slow link.
    Lagging,
}

/// A key's DOM `key` and `code`.
pub type Named = (String, String);

pub struct Typist {
    gaps: Draw,
    holds: Draw,
    /// The interval runs from press to press, so that keys can overlap; otherwise from the release.
    overlaps: bool,
    /// How long Shift leads its key; `None` for a bot that never presses it.
    shift_ms: Option<f64>,
    typo_chance: f64,
    word_pause_ms: f64,
    thought_chance: f64,
    composing: bool,
    fingering: Option<Fingering>,
}

#[derive(Clone, Copy)]
struct Draw {
    pace: Pace,
    typical_ms: f64,
    spread: f64,
}

impl Pace {
    pub const ALL: [Self; 7] = [
        Self::Instant,
        Self::Fixed,
        Self::Uniform,
        Self::Normal,
        Self::LogNormal,
        Self::Cadenced,
        Self::Lagging,
    ];
    pub const HUMANISED: [Self; 4] = [Self::Uniform, Self::Normal, Self::LogNormal, Self::Cadenced];

    pub fn name(self) -> &'static str {
        match self {
            Self::Instant => "instant",
            Self::Fixed => "fixed",
            Self::Uniform => "uniform",
            Self::Normal => "normal",
            Self::LogNormal => "log-normal",
            Self::Cadenced => "cadenced",
            Self::Lagging => "lagging",
        }
    }
}

impl Typist {
    pub fn random(pace: Pace, rng: &mut SeededRng) -> Self {
        if pace == Pace::Lagging {
            let round_trip = Draw {
                pace,
                typical_ms: rng.scale(12.0, 130.0),
                spread: rng.between(0.4, 0.9),
            };
            return Self {
                gaps: round_trip,
                holds: round_trip,
                overlaps: false,
                ..Self::random(Pace::Instant, rng)
            };
        }
        let (cadenced, plain) = (pace == Pace::Cadenced, pace <= Pace::Fixed);
        let pace = if cadenced {
            rng.pick([Pace::Uniform, Pace::Normal, Pace::LogNormal])
        } else {
            pace
        };
        let overlaps = rng.chance(0.5);
        let gap_ms = if overlaps {
            rng.scale(70.0, 400.0)
        } else {
            rng.scale(45.0, 320.0)
        };
        let hold = match rng.below(10) {
            _ if pace == Pace::Instant => Pace::Instant,
            0 | 1 => Pace::Instant,
            2 => Pace::Fixed,
            3 if !plain => Pace::Uniform,
            4 if !plain => Pace::Normal,
            _ => pace,
        };
        Self {
            gaps: Draw::random(pace, gap_ms, 0.65, rng),
            holds: Draw::random(hold, rng.between(35.0, 135.0), 0.4, rng),
            overlaps,
            shift_ms: rng.chance(0.6).then(|| {
                if hold == Pace::Instant || rng.chance(0.3) {
                    1.0
                } else {
                    rng.scale(20.0, 160.0)
                }
            }),
            typo_chance: if plain {
                0.0
            } else {
                rng.pick([0.0, 0.0, 0.02, 0.06])
            },
            word_pause_ms: if cadenced {
                rng.pick([0.0, 1.0, 1.0]) * rng.scale(40.0, 300.0)
            } else {
                0.0
            },
            thought_chance: if cadenced {
                rng.between(0.02, 0.12)
            } else {
                0.0
            },
            composing: false,
            fingering: None,
        }
    }

    /// Times each key by the one before it, and slips onto neighbouring keys.
    pub(crate) fn fingered(rng: &mut SeededRng) -> Self {
        Self {
            fingering: Some(Fingering::random(rng)),
            typo_chance: rng.pick([0.0, 0.02, 0.05]),
            ..Self::random(
                rng.pick([Pace::Normal, Pace::LogNormal, Pace::Cadenced]),
                rng,
            )
        }
    }

    /// As on a phone: no hold times, and on Android no keys either.
    pub fn on_screen(pace: Pace, rng: &mut SeededRng) -> Self {
        Self {
            holds: Draw::random(Pace::Instant, 0.0, 0.4, rng),
            shift_ms: None,
            composing: rng.chance(0.5),
            ..Self::random(pace, rng)
        }
    }

    pub(super) fn write(&self, page: &mut Page, keys: &[Named], rng: &mut SeededRng) {
        for (index, key) in keys.iter().enumerate() {
            if rng.chance(self.typo_chance) {
                self.slip(page, key, keys.get(index + 1), rng);
            }
            let pair = self.fingering.as_ref().zip(keys.get(index + 1));
            let effort = pair.map_or(1.0, |(fingering, next)| fingering.effort(key, next));
            self.strike(page, key, effort, rng);
            if matches!(key.0.as_str(), " " | "." | "," | "@") {
                page.wait(self.word_pause_ms * rng.between(0.4, 1.6));
            }
            if rng.chance(self.thought_chance) {
                page.wait(rng.scale(200.0, 1_200.0));
            }
        }
    }

    pub(super) fn press(&self, page: &mut Page, key: &str, rng: &mut SeededRng) {
        self.strike(page, &named(key), 1.0, rng);
    }

    /// A wrong key in place of `meant`, and its correction. A typist with fingers may notice late.
    fn slip(&self, page: &mut Page, meant: &Named, next: Option<&Named>, rng: &mut SeededRng) {
        let beside = self.fingering.as_ref().and_then(|_| neighbour(meant, rng));
        let unnoticed = next.filter(|_| beside.is_some() && rng.chance(0.3));
        let wrong =
            beside.unwrap_or_else(|| named(rng.pick(["a", "e", "i", "n", "o", "r", "s", "t"])));
        let typed = Vec::from_iter([&wrong].into_iter().chain(unnoticed));
        for key in &typed {
            self.strike(page, key, 1.0, rng);
        }
        page.wait(rng.between(80.0, 500.0));
        for _ in &typed {
            self.press(page, "Backspace", rng);
        }
        page.wait(rng.between(0.0, 200.0));
    }

    /// A machine's load comes and goes over seconds, and stretches neighbouring keys alike.
    fn load(&self, t: f64) -> f64 {
        let swing = (t / 450.0).sin() + (t / 1_270.0).sin();
        if self.gaps.pace == Pace::Lagging {
            ((1.0 - self.gaps.spread) * swing).exp()
        } else {
            1.0
        }
    }

    /// `effort` stretches the wait that follows the key.
    fn strike(&self, page: &mut Page, key: &Named, effort: f64, rng: &mut SeededRng) {
        let load = self.load(page.t);
        let hold_ms = load * self.holds.ms(rng);
        let shift_ms = self.shift_ms.filter(|_| needs_shift(key));
        if let Some(lead_ms) = shift_ms.map(|ms| ms * rng.between(0.6, 1.4)) {
            stroke(
                page,
                &named("Shift"),
                lead_ms * rng.between(1.0, 1.7) + hold_ms,
                true,
            );
            page.wait(lead_ms);
        }
        if self.composing {
            stroke(page, &named("Unidentified"), hold_ms, false);
        } else {
            stroke(page, key, hold_ms, shift_ms.is_some());
        }
        input(page, key);
        page.wait(effort * load * self.gaps.ms(rng) + if self.overlaps { 0.0 } else { hold_ms });
    }
}

impl Draw {
    fn random(pace: Pace, typical_ms: f64, widest: f64, rng: &mut SeededRng) -> Self {
        let typical_ms = if pace == Pace::Instant {
            rng.scale(0.5, 9.0)
        } else {
            typical_ms
        };
        Self {
            pace,
            typical_ms,
            spread: rng.between(0.12, widest),
        }
    }

    fn ms(self, rng: &mut SeededRng) -> f64 {
        let factor = match self.pace {
            Pace::Instant | Pace::Fixed | Pace::Cadenced => 1.0,
            Pace::Uniform => 1.0 + rng.between(-1.4, 1.4) * self.spread,
            Pace::Normal => (1.0 + rng.normal(0.8 * self.spread)).max(0.2),
            Pace::LogNormal | Pace::Lagging => rng.log_normal(1.0, self.spread),
        };
        // A real timer always fires a little late.
        self.typical_ms * factor + rng.log_normal(0.7, 0.8)
    }
}

/// A press now, and its release after `hold_ms`. The page's time stays.
pub(super) fn stroke(page: &mut Page, (key, code): &Named, hold_ms: f64, shift: bool) {
    for (kind, after_ms) in [(EventType::KeyDown, 0.0), (EventType::KeyUp, hold_ms)] {
        page.push(TraceEvent {
            key: Some(key.clone()),
            code: Some(code.clone()),
            shift_key: Some(shift),
            ..page.field_event(kind, after_ms)
        });
    }
}

/// What the key does to the field.
pub(super) fn input(page: &mut Page, (key, _): &Named) {
    if key == "Backspace" {
        page.input("deleteContentBackward", 0);
    } else if key.chars().count() == 1 {
        page.input("insertText", 1);
    }
}

pub fn keys_for(text: &str) -> Vec<Named> {
    text.chars().map(|char| named(&char.to_string())).collect()
}

pub(super) fn named(key: &str) -> Named {
    let unshifted = if key == "@" { "2" } else { key };
    (key.into(), Key::named(unshifted).code)
}

pub(super) fn needs_shift((key, _): &Named) -> bool {
    matches!(key.as_bytes(), [byte] if byte.is_ascii_uppercase() || b"!@#$%^&*()_+{}|:\"<>?~".contains(byte))
}
