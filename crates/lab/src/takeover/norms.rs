//! Each feature's mean, and its variance between people and within one.

use std::collections::BTreeMap;

use kinesic_detect::baseline::{Feature, Norm, Sample};
use kinesic_detect::stats::{deviation, mean};

use super::{Account, Task};

/// The other tasks would count the same visits again.
pub const WHOLE: [Task; 4] = [Task::Form, Task::FormSecretOnly, Task::Pointer, Task::Prose];
pub const MIN_PEOPLE: usize = 5;
pub const MIN_VISITS: usize = 3;
/// A heavy-tailed distribution's scale is less than its variance.
const CORE_SHARE: f32 = 0.7;
const MIN_VARIANCE: f32 = 1e-5;

pub fn of_features(accounts: &[&Account]) -> BTreeMap<Feature, Norm> {
    let accounts = accounts.iter().filter(|it| WHOLE.contains(&it.task));
    let norm = |feature: &Feature| {
        let people = accounts.clone().map(|account| {
            let samples = account.repeats().flat_map(|visit| visit.samples());
            (samples.filter_map(|(of, sample)| (of == *feature).then_some(sample))).collect()
        });
        Some((*feature, of_people(people)?))
    };
    let fitted = Feature::ALL.iter().filter(|feature| feature.is_fitted());
    fitted.filter_map(norm).collect()
}

/// From each person's samples.
pub fn of_people(people: impl Iterator<Item = Vec<Sample>>) -> Option<Norm> {
    let (mut levels, mut squares) = (Vec::new(), Vec::new());
    for samples in people.filter(|samples| samples.len() >= MIN_VISITS) {
        let count = samples.len() as f32;
        let level = samples.iter().map(|sample| sample.value).sum::<f32>() / count;
        let square = |it: &Sample| (it.value - level).powi(2) * it.precision();
        squares.extend(samples.iter().map(|it| square(it) * count / (count - 1.0)));
        levels.push(level);
    }
    Some(Norm {
        mean: mean(&levels).filter(|_| levels.len() >= MIN_PEOPLE)?,
        between: deviation(&levels)?.powi(2) + MIN_VARIANCE,
        within: CORE_SHARE * mean(&squares)? + MIN_VARIANCE,
    })
}
