use std::path::PathBuf;

use kinesic_lab::import::Corpus;
use kinesic_lab::recordings::Recording;
use kinesic_lab::takeover::{Accounts, Scores, Task, TooFewPeople};

use super::*;

#[test]
fn error_rates_match_small_worked_cases() {
    let rates = |owners: &[f64], impostors: &[f64]| {
        let mut scores = Scores::default();
        owners.iter().for_each(|it| scores.add(false, *it));
        impostors.iter().for_each(|it| scores.add(true, *it));
        (
            scores.equal_error_rate(),
            scores.area_under_curve(),
            scores.stepped_up(),
        )
    };
    assert_eq!(rates(&[0.1, 0.5], &[0.51, 0.9]), (0.0, 1.0, (0.0, 1.0)));
    assert_eq!(rates(&[0.3, 0.3], &[0.3]), (0.5, 0.5, (0.0, 0.0)));
    assert_eq!(rates(&[0.9], &[0.1]), (1.0, 0.0, (1.0, 0.0)));
    let overlapping = rates(&[0.1, 0.2, 0.3, 0.7], &[0.4, 0.8, 0.8, 0.9]);
    assert_eq!(overlapping, (0.25, 0.9375, (0.25, 0.75)));
}

#[test]
fn every_fitted_feature_has_a_worth_in_the_shipped_population() {
    let fitted = Feature::ALL.iter().filter(|feature| feature.is_fitted());
    assert!(fitted.eq(POPULATION.worths.keys()));
    assert_eq!(Accounts::to_fit([].into_iter()).fit(), Err(TooFewPeople));
}

fn held_out(corpus: Corpus, task: Task) -> Option<Scores> {
    let Some(root) = std::env::var_os("KINESIC_CORPUS").map(PathBuf::from) else {
        eprintln!("skipped the public recordings: KINESIC_CORPUS is not set");
        return None;
    };
    let traces = corpus.traces(&root.join(corpus.name()));
    let accounts = Accounts::held_out(traces.filter_map(|it| Recording::new(it.unwrap())));
    let mut figures = accounts.evaluate(&POPULATION).into_iter();
    Some(figures.find(|it| it.task == task).unwrap().pooled)
}

#[test]
fn fifteen_seconds_of_pointer_tell_a_recorded_owner_from_others() {
    if let Some(scores) = held_out(Corpus::Sapimouse, Task::Pointer) {
        assert!(scores.area_under_curve() >= 0.94);
    }
}

#[test]
#[ignore = "not met on the people who are held out: see docs/detection.md"]
fn five_recorded_fills_tell_an_owner_from_others() {
    if let Some(scores) = held_out(Corpus::Kmt, Task::Form) {
        assert!(scores.equal_error_rate() <= 0.04 && scores.stepped_up().0 < 0.05);
    }
}
