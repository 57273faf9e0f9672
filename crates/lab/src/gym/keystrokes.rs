//! A trace's keys as pairs of press and release, to be retimed or rewritten.

use crate::trace::{EventType, TraceEvent};

#[derive(Clone)]
pub struct Keystroke {
    pub down: TraceEvent,
    pub hold_ms: Option<f64>,
}

/// Removes the key events from `events`, which are in order of time, and pairs them.
pub fn take(events: &mut Vec<TraceEvent>) -> Vec<Keystroke> {
    let mut keystrokes: Vec<Keystroke> = Vec::new();
    for event in events.extract_if(.., |event| {
        matches!(event.kind, EventType::KeyDown | EventType::KeyUp)
    }) {
        if event.kind == EventType::KeyDown {
            keystrokes.push(Keystroke {
                down: event,
                hold_ms: None,
            });
            continue;
        }
        let same = |key: &&mut Keystroke| {
            let named = if event.code.is_some() {
                key.down.code == event.code
            } else {
                key.down.key == event.key
            };
            named && key.hold_ms.is_none() && key.down.repeat != Some(true)
        };
        if let Some(key) = keystrokes.iter_mut().rev().take(64).find(same) {
            key.hold_ms = Some(event.t - key.down.t);
        }
    }
    keystrokes
}

/// The keys that a page would see of taps that were recorded on an on-screen keyboard.
pub(crate) fn of_taps(events: &[TraceEvent]) -> Vec<Keystroke> {
    let keystroke = |tap: &TraceEvent| {
        Some(Keystroke {
            down: TraceEvent {
                key: Some(tap.key.clone()?),
                ..TraceEvent::new(tap.t, EventType::KeyDown)
            },
            hold_ms: Some(1.0),
        })
    };
    let lifts = (events.iter()).filter(|event| event.kind == EventType::PointerUp);
    lifts.filter_map(keystroke).collect()
}

/// Puts keys back among `events`, in order of time.
pub fn put(events: &mut Vec<TraceEvent>, keystrokes: Vec<Keystroke>) {
    for Keystroke { down, hold_ms } in keystrokes {
        let up = hold_ms.map(|hold_ms| TraceEvent {
            t: down.t + hold_ms,
            kind: EventType::KeyUp,
            ..down.clone()
        });
        events.push(down);
        events.extend(up);
    }
    sort(events);
}

/// Rewrites the keys of `events`.
pub fn edit(events: &mut Vec<TraceEvent>, change: impl FnOnce(&mut Vec<Keystroke>)) {
    let mut keystrokes = take(events);
    change(&mut keystrokes);
    put(events, keystrokes);
}

/// Spreads each field's keys over boxes that pass the focus on after `size` characters.
pub(crate) fn into_boxes(keys: &mut [Keystroke], size: usize) {
    for in_field in keys.chunk_by_mut(|a, b| a.down.field == b.down.field) {
        let mut written = 0;
        for key in in_field {
            key.down.field = Some(format!("{}/{}", key.field(), written / size));
            written += usize::from(key.is_character());
        }
    }
}

pub fn sort(events: &mut [TraceEvent]) {
    events.sort_by(|a, b| a.t.total_cmp(&b.t));
}

impl Keystroke {
    pub fn is(&self, key: &str) -> bool {
        self.down.key.as_deref() == Some(key)
    }

    pub(crate) fn is_character(&self) -> bool {
        (self.down.key.as_ref()).is_some_and(|key| key.chars().count() == 1)
    }

    pub(crate) fn field(&self) -> &str {
        self.down.field.as_deref().unwrap_or_default()
    }

    pub fn is_modifier(&self) -> bool {
        ["Shift", "CapsLock", "Control", "Alt", "AltGraph", "Meta"]
            .iter()
            .any(|key| self.is(key))
    }
}
