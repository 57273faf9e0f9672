use kinesic_detect::{Facts, judge};
use kinesic_lab::eval::{Cohorts, Section, evaluate, report};
use kinesic_lab::gym::Family;
use kinesic_lab::recordings::Recording;
use kinesic_lab::replay::extract;
use kinesic_lab::trace::{Label, Trace};
use kinesic_lab::train::{TrainError, TrainingSet, fit};

use crate::fixtures::{MODEL, person_like};

/// Stand-ins, labelled as people so that there is something to fit.
fn people(count: usize) -> impl Iterator<Item = Recording> {
    (0..count).filter_map(|index| {
        Recording::new(Trace {
            label: Some(Label::Human),
            person: Some(format!("p{}", index / 2)),
            ..person_like(index)
        })
    })
}

#[test]
fn a_seed_gives_one_model_and_it_tells_the_classes_apart() {
    let train = || fit(&TrainingSet::gather(people(60), 1), &()).unwrap().model;
    let model = train();
    assert_eq!(model.version(), train().version());
    let stops = |trace: Trace| {
        judge(&extract(&trace), &Facts::default(), &model)
            .decision
            .stops()
    };
    assert!(
        (100..120)
            .filter(|index| stops(person_like(*index)))
            .count()
            <= 1
    );
    let bots =
        (0..20).filter(|index| stops(Family::from_name("bezier").unwrap().generate(9, *index)));
    assert!(bots.count() >= 18);
}

#[test]
fn training_on_bots_alone_says_that_people_are_missing() {
    let bots = (0..10).filter_map(|index| Recording::new(Family::Even.generate(1, index)));
    assert!(matches!(
        fit(&TrainingSet::gather(bots, 1), &()),
        Err(TrainError::NoPeople)
    ));
}

#[test]
fn training_on_too_few_people_says_how_many_it_takes() {
    let error = fit(&TrainingSet::gather(people(8), 1), &())
        .err()
        .unwrap()
        .to_string();
    assert!(
        error.contains("too little pointer movement") && error.contains("at least 200 from 12"),
        "{error}"
    );
}

#[test]
fn a_person_is_wholly_fitted_or_wholly_held_out_and_restricted_corpora_are_never_fitted() {
    let fold = |person: String, id: usize| {
        let trace = Trace {
            id: id.to_string().into(),
            label: Some(Label::Human),
            person: Some(person),
            ..Trace::default()
        };
        Recording::new(trace).unwrap().fold
    };
    assert!(
        (0..100).all(|person| fold(format!("kmt/{person}"), 1) == fold(format!("kmt/{person}"), 2))
    );
    assert!(
        (15..35).contains(
            &(0..100)
                .filter(|person| fold(format!("kmt/{person}"), 1).is_none())
                .count()
        )
    );
    assert!((0..100).all(|person| {
        fold(format!("aalto/{person}"), 1)
            .or(fold(format!("cmu/{person}"), 1))
            .is_none()
    }));
}

#[test]
fn the_report_has_charts_and_keeps_names_as_text() {
    let name = "<script>alert(1)</script>";
    let bots = (0..12).filter_map(|index| {
        Recording::new(Trace {
            person: Some(name.into()),
            ..Family::Even.generate(1, index)
        })
    });
    let tallies = evaluate(&Cohorts::gather(people(24).chain(bots), 2, 1), &MODEL, &());
    assert!(
        tallies
            .iter()
            .any(|tally| tally.section == Section::CapturedBots && tally.name == name)
    );
    let html = report::render(&tallies, &MODEL);
    assert_eq!(html.matches("<svg").count(), 8);
    assert!(html.contains("&lt;script&gt;") && !html.contains("<script"));
}

#[test]
fn an_interval_widens_when_the_stops_all_fall_on_one_person() {
    let mut tally = evaluate(&Cohorts::gather(std::iter::empty(), 1, 1), &MODEL, &()).remove(0);
    let outcome = tally.outcomes[0].clone();
    let mut interval = |person: fn(usize) -> usize| {
        tally.outcomes = (0..100)
            .map(|index| kinesic_lab::eval::Outcome {
                person: person(index).to_string(),
                risk: index as u8,
                ..outcome.clone()
            })
            .collect();
        tally.share(|outcome| outcome.risk < 10)
    };
    let (apart, together) = (interval(|index| index), interval(|index| index / 10));
    assert!(
        (apart.low - 0.0552).abs() < 0.001 && (apart.high - 0.1744).abs() < 0.001,
        "{apart:?}"
    );
    assert!((together.high - 0.4042).abs() < 0.001, "{together:?}");
}
