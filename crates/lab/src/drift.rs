//! How far each of the model's inputs has moved between two samples of visits.

use std::collections::BTreeMap;

use kinesic_detect::Model;
use kinesic_detect::dynamics::movement::{self, Movement};
use kinesic_detect::dynamics::typing::{self, Rhythm};
use kinesic_detect::dynamics::{Input, measure};
use kinesic_detect::visit::Typing;
use kinesic_wire::VisitRecords;
use serde::{Deserialize, Serialize};

/// On each side, for a feature to be compared.
pub const MIN_VISITS: usize = 100;
const BINS: usize = 10;
/// Between samples of one population, PSI is about `(1/n + 1/m)` times a chi-squared variable with
/// at most 10 degrees of freedom. That passes this less than once in a million.
const CHI_SQUARED: f64 = 50.0;

/// Each feature's values. NaN stands for a missing one.
#[derive(Default)]
pub struct Sample(BTreeMap<(&'static str, &'static str), Vec<f32>>);

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Shift {
    pub feature: String,
    /// The population stability index.
    pub psi: f64,
    /// The Kullback-Leibler divergence of the recent from the reference, in nats.
    pub kl: f64,
    /// The PSI that chance could give with samples of these sizes.
    pub noise: f64,
}

impl Sample {
    pub fn of(visits: &[VisitRecords], model: &Model) -> Self {
        let mut sample = Self::default();
        for VisitRecords { records, .. } in visits {
            let movement = Movement::new(records, model.parameters());
            sample.add("pointer", movement::INPUTS, movement);
            sample.add("typing", typing::INPUTS, Rhythm::new(&Typing::new(records)));
        }
        sample
    }

    /// Fewer visits with a mouse moves one feature, and not all of the pointer's.
    fn add<T>(&mut self, part: &'static str, inputs: &[Input<T>], subject: Option<T>) {
        let mut push = |name, value| self.0.entry((part, name)).or_default().push(value);
        push("present", if subject.is_some() { 1.0 } else { f32::NAN });
        if let Some(subject) = subject {
            for (input, value) in inputs.iter().zip(measure(inputs, &subject)) {
                push(input.name, value);
            }
        }
    }

    /// Largest first.
    pub fn shifts_from(&self, reference: &Self) -> Vec<Shift> {
        let shifts = self.0.iter().filter_map(|(key @ (part, name), recent)| {
            Shift::new(format!("{part}.{name}"), reference.0.get(key)?, recent)
        });
        let mut shifts = Vec::from_iter(shifts);
        shifts.sort_by(|a, b| b.psi.total_cmp(&a.psi));
        shifts
    }
}

impl Shift {
    fn new(feature: String, reference: &[f32], recent: &[f32]) -> Option<Self> {
        if reference.len().min(recent.len()) < MIN_VISITS {
            return None;
        }
        let edges = edges(reference, recent);
        let pairs = Vec::from_iter(shares(recent, &edges).zip(shares(reference, &edges)));
        Some(Self {
            feature,
            psi: pairs.iter().map(|(p, q)| (p - q) * (p / q).ln()).sum(),
            kl: pairs.iter().map(|(p, q)| p * (p / q).ln()).sum(),
            noise: CHI_SQUARED * (1.0 / reference.len() as f64 + 1.0 / recent.len() as f64),
        })
    }

    pub fn exceeds(&self, threshold: f64) -> bool {
        self.psi >= threshold.max(self.noise)
    }
}

/// The deciles of both samples together, so that no bin is nearly empty by chance.
fn edges(reference: &[f32], recent: &[f32]) -> Vec<f32> {
    let mut values = [reference, recent].concat();
    values.retain(|value| !value.is_nan());
    values.sort_by(f32::total_cmp);
    let decile = |step| values.get(values.len() * step / BINS).copied();
    let mut edges = Vec::from_iter((1..BINS).filter_map(decile));
    edges.dedup();
    // A value that most visits share, such as 0, needs an edge above it too.
    if let [only] = edges[..] {
        edges.push(only.next_up());
    }
    edges
}

/// The last bin holds the missing values. Half a visit in each keeps the logarithms finite.
fn shares(values: &[f32], edges: &[f32]) -> impl Iterator<Item = f64> {
    let mut counts = vec![0.5; edges.len() + 2];
    for value in values {
        let bin = match value.is_nan() {
            true => edges.len() + 1,
            false => edges.partition_point(|edge| edge <= value),
        };
        if let Some(count) = counts.get_mut(bin) {
            *count += 1.0;
        }
    }
    let total: f64 = counts.iter().sum();
    counts.into_iter().map(move |count| count / total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rng::SeededRng;

    #[test]
    fn two_values_give_the_textbook_figures() {
        let sample = |ones| Vec::from_iter((0..100_000).map(|at| f32::from(at < ones)));
        let shift = Shift::new(String::new(), &sample(50_000), &sample(80_000)).unwrap();
        assert!((shift.psi - 0.4159).abs() < 1e-3, "{shift:?}");
        assert!((shift.kl - 0.1927).abs() < 1e-3, "{shift:?}");
    }

    #[test]
    fn chance_passes_no_threshold_and_a_shift_does() {
        let mut rng = SeededRng::new(1, "drift");
        let mut shift = |count, by| {
            let [reference, recent] = [0.0, by]
                .map(|mean| Vec::from_iter((0..count).map(|_| (mean + rng.normal(1.0)) as f32)));
            Shift::new(String::new(), &reference, &recent)
        };
        assert!((0..5000).all(|_| !shift(MIN_VISITS, 0.0).unwrap().exceeds(0.0)));
        assert!(shift(1000, 0.7).unwrap().exceeds(0.25));
        assert!(shift(MIN_VISITS - 1, 9.0).is_none());
    }
}
