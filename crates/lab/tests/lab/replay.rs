use kinesic_lab::replay::{ReplayError, extract, records};
use kinesic_lab::trace::{EventType, Trace, TraceEvent};
use kinesic_wire::Record;
use kinesic_wire::record::{Environment, FieldId};
use serde_json::{Value, json};

fn trace(events: Value) -> Trace {
    Trace::from_line(&json!({"id": 1, "events": events}).to_string()).unwrap()
}

/// From time 1000, rounds of a sweep of the pointer and a key.
fn busy(rounds: u16) -> Trace {
    let events = (0..rounds).flat_map(|round| {
        let t = 1_000.0 + f64::from(round) * 4_000.0;
        let moves = (0..20_u16).map(move |n| TraceEvent {
            x: Some(f32::from(n * 9)),
            y: Some(f32::from(n * n + round)),
            ..TraceEvent::new(t + f64::from(n) * 30.0, EventType::PointerMove)
        });
        moves.chain([TraceEvent::new(t + 900.0, EventType::KeyDown)])
    });
    Trace {
        events: events.collect(),
        ..Trace::default()
    }
}

#[test]
fn the_fast_route_equals_the_signed_one_even_past_a_visits_limits() {
    for (rounds, complete) in [(0, true), (1, true), (40, true), (400, false)] {
        let visit = records(&busy(rounds)).unwrap();
        assert_eq!(visit.complete, complete);
        assert_eq!(visit.records.len() == 2 * usize::from(rounds), complete);
        assert_eq!(extract(&busy(rounds)), visit);
    }
}

#[test]
fn unsorted_events_are_sorted() {
    let mut reversed = busy(3);
    reversed.events.reverse();
    assert_eq!(records(&reversed), records(&busy(3)));
}

#[test]
fn epoch_and_negative_times_are_shifted() {
    for offset in [1.8e12, -5e6] {
        let mut shifted = busy(3);
        shifted
            .events
            .iter_mut()
            .for_each(|event| event.t += offset);
        assert_eq!(records(&shifted), records(&busy(3)));
    }
}

#[test]
fn times_that_no_shift_can_mend_are_refused() {
    for (t, error) in [
        (1.8e12, ReplayError::TooLong),
        (f64::NAN, ReplayError::TimeNotFinite),
    ] {
        let mut trace = busy(1);
        trace.events[3].t = t;
        assert_eq!(records(&trace), Err(error));
    }
}

#[test]
fn a_visit_ends_at_its_last_submit() {
    let visit = records(&trace(json!([
        {"t": 100, "type": "submit"},
        {"t": 900, "type": "visibilitychange", "visibilityState": "hidden"},
        {"t": 2000, "type": "submit", "filled": 2},
        {"t": 5000, "type": "click"},
    ])))
    .unwrap();
    let [Record::Visibility(change), Record::Submit(submit)] = &visit.records[..] else {
        panic!("{visit:?}")
    };
    assert_eq!(
        (change.hidden, submit.at_ms, submit.filled, visit.made_ms),
        (true, 2_000, Some(2), 2_000)
    );
}

#[test]
fn a_field_type_decides_secrecy_for_good_and_whether_it_is_a_field() {
    let visit = extract(&trace(json!([
        {"t": 1, "type": "input", "field": "terms", "fieldType": "checkbox"},
        {"t": 2, "type": "input", "field": "terms"},
        {"t": 3, "type": "focusin", "field": "pw", "fieldType": "password"},
        {"t": 4, "type": "keydown", "field": "pw", "fieldType": "text", "key": "a"},
        {"t": 5, "type": "input", "field": "pw"},
    ])));
    let [Record::Fill(fill)] = &visit.records[..] else {
        panic!("{visit:?}")
    };
    assert_eq!((fill.field, fill.secret), (FieldId(0), true));
}

#[test]
fn an_overlong_user_agent_is_cut_and_not_refused() {
    let environment = |chars| Environment {
        user_agent: Some("€".repeat(chars)),
        ..Environment::default()
    };
    let visit = records(&Trace {
        environment: Some(environment(200)),
        ..Trace::default()
    });
    assert_eq!(
        visit.unwrap().records,
        [Record::Environment(Box::new(environment(85)))]
    );
}
