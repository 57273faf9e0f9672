//! Whoever skips the browser can send any record that decodes.

use kinesic_detect::copies::Sketch;
use kinesic_detect::model::{Classifier, Term};
use kinesic_detect::{Facts, Model, ModelError};
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_wire::VisitRecords;

use crate::fixtures::{MODEL, person_like, verdict_on};

#[test]
fn no_record_makes_a_verdict_panic_or_lose_its_meaning() {
    let rng = &mut SeededRng::new(7, "hostile");
    let mut trace = person_like(0);
    trace.environment = Some(Default::default());
    let honest = serde_json::to_value(extract(&trace)).unwrap();
    for _ in 0..1_500 {
        let mut value = honest.clone();
        let chance = rng.scale(0.002, 0.9);
        scramble(&mut value, "", chance, rng);
        let visit: VisitRecords = serde_json::from_value(value).unwrap();
        let facts = Facts {
            earlier_tokens_ms: vec![0, u32::MAX],
            ..Facts::default()
        };
        let verdict = verdict_on(&visit, &facts);
        assert!(
            verdict.risk <= 100
                && verdict
                    .families
                    .values()
                    .all(|family| family.evidence.is_finite()),
            "{verdict:?}"
        );
        std::hint::black_box(Sketch::of(&visit.records).map(|sketch| sketch.matches(&sketch)));
    }
}

/// Sets numbers to the ends of their types' ranges.
fn scramble(value: &mut serde_json::Value, name: &str, chance: f64, rng: &mut SeededRng) {
    use serde_json::Value;
    match value {
        Value::Object(fields) => fields
            .iter_mut()
            .for_each(|(name, value)| scramble(value, name, chance, rng)),
        Value::Array(items) => items
            .iter_mut()
            .for_each(|value| scramble(value, name, chance, rng)),
        Value::Number(_) if rng.chance(chance) => {
            let (low, high): (i64, i64) = match name {
                "start_ms" | "at_ms" | "made_ms" | "ticket_ms" => (0, u32::MAX.into()),
                "x" | "y" | "dx" | "dy" | "position" | "from_centre_px" => {
                    (i16::MIN.into(), i16::MAX.into())
                }
                _ if name.contains("_by_") => (i8::MIN.into(), i8::MAX.into()),
                _ if name.ends_with("_ms") || name.ends_with("_px") && name != "contact_px" => {
                    (0, u16::MAX.into())
                }
                "points" | "keys" | "repeats" | "inputs" | "chars" => (0, u16::MAX.into()),
                _ => (0, u8::MAX.into()),
            };
            *value = rng.pick([low, high, 0, 1]).into();
        }
        _ => {}
    }
}

#[test]
fn a_damaged_or_newer_model_file_is_refused_with_its_cause() {
    let good = MODEL.parameters().to_bytes();
    assert_eq!(Model::from_bytes(&good).unwrap().version(), MODEL.version());
    let refusal = |edit: fn(&mut Vec<u8>)| {
        let mut bytes = good.clone();
        edit(&mut bytes);
        Model::from_bytes(&bytes).unwrap_err()
    };
    assert_eq!(refusal(Vec::clear), ModelError::NotAModel);
    assert_eq!(
        refusal(|bytes| bytes[14] = 3),
        ModelError::UnknownVersion(3)
    );
    assert_eq!(
        refusal(|bytes| bytes.truncate(18)),
        ModelError::Corrupt("it is cut short")
    );
    assert_eq!(
        refusal(|bytes| bytes[5_000] ^= 1),
        ModelError::Corrupt("its checksum does not match")
    );
}

#[test]
fn a_model_whose_tree_would_loop_is_refused() {
    let mut parameters = MODEL.parameters().clone();
    parameters.isolation.trees_mut()[0][0]
        .split
        .as_mut()
        .unwrap()
        .right = 0;
    assert_eq!(
        Model::new(parameters).unwrap_err(),
        ModelError::Corrupt("its parameters are out of range")
    );
}

#[test]
fn a_model_whose_sums_could_overflow_is_refused() {
    let loads = |bias, deviation, weight| {
        let mut parameters = MODEL.parameters().clone();
        let terms = vec![Term {
            mean: 0.0,
            deviation,
            weight,
        }];
        parameters.typing = Classifier::Logistic { bias, terms };
        Model::new(parameters).is_ok()
    };
    assert!(loads(1.0, 1.0, 1.0));
    assert!(!loads(f32::MAX, 1.0, 1.0));
    assert!(!loads(1.0, f32::INFINITY, 1.0));
    assert!(!loads(1.0, 1.0, f32::MIN));
}
