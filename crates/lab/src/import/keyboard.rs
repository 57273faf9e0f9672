//! Follows the state of a keyboard, to give presses and releases what a browser would report.

use super::layout::Key;
use crate::trace::{EventType, TraceEvent};

/// The longest delay that systems offer before a held key repeats, and a little more.
const REPEAT_WITHIN_MS: f64 = 1_100.0;

#[derive(Clone)]
pub struct Transition {
    pub t: f64,
    pub down: bool,
    pub key: Key,
    pub field: Option<String>,
    /// Whether a letter came out as a capital, where the recording tells.
    pub capital: Option<bool>,
}

#[derive(Default)]
struct Keyboard {
    modifiers: Vec<Key>,
    caps_lock: bool,
    /// The key that would repeat, and when it last fired.
    latest: Option<(f64, Key)>,
}

impl Transition {
    pub fn new(t: f64, down: bool, key: Key) -> Self {
        Self {
            t,
            down,
            key,
            field: None,
            capital: None,
        }
    }

    /// A release before its press is the recorder's fault, and is left out.
    pub fn pair(key: Key, down_ms: f64, up_ms: f64) -> Vec<Self> {
        let up = (up_ms >= down_ms).then(|| Self::new(up_ms, false, key.clone()));
        [Self::new(down_ms, true, key)]
            .into_iter()
            .chain(up)
            .collect()
    }
}

/// Caps Lock is taken to be off at the start.
pub fn events(mut transitions: Vec<Transition>) -> Vec<TraceEvent> {
    transitions.sort_by(|a, b| a.t.total_cmp(&b.t));
    let uses_caps_lock = transitions.iter().any(|step| step.key.plain == "CapsLock");
    let mut keyboard = Keyboard::default();
    let events = transitions.into_iter().map(|step| {
        let repeat = keyboard.follow(&step);
        if let (Some(capital), true) = (step.capital, uses_caps_lock && step.down) {
            keyboard.caps_lock = capital != keyboard.holds("Shift");
        }
        keyboard.event(step, repeat)
    });
    events.collect()
}

impl Keyboard {
    /// True if the step is an auto-repeat.
    fn follow(&mut self, step: &Transition) -> bool {
        let same = self.latest.as_ref().filter(|(_, key)| *key == step.key);
        let repeat = step.down && same.is_some_and(|(at, _)| step.t - at < REPEAT_WITHIN_MS);
        if step.down || same.is_some() {
            self.latest = step.down.then(|| (step.t, step.key.clone()));
        }
        self.modifiers.retain(|key| *key != step.key);
        match step.key.plain.as_str() {
            "Shift" | "Control" if step.down => self.modifiers.push(step.key.clone()),
            "CapsLock" if step.down && !repeat => self.caps_lock = !self.caps_lock,
            _ => {}
        }
        repeat
    }

    fn holds(&self, modifier: &str) -> bool {
        self.modifiers.iter().any(|key| key.plain == modifier)
    }

    fn event(&self, step: Transition, repeat: bool) -> TraceEvent {
        let shift = self.holds("Shift");
        let shifted = (step.capital).unwrap_or(shift != (self.caps_lock && step.key.is_letter()));
        let kind = if step.down {
            EventType::KeyDown
        } else {
            EventType::KeyUp
        };
        let Key {
            code,
            plain,
            shifted: upper,
        } = step.key;
        TraceEvent {
            key: Some(if shifted { upper } else { plain }).filter(|key| !key.is_empty()),
            code: Some(code).filter(|code| !code.is_empty()),
            shift_key: Some(shift),
            caps_lock: self.caps_lock.then_some(true),
            ctrl_key: self.holds("Control").then_some(true),
            repeat: repeat.then_some(true),
            field: step.field,
            ..TraceEvent::new(step.t, kind)
        }
    }
}
