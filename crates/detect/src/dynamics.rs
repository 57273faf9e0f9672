//! Turns movement and typing into the model's inputs, and its outputs into evidence and causes.
//!
//! Each list of inputs is part of the model file's format: a change needs a new format version.
//! Inputs are only ever appended, so that an older model still finds its own in their places.

pub mod causes;
pub mod movement;
mod path;
pub mod strokes;
pub mod typing;
pub mod winslow;

pub use crate::compat::dynamics::*;

use kinesic_wire::Record;

use crate::Model;
use crate::combine::STOP;
use crate::signals::Cause;
use crate::visit::Typing;

/// How much a human-looking part can excuse. It is small because it can be replayed or generated,
/// and a part that is less than ample has only its share of it.
const MAX_CREDIT: f32 = 1.5;
const MAX_EVIDENCE: f32 = 2.5 * STOP;
/// With fewer strokes or intervals than these, a doubtful reading leaves the visit unknown.
const AMPLE_STROKES: usize = 3;
const AMPLE_GAPS: usize = 10;
/// A short text is often a password or a name, typed from long practice and more evenly than
/// anything the model has seen. Up to this many intervals, evidence against it is discounted.
pub const FULL_WEIGHT_GAPS: usize = 28;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Modality {
    Pointer,
    Typing,
}

/// One input of a classifier, measured on a `T`.
pub struct Input<T: ?Sized> {
    pub name: &'static str,
    /// What to tell the site when this input speaks for a bot. `None` for mere context.
    pub cause: Option<&'static Cause>,
    pub measure: fn(&T) -> Option<f32>,
}

/// NaN where an input is missing.
pub fn measure<T: ?Sized>(inputs: &[Input<T>], subject: &T) -> Vec<f32> {
    let values = inputs.iter().map(|input| (input.measure)(subject));
    values
        .map(|value| value.filter(|value| value.is_finite()).unwrap_or(f32::NAN))
        .collect()
}

pub struct Reading {
    /// Calibrated, and not yet bounded.
    pub raw_evidence: f32,
    ceiling: f32,
    credit: f32,
    /// It is odd in a way that a tremor, a remote desktop or one finger could explain.
    excusable: bool,
    ample: bool,
    inputs: Inputs,
}

enum Inputs {
    Pointer {
        strokes: Vec<Vec<f32>>,
        movement: Vec<f32>,
    },
    Typing(Vec<f32>),
}

/// The readings of the pointer and of the keys. Where one is clearly a person's, an oddness in the
/// other that a disability or a device could explain is not enough to stop the visit.
pub fn read(
    records: &[Record],
    typing: &Typing<'_>,
    model: &Model,
) -> (Option<Reading>, Option<Reading>) {
    let mut readings = (read_pointer(records, model), read_typing(typing, model));
    if let (Some(pointer), Some(typing)) = &mut readings {
        pointer.excuse_by(typing);
        typing.excuse_by(pointer);
    }
    readings
}

fn read_pointer(records: &[Record], model: &Model) -> Option<Reading> {
    let parameters = model.parameters();
    let summary = movement::Movement::new(records, parameters)?;
    let movement = measure(movement::INPUTS, &summary);
    Some(Reading {
        raw_evidence: parameters.movement_scale * parameters.movement.log_odds(&movement),
        // The model knows next to no fingers or pens, so they can be vouched for but not accused.
        ceiling: if summary.by_touch { 0.0 } else { MAX_EVIDENCE },
        credit: credit(summary.inputs.len(), AMPLE_STROKES),
        excusable: summary.is_shaky_or_coarse(),
        ample: summary.inputs.len() >= AMPLE_STROKES && !summary.by_touch,
        inputs: Inputs::Pointer {
            strokes: summary.inputs,
            movement,
        },
    })
}

fn read_typing(typing: &Typing<'_>, model: &Model) -> Option<Reading> {
    let parameters = model.parameters();
    let rhythm = typing::Rhythm::new(typing)?;
    let inputs = measure(typing::INPUTS, &rhythm);
    let scale = match rhythm.summary.hold {
        Some(_) => parameters.typing_scale,
        None => parameters.holdless_typing_scale,
    };
    let evidence = scale * parameters.typing.log_odds(&inputs);
    let discount = (rhythm.gap_count() as f32 / FULL_WEIGHT_GAPS as f32)
        .clamp(0.3, 1.0)
        .sqrt();
    Some(Reading {
        raw_evidence: evidence.min(evidence * discount),
        ceiling: MAX_EVIDENCE,
        credit: credit(rhythm.gap_count(), AMPLE_GAPS),
        excusable: rhythm.is_slow(),
        ample: rhythm.gap_count() >= AMPLE_GAPS,
        inputs: Inputs::Typing(inputs),
    })
}

fn credit(amount: usize, ample: usize) -> f32 {
    MAX_CREDIT * (amount as f32 / ample as f32).min(1.0)
}

impl Reading {
    pub fn evidence(&self) -> f32 {
        self.raw_evidence.clamp(-self.credit, self.ceiling)
    }

    pub(crate) fn is_ample(&self) -> bool {
        self.ample
    }

    /// The unbounded evidence, where there was plenty to read and nothing excuses it.
    pub fn ample_evidence(&self) -> Option<f32> {
        (self.ample && self.ceiling > STOP).then_some(self.raw_evidence)
    }

    /// Whether the reading is enough to judge the visit by.
    pub fn suffices(&self) -> bool {
        self.ample || self.raw_evidence < 0.75 * STOP
    }

    fn excuse_by(&mut self, other: &Self) {
        if self.excusable && other.evidence() <= -MAX_CREDIT {
            self.ceiling = self.ceiling.min(STOP);
        }
    }

    /// The two causes that did most to make this look like a bot.
    pub fn causes(&self, model: &Model) -> Vec<&'static Cause> {
        let parameters = model.parameters();
        let mut tally = Tally::default();
        match &self.inputs {
            Inputs::Typing(inputs) => tally.add(typing::INPUTS, &parameters.typing, inputs, 1.0),
            Inputs::Pointer { strokes, movement } => {
                tally.add(movement::INPUTS, &parameters.movement, movement, 1.0);
                for inputs in strokes {
                    tally.add(
                        strokes::INPUTS,
                        &parameters.stroke,
                        inputs,
                        1.0 / strokes.len() as f32,
                    );
                }
            }
        }
        tally.0.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let telling = tally.0.into_iter().filter(|(_, share)| *share > 0.0);
        telling.take(2).map(|(cause, _)| cause).collect()
    }
}

#[derive(Default)]
struct Tally(Vec<(&'static Cause, f32)>);

impl Tally {
    fn add<T: ?Sized>(
        &mut self,
        inputs: &[Input<T>],
        classifier: &crate::model::Classifier,
        values: &[f32],
        weight: f32,
    ) {
        let mut shares = vec![0.0; inputs.len()];
        classifier.attribute(values, &mut shares);
        for ((input, share), value) in inputs.iter().zip(shares).zip(values) {
            let Some(cause) = input.cause.filter(|_| !value.is_nan()) else {
                continue;
            };
            match self
                .0
                .iter_mut()
                .find(|(known, _)| known.code == cause.code)
            {
                Some((_, total)) => *total += weight * share,
                None => self.0.push((cause, weight * share)),
            }
        }
    }
}
