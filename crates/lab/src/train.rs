//! Fits a model. The same recordings and seed give the same file.

pub mod adapt;
mod boosted;
mod isolation;
mod lessons;
mod logistic;
mod pointer;
mod table;
mod typing;
mod weights;

pub use lessons::Lessons;
pub use table::Comparison;

use kinesic_detect::model::Parameters;
use kinesic_detect::{Model, ModelError};

use self::lessons::Example;
use crate::progress::Progress;

/// Fewer cannot be split into folds, nor stand for everyone else.
const MIN_PEOPLE: usize = 12;
const MIN_EXAMPLES: usize = 200;

pub struct Fitted {
    pub model: Model,
    pub comparisons: Vec<Comparison>,
}

#[derive(Debug, thiserror::Error)]
pub enum TrainError {
    #[error(
        "no trace is labelled \"human\" among those used for fitting; the gym supplies bots, but people must be recorded"
    )]
    NoPeople,
    #[error(
        "too little {part} to fit on: {examples} samples from {people} people, where at least {MIN_EXAMPLES} from \
         {MIN_PEOPLE} are needed after a quarter of the people are held out"
    )]
    TooLittle {
        part: &'static str,
        people: usize,
        examples: usize,
    },
    #[error(
        "too few labels to learn from: {fraud} of fraud and {people} of people (legitimate or false_positive), \
         where at least {} of each are needed; only assessments that still have behaviour records count, \
         and only a few of each account",
        adapt::MIN_LABELS
    )]
    TooFewLabels { fraud: usize, people: usize },
    #[error("boosting failed: {0}")]
    Boosting(#[from] forust_ml::errors::ForustError),
    #[error("the fitted model is unusable: {0}")]
    Model(#[from] ModelError),
}

pub fn fit(lessons: &Lessons, progress: &dyn Progress) -> Result<Fitted, TrainError> {
    let mut parameters = Parameters::default();
    let (moving, typing) = (lessons.moving(None), lessons.typing(None));
    if !moving
        .iter()
        .chain(&typing)
        .any(|example| example.family.is_none())
    {
        return Err(TrainError::NoPeople);
    }
    check_enough("pointer movement", &moving)?;
    check_enough("typing", &typing)?;
    let mut comparisons = pointer::fit(&moving, lessons.seed, &mut parameters, progress)?;
    comparisons.push(typing::fit(
        &typing,
        lessons.seed,
        &mut parameters,
        progress,
    )?);
    progress.stage("weighing the rules", 1);
    parameters.weights = weights::fit(lessons.whole(), &Model::new(parameters.clone())?);
    progress.advance();
    Ok(Fitted {
        model: Model::new(parameters)?,
        comparisons,
    })
}

/// `model` as it would be had it never seen one corpus or one bot family. Only the parts that saw
/// it are fitted again.
pub fn refit_without(
    model: &Model,
    lessons: &Lessons,
    name: &str,
    progress: &dyn Progress,
) -> Result<Model, TrainError> {
    let mut parameters = model.parameters().clone();
    let (moving, typing) = (lessons.moving(Some(name)), lessons.typing(Some(name)));
    if moving.len() < lessons.moving(None).len() {
        check_enough("pointer movement", &moving)?;
        pointer::fit(&moving, lessons.seed, &mut parameters, progress)?;
    }
    if typing.len() < lessons.typing(None).len() {
        check_enough("typing", &typing)?;
        typing::fit(&typing, lessons.seed, &mut parameters, progress)?;
    }
    Ok(Model::new(parameters)?)
}

fn check_enough(part: &'static str, examples: &[&Example]) -> Result<(), TrainError> {
    let human = || examples.iter().filter(|example| example.family.is_none());
    let people = kinesic_detect::visit::distinct(human().map(|example| &example.person));
    match human().count() {
        examples if people < MIN_PEOPLE || examples < MIN_EXAMPLES => Err(TrainError::TooLittle {
            part,
            people,
            examples,
        }),
        _ => Ok(()),
    }
}
