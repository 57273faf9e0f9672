//! Fits a model. The same recordings and seed give the same file.

pub mod adapt;
mod boosted;
mod isolation;
mod logistic;
mod pointer;
mod table;
mod training_set;
mod typing;
mod weights;

pub use crate::compat::train::*;
pub use table::Comparison;
pub use training_set::TrainingSet;

use kinesic_detect::model::Parameters;
use kinesic_detect::{Model, ModelError};

use self::training_set::Example;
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

pub fn fit(training_set: &TrainingSet, progress: &dyn Progress) -> Result<Fitted, TrainError> {
    let mut parameters = Parameters::default();
    let (moving, typing) = (training_set.moving(None), training_set.typing(None));
    if !moving
        .iter()
        .chain(&typing)
        .any(|example| example.family.is_none())
    {
        return Err(TrainError::NoPeople);
    }
    check_enough("pointer movement", &moving)?;
    check_enough("typing", &typing)?;
    let mut comparisons = pointer::fit(&moving, training_set.seed, &mut parameters, progress)?;
    comparisons.push(typing::fit(
        &typing,
        training_set.seed,
        &mut parameters,
        progress,
    )?);
    progress.stage("weighing the rules", 1);
    parameters.weights = weights::fit(training_set.whole(), &Model::new(parameters.clone())?);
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
    training_set: &TrainingSet,
    name: &str,
    progress: &dyn Progress,
) -> Result<Model, TrainError> {
    let mut parameters = model.parameters().clone();
    let (moving, typing) = (
        training_set.moving(Some(name)),
        training_set.typing(Some(name)),
    );
    if moving.len() < training_set.moving(None).len() {
        check_enough("pointer movement", &moving)?;
        pointer::fit(&moving, training_set.seed, &mut parameters, progress)?;
    }
    if typing.len() < training_set.typing(None).len() {
        check_enough("typing", &typing)?;
        typing::fit(&typing, training_set.seed, &mut parameters, progress)?;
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
