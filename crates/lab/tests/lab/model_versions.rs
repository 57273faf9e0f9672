//! Model files of earlier formats still load and judge.

use kinesic_detect::{Facts, Model, judge};
use kinesic_lab::gym::Family;
use kinesic_lab::gym::pointer::Curve;
use kinesic_lab::replay::extract;
use kinesic_lab::trace::Trace;

use crate::fixtures::{MODEL, gives, person_like};

/// The model of the first release.
const VERSION_1: &[u8] = include_bytes!("../fixtures/version-1.model");

#[test]
fn a_model_of_version_1_keeps_its_name_and_its_bytes() {
    let model = Model::from_bytes(VERSION_1).unwrap();
    assert_eq!(model.version(), "82c989f4f02484f5");
    assert!(model.parameters().to_bytes() == VERSION_1);
}

#[test]
fn a_model_of_version_1_still_tells_people_from_bots() {
    let model = Model::from_bytes(VERSION_1).unwrap();
    let verdict = |trace: Trace| judge(&extract(&trace), &Facts::default(), &model);
    for index in 0..5 {
        assert!(!verdict(person_like(index)).decision.stops());
        let bot = verdict(Family::Pointer(Curve::Wind).generate(7, index));
        assert!(
            bot.decision.stops() && gives(&bot, "pointer_dynamics"),
            "{bot:?}"
        );
    }
}

#[test]
fn a_model_that_reads_newer_inputs_is_marked_as_version_2() {
    assert!(
        MODEL
            .parameters()
            .to_bytes()
            .starts_with(b"kinesic model\n\x02")
    );
}
