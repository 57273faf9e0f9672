//! Fields that are filled by something other than fingers.

use crate::gym::keystrokes;
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

/// A field whose typing was removed: its name, and when that began.
pub type Cleared = (String, f64);

pub fn chrome_autofill(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let fields = clear(events, usize::MAX, rng);
    autofill(events, &fields, fields.first().map_or(0.0, |(_, t)| *t));
}

pub fn autofill(events: &mut Vec<TraceEvent>, fields: &[Cleared], t: f64) {
    for (field, _) in fields {
        events.push(in_field(field, t, EventType::KeyDown));
        events.push(TraceEvent {
            input_type: Some(String::new()),
            ..in_field(field, t, EventType::Input)
        });
        events.push(in_field(field, t, EventType::KeyUp));
    }
}

/// It fills a hidden field too, and fakes a focus, a click and a key in each.
pub fn password_manager(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let mut fields = clear(events, usize::MAX, rng);
    let mut t = fields.first().map_or(0.0, |(_, t)| *t);
    fields.push(("hidden".into(), t));
    let managed = Some(rng.chance(0.3));
    for (field, _) in &fields {
        t += rng.between(1.0, 25.0);
        for kind in [
            EventType::Click,
            EventType::FocusIn,
            EventType::KeyDown,
            EventType::KeyUp,
            EventType::Input,
        ] {
            events.push(TraceEvent {
                is_trusted: Some(false),
                managed,
                ..in_field(field, t, kind)
            });
        }
    }
}

pub fn auto_type(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let fields = clear(events, 1 + rng.below(2), rng);
    type_at_once(events, fields, rng);
}

/// Nothing is typed by hand: a tool enters a name and a password.
pub fn auto_typed_login(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let fields = clear(events, usize::MAX, rng);
    let start = fields.first().map_or(0.0, |(_, t)| *t);
    let login = vec![("user".into(), start), ("password".into(), start + 1_100.0)];
    type_at_once(events, login, rng);
    for event in events
        .iter_mut()
        .filter(|event| event.field.as_deref() == Some("password"))
    {
        event.field_type = Some("password".into());
    }
}

fn type_at_once(events: &mut Vec<TraceEvent>, fields: Vec<Cleared>, rng: &mut SeededRng) {
    let gap_ms = rng.between(2.0, 25.0);
    for (field, start) in fields {
        for index in 0..10 + rng.below(30) {
            let (t, key) = (
                start + gap_ms * index as f64,
                rng.pick(["c", "b", "d", "e", "7"]),
            );
            events.push(TraceEvent {
                key: Some(key.into()),
                ..in_field(&field, t, EventType::KeyDown)
            });
            events.push(inserted(&field, t, "insertText", 1));
            events.push(TraceEvent {
                key: Some(key.into()),
                ..in_field(&field, t + gap_ms / 2.0, EventType::KeyUp)
            });
        }
    }
}

pub fn dictation(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let input_type = rng.pick(["insertText", "insertCompositionText"]);
    let mut t = 0.0_f64;
    for (field, start) in clear(events, usize::MAX, rng) {
        t = t.max(start);
        for _ in 0..=rng.below(3) {
            t += rng.between(250.0, 700.0);
            events.push(inserted(&field, t, input_type, 3 + rng.below(7) as u32));
        }
    }
}

/// Removes the typing in up to `count` fields, chosen at random. The fields come in order of time.
pub fn clear(events: &mut Vec<TraceEvent>, count: usize, rng: &mut SeededRng) -> Vec<Cleared> {
    let mut keys = keystrokes::take(events);
    let mut fields: Vec<Cleared> = Vec::new();
    for key in &keys {
        if let Some(field) = key
            .down
            .field
            .as_ref()
            .filter(|field| fields.iter().all(|(known, _)| known != *field))
        {
            fields.push((field.clone(), key.down.t));
        }
    }
    let everything = fields.len() <= count;
    while fields.len() > count {
        fields.remove(rng.below(fields.len()));
    }
    let cleared = |event: &TraceEvent| {
        everything
            || fields
                .iter()
                .any(|(field, _)| Some(field) == event.field.as_ref())
    };
    keys.retain(|key| !cleared(&key.down));
    events.retain(|event| event.kind != EventType::Input || !cleared(event));
    keystrokes::put(events, keys);
    fields
}

pub fn inserted(field: &str, t: f64, input_type: &str, chars: u32) -> TraceEvent {
    TraceEvent {
        input_type: Some(input_type.into()),
        chars: Some(chars),
        ..in_field(field, t, EventType::Input)
    }
}

pub fn in_field(field: &str, t: f64, kind: EventType) -> TraceEvent {
    TraceEvent {
        field: Some(field.into()),
        ..TraceEvent::new(t, kind)
    }
}
