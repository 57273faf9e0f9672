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

#[test]
fn recorded_people_who_were_held_out_are_told_from_their_impostors() {
    let Some(root) = std::env::var_os("KINESIC_CORPUS").map(PathBuf::from) else {
        eprintln!("skipped the public recordings: KINESIC_CORPUS is not set");
        return;
    };
    let traces = [Corpus::Kmt, Corpus::Sapimouse].map(|it| it.traces(&root.join(it.name())));
    let recordings = traces
        .into_iter()
        .flatten()
        .filter_map(|it| Recording::new(it.unwrap()));
    let figures = Accounts::held_out(recordings).evaluate(&POPULATION);
    let of = |task| &figures.iter().find(|it| it.task == task).unwrap().pooled;
    assert!(of(Task::Form).equal_error_rate() <= 0.04 && of(Task::Form).stepped_up().0 < 0.05);
    assert!(of(Task::Pointer).area_under_curve() >= 0.94);
}
