//! Boosts one of a model's classifiers further, on a site's visits.
//!
//! The loss is a squared hinge on the evidence: a visit that is already judged well asks for no
//! change, and so holds its neighbourhood in place.

use kinesic_detect::Model;
use kinesic_detect::combine::STOP;
use kinesic_detect::dynamics::movement::{self, Movement};
use kinesic_detect::dynamics::typing::{self, Rhythm};
use kinesic_detect::dynamics::{Modality, measure};
use kinesic_detect::model::{Node, Parameters, Trees};
use kinesic_detect::visit::Typing;
use kinesic_wire::VisitRecords;
use rayon::prelude::*;

use super::Labelled;
use crate::gym::Family;
use crate::recordings::FOLDS;
use crate::replay::extract;
use crate::train::{TrainError, boosted};

pub const MODALITIES: [Modality; 2] = [Modality::Pointer, Modality::Typing];

/// Enough to stop a visit whose other part looks human.
const FRAUD_EVIDENCE: f32 = 2.0 * STOP;
const PERSON_EVIDENCE: f32 = -STOP;
/// Where fraud looks just like people, the loss is then least at evidence that speaks for a person.
const PERSON_COST: f64 = 5.0;
const MAX_TREES: usize = 60;
/// On visits that the trees did not see. A smaller gain may be chance.
const MAX_LOSS_RATIO: f64 = 0.7;
/// The two parts add up, so this much in each would stop a person.
const ENDANGERED: f32 = STOP / 2.0;
const REHEARSED_PER_FAMILY: usize = 8;

pub struct CorrectionData {
    part: Modality,
    /// Each with its visit's place in time.
    rows: Vec<(usize, Row)>,
    /// The gym's bots, which ask to be judged as they were.
    rehearsed: Vec<Row>,
}

#[derive(Clone)]
struct Row {
    inputs: Vec<f32>,
    is_fraud: bool,
    /// From log-odds to evidence.
    scale: f32,
    evidence: f32,
    target: f32,
    weight: f64,
}

impl CorrectionData {
    pub fn new(part: Modality, model: &Model, visits: &[Labelled], seed: u64) -> Self {
        let row = |(place, visit): (usize, &Labelled)| {
            Some((
                place,
                Row::new(part, model, &visit.records, visit.is_fraud)?,
            ))
        };
        let rehearse = |family: Family| {
            (0..REHEARSED_PER_FAMILY).filter_map(move |index| {
                let row = Row::new(part, model, &extract(&family.generate(seed, index)), true)?;
                let target = row.target.min(row.evidence);
                (target > 0.0).then_some(Row { target, ..row })
            })
        };
        Self {
            part,
            rows: visits.par_iter().enumerate().filter_map(row).collect(),
            rehearsed: Family::bots()
                .into_par_iter()
                .flat_map_iter(rehearse)
                .collect(),
        }
    }

    /// From the first `count` visits. Changes nothing unless trials do clearly better on the visits
    /// that each did not see.
    pub fn apply(&self, count: usize, parameters: &mut Parameters) -> Result<(), TrainError> {
        let known = self.rows.iter().filter(|(place, _)| *place < count);
        let (fraud, people): (Vec<_>, Vec<_>) = known
            .map(|(_, row)| row.clone())
            .partition(|row| row.is_fraud);
        if people.len() < FOLDS {
            return Ok(());
        }
        let cost = PERSON_COST * (fraud.len() as f64 / people.len() as f64).max(1.0);
        let people = Vec::from_iter(people.into_iter().map(|row| Row {
            weight: cost,
            ..row
        }));
        let trial = |fold| {
            let (mut seen, mut unseen) = (Vec::new(), Vec::new());
            for class in [&fraud, &people] {
                for (at, row) in class.iter().enumerate() {
                    let is_seen = at * FOLDS / class.len() != fold;
                    (if is_seen { &mut seen } else { &mut unseen }).push(row.clone());
                }
            }
            Ok((self.boost(seen, MAX_TREES)?, unseen))
        };
        let trials = (0..FOLDS).into_par_iter().map(trial);
        let trees = worthwhile(trials.collect::<Result<_, TrainError>>()?);
        if trees > 0 {
            let classifier = match self.part {
                Modality::Pointer => &mut parameters.movement,
                Modality::Typing => &mut parameters.typing,
            };
            classifier.add_trees(self.boost([fraud, people].concat(), trees)?);
        }
        Ok(())
    }

    fn boost(&self, mut rows: Vec<Row>, count: usize) -> Result<Vec<Vec<Node>>, TrainError> {
        rows.extend_from_slice(&self.rehearsed);
        let weights = Vec::from_iter(rows.iter().map(|row| row.weight));
        let mut trees = Vec::new();
        for round in 0..count {
            let inputs = Vec::from_iter(rows.iter().map(|row| row.inputs.as_slice()));
            let lacking = rows.iter().map(|row| f64::from(row.lack() / row.scale));
            let tree = boosted::step(&inputs, &Vec::from_iter(lacking), &weights, round as u64)?;
            advance(&mut rows, &tree);
            trees.push(tree);
        }
        Ok(trees)
    }
}

impl Row {
    fn new(part: Modality, model: &Model, visit: &VisitRecords, is_fraud: bool) -> Option<Self> {
        let parameters = model.parameters();
        let (inputs, classifier, scale) = match part {
            Modality::Pointer => {
                // A finger is never accused, so nothing is gained by learning a bot's.
                let movement = Movement::new(&visit.records, parameters)
                    .filter(|movement| !(is_fraud && movement.by_touch))?;
                let inputs = measure(movement::INPUTS, &movement);
                (inputs, &parameters.movement, parameters.movement_scale)
            }
            Modality::Typing => {
                let rhythm = Rhythm::new(&Typing::new(&visit.records))?;
                let scale = match rhythm.summary.hold {
                    Some(_) => parameters.typing_scale,
                    None => parameters.holdless_typing_scale,
                };
                (measure(typing::INPUTS, &rhythm), &parameters.typing, scale)
            }
        };
        (scale > 0.0).then(|| Self {
            evidence: scale * classifier.log_odds(&inputs),
            inputs,
            is_fraud,
            scale,
            target: if is_fraud {
                FRAUD_EVIDENCE
            } else {
                PERSON_EVIDENCE
            },
            weight: 1.0,
        })
    }

    /// The evidence to add. It is bounded, so that a wrong label has a bounded pull.
    fn lack(&self) -> f32 {
        let most = FRAUD_EVIDENCE - PERSON_EVIDENCE;
        match self.is_fraud {
            true => (self.target - self.evidence).clamp(0.0, most),
            false => (self.target - self.evidence).clamp(-most, 0.0),
        }
    }
}

/// Trees, and the rows that they did not see.
type Trial = (Vec<Vec<Node>>, Vec<Row>);

/// How many trees to fit: as many as do best on unseen rows, and endanger no more of their people.
fn worthwhile(mut trials: Vec<Trial>) -> usize {
    let judge = |trials: &[Trial]| {
        let rows = trials.iter().flat_map(|(_, unseen)| unseen);
        let losses = rows
            .clone()
            .map(|it| it.weight * f64::from(it.lack()).powi(2));
        let endangered = rows.filter(|it| !it.is_fraud && it.evidence >= ENDANGERED);
        (losses.sum::<f64>(), endangered.count())
    };
    let (loss, endangered_before) = judge(&trials);
    let (mut best, mut least) = (0, MAX_LOSS_RATIO * loss);
    for round in 0..MAX_TREES {
        for (trees, unseen) in &mut trials {
            advance(unseen, trees.get(round).map_or(&[], Vec::as_slice));
        }
        let (loss, endangered) = judge(&trials);
        if loss < least && endangered <= endangered_before {
            (best, least) = (round + 1, loss);
        }
    }
    best
}

fn advance(rows: &mut [Row], tree: &[Node]) {
    let tree = Trees::new(0.0, vec![tree.to_vec()]);
    for row in rows {
        row.evidence += row.scale * tree.score(&row.inputs);
    }
}
