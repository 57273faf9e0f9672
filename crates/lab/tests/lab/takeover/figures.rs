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
fn every_fitted_feature_has_a_weight_in_the_shipped_population() {
    let fitted = Feature::ALL.iter().filter(|feature| feature.is_fitted());
    assert!(fitted.eq(POPULATION.worths.keys()));
    assert_eq!(Accounts::to_fit([].into_iter()).fit(), Err(TooFewPeople));
}

fn held_out(corpus: Corpus, task: Task) -> Scores {
    let traces = corpus.traces(&crate::corpus::root().join(corpus.name()));
    let accounts = Accounts::held_out(traces.filter_map(|it| Recording::new(it.unwrap())));
    let mut figures = accounts.evaluate(&POPULATION).into_iter();
    figures.find(|it| it.task == task).unwrap().pooled
}

#[test]
#[ignore = "needs the public recordings in KINESIC_CORPUS"]
fn fifteen_seconds_of_pointer_tell_a_recorded_owner_from_others() {
    assert!(held_out(Corpus::Sapimouse, Task::Pointer).area_under_curve() >= 0.94);
}

#[test]
#[ignore = "needs the public recordings in KINESIC_CORPUS"]
fn five_recorded_fills_tell_an_owner_from_others_at_the_documented_rates() {
    let scores = held_out(Corpus::Kmt, Task::Form);
    let (rate, (owners, impostors)) = (scores.equal_error_rate(), scores.stepped_up());
    assert!(rate < 0.093, "equal error rate {rate}");
    assert!(owners <= 0.062, "owners stepped up {owners}");
    assert!(impostors >= 0.83, "impostors stepped up {impostors}");
}
