//! A little real input excuses a login's auto-type or a password manager, but not a script.

use kinesic_detect::Verdict;
use kinesic_lab::recordings::of_events;
use kinesic_lab::trace::{EventType, TraceEvent};

use crate::fixtures::{gives, person_like, verdict};

type Field = (&'static str, &'static str);

const NAME: Field = ("name", "text");
const EMAIL: Field = ("email", "email");
const PASSWORD: Field = ("password", "password");
const CODE: Field = ("code", "one-time-code");
const START_MS: f64 = 10_000.0;

#[test]
fn one_stroke_does_not_excuse_machine_typing_beyond_a_login() {
    for fields in [&[NAME, EMAIL][..], &[NAME, EMAIL, PASSWORD]] {
        let verdict = after_one_stroke(typed(fields, 12.0, true));
        assert!(
            verdict.decision.stops() && gives(&verdict, "typing_too_fast"),
            "{verdict:?}"
        );
    }
}

#[test]
fn auto_type_into_a_login_and_a_security_key_pass_with_one_stroke() {
    for fields in [
        &[EMAIL, PASSWORD][..],
        &[EMAIL, PASSWORD, CODE],
        &[NAME],
        &[CODE],
    ] {
        let verdict = after_one_stroke(typed(fields, 12.0, true));
        assert!(!verdict.decision.stops(), "{fields:?}: {verdict:?}");
    }
}

#[test]
fn a_stray_click_does_not_excuse_a_script_that_types_out_a_form() {
    for gap_ms in [0.1, 50.0, 200.0] {
        let verdict = after_one_stroke(typed(&[NAME, EMAIL, PASSWORD], gap_ms, false));
        assert!(
            verdict.decision.stops() && gives(&verdict, "input_script_typed"),
            "{verdict:?}"
        );
    }
}

#[test]
fn a_manager_may_type_out_a_login_or_any_form_that_it_marks() {
    let mut marked = typed(&[NAME, EMAIL, PASSWORD], 1.0, false);
    marked
        .iter_mut()
        .for_each(|event| event.managed = Some(true));
    for events in [typed(&[EMAIL, PASSWORD], 1.0, false), marked] {
        let verdict = after_one_stroke(events);
        assert!(!verdict.decision.stops(), "{verdict:?}");
    }
}

#[test]
fn a_stray_click_does_not_excuse_a_scripts_strokes() {
    let step = |index: u16| TraceEvent {
        is_trusted: Some(false),
        x: Some(f32::from(index) * 9.0),
        y: Some(f32::from(index) * 4.0),
        ..TraceEvent::new(
            START_MS + f64::from(index * 16 + index / 20 * 800),
            EventType::PointerMove,
        )
    };
    let verdict = after_one_stroke((0..60).map(step).collect());
    assert!(
        verdict.decision.stops() && gives(&verdict, "pointer_scripted"),
        "{verdict:?}"
    );
}

#[test]
fn one_stroke_earns_less_credit_than_a_whole_visits_movement() {
    let credit = |verdict: Verdict| -verdict.families[&kinesic_detect::Family::Pointer].evidence;
    let (one, all) = (
        credit(after_one_stroke(Vec::new())),
        credit(verdict(&person_like(0))),
    );
    assert!(one <= 0.5 && all > 1.0, "{one}, {all}");
}

/// A person's first stroke and click, and then `events`.
fn after_one_stroke(events: Vec<TraceEvent>) -> Verdict {
    let mut all = person_like(0).events;
    let released = all
        .iter()
        .position(|event| event.kind == EventType::PointerUp);
    all.truncate(released.unwrap() + 1);
    all.retain(|event| event.x.is_some());
    all.extend(events);
    verdict(&of_events(all))
}

/// Twelve letters in each field, which are four seconds apart.
fn typed(fields: &[Field], gap_ms: f64, is_trusted: bool) -> Vec<TraceEvent> {
    let mut events = Vec::new();
    for ((name, field_type), place) in fields.iter().zip(0_u8..) {
        for (letter, index) in "samplevisito".chars().zip(0_u8..) {
            let t = START_MS + 4_000.0 * f64::from(place) + gap_ms * f64::from(index);
            let steps = [
                (EventType::KeyDown, 0.0),
                (EventType::Input, 0.1),
                (EventType::KeyUp, 0.5),
            ];
            events.extend(steps.map(|(kind, share)| TraceEvent {
                is_trusted: Some(is_trusted),
                key: Some(letter.into()),
                input_type: Some("insertText".into()),
                chars: Some(1),
                field: Some((*name).into()),
                field_type: Some((*field_type).into()),
                ..TraceEvent::new(t + share * gap_ms, kind)
            }));
        }
    }
    events
}
