use kinesic_lab::gym::typist::Pace;
use kinesic_lab::gym::{Family, lookalikes};
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_wire::Record;
use kinesic_wire::record::{FieldId, Method, Referrer};

use super::{Case, Scene, apart, shared};
use crate::fixtures::lookalike;

pub const CASES: &[Case] = &[
    shared("input_script", |scene| filled(scene, Method::Script, 5)),
    apart("input_script_typed", typed_by_script, |scene| {
        scene.visit = extract(&lookalike("keyboard drawn by the page", 0));
    }),
    apart(
        "form_driven",
        |scene| driven(scene, 1),
        |scene| driven(scene, 4),
    ),
    shared("input_no_event", |scene| {
        scene.submit(|_, submit| submit.filled = Some(submit.touched + 2))
    }),
    shared("input_no_keys", |scene| {
        filled(scene, Method::Inserted, 3_000)
    }),
    shared("input_pasted", |scene| filled(scene, Method::Pasted, 4_000)),
    apart(
        "input_rapid_pastes",
        |scene| filled(scene, Method::Pasted, 300),
        |scene| filled(scene, Method::Pasted, 2_500),
    ),
    shared("form_too_quick", |scene| {
        let first_stroke = scene
            .visit
            .records
            .iter()
            .position(|record| matches!(record, Record::Stroke(_)));
        let stroke = scene.visit.records[first_stroke.unwrap()].clone();
        let (_, end_ms) = stroke.span_ms().unwrap();
        scene
            .visit
            .records
            .retain(|record| matches!(record, Record::Submit(_)));
        scene.visit.records.push(stroke);
        scene.submit(|_, submit| (submit.at_ms, submit.filled) = (end_ms + 100, Some(0)));
    }),
    apart(
        "form_fields_at_once",
        |scene| filled(scene, Method::Inserted, 30),
        |scene| filled(scene, Method::Autofill, 0),
    ),
    apart(
        "form_fields_at_once",
        |scene| filled(scene, Method::Typed, 60),
        |scene| filled(scene, Method::Inserted, 0),
    ),
    apart(
        "form_neither_part_human",
        |scene| scene.visit = extract(&Family::Typing(Pace::Uniform).generate(7, 0)),
        |scene| {
            let mut shaky = crate::fixtures::person_like(0);
            lookalikes::tremor(&mut shaky.events, &mut SeededRng::new(7, "shaky"));
            scene.visit = extract(&shaky);
        },
    ),
    shared("form_unprompted_focus", |scene| {
        scene.focuses(|_, focus| focus.prompted = false)
    }),
    shared("form_no_pointer", |scene| {
        scene.browser(|_| {});
        scene
            .visit
            .records
            .retain(|record| !matches!(record, Record::Stroke(_) | Record::Click(_)));
    }),
    shared("form_direct_arrival", |scene| {
        scene.browser(|browser| browser.referrer = Some(Referrer::None))
    }),
];

fn typed_by_script(scene: &mut Scene) {
    scene.runs(|_, run| run.untrusted = run.keys.len() as u8);
    (scene.visit.records).retain(|record| !matches!(record, Record::SecretKeys(_)));
}

/// Jumps and instant clicks, and keys that are not held, at a fraction of a quick typist's pace.
fn driven(scene: &mut Scene, slowness: u16) {
    super::pointer::jump_and_press(scene, 50);
    scene.keys(|key| (key.gap_ms, key.hold_ms) = (key.gap_ms / 2 * slowness, Some(10)));
}

/// Four fields by one method, `apart_ms` apart.
fn filled(scene: &mut Scene, method: Method, apart_ms: u32) {
    let mut fill = None;
    scene.fills(|_, found| fill = fill.take().or(Some(*found)));
    scene
        .visit
        .records
        .retain(|record| !matches!(record, Record::Fill(_)));
    for field in 0..4 {
        let mut fill = fill.unwrap();
        (fill.field, fill.method, fill.duration_ms, fill.inputs) = (FieldId(field), method, 0, 1);
        fill.start_ms += u32::from(field) * apart_ms;
        scene.visit.records.push(Record::Fill(fill));
    }
}
