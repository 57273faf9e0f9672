//! Gathers keys outside secret fields into runs.

use kinesic_wire::record::{FieldId, Fingering, Key, KeyClass, KeyRun, KeySides, Side};
use kinesic_wire::{Record, limits};

use crate::fingering::Fingers;
use crate::keyboard::Press;
use crate::{Event, millis, short_millis};

/// A run ends after this long with no key, and a key held longer is taken to have lost its release.
const IDLE_MS: f64 = 3_000.0;
const MAX_WAITING: usize = 2 * limits::MAX_RUN_KEYS;

#[derive(Clone, Default)]
pub struct Keys {
    waiting: Vec<Waiting>,
    fingers: Fingers,
    digit_side: i32,
    shift_side: i32,
}

#[derive(Clone, Copy)]
struct Waiting {
    t: f64,
    id: u32,
    class: KeyClass,
    field: Option<FieldId>,
    hold_ms: Option<u16>,
    repeats: u16,
    untrusted: bool,
    hidden: bool,
}

impl Keys {
    /// Emits the first run once it is over and its keys are up.
    pub fn tick(&mut self, t: f64, out: &mut Vec<Record>) {
        while let Some(run) = first_run(&self.waiting) {
            let idle = run.last().is_some_and(|key| t - key.t > IDLE_MS);
            let over = run.len() < self.waiting.len();
            let up = run.iter().all(|key| key.hold_ms.is_some());
            if !(idle || (over && up) || self.waiting.len() >= MAX_WAITING) {
                return;
            }
            emit(run, out);
            self.waiting.drain(..run.len());
        }
    }

    pub fn pressed(&mut self, event: &Event<'_>, press: &Press, hidden: bool) {
        if event.repeat {
            if let Some(key) = self.waiting.last_mut() {
                key.repeats = key.repeats.saturating_add(1);
            }
            return;
        }
        let previous = self.waiting.last();
        let overlaps = previous.is_some_and(|key| key.hold_ms.is_none());
        let t = previous.map_or(event.t, |key| key.t.max(event.t));
        self.fingers.pressed(t, press, overlaps);
        match press.class {
            KeyClass::Digit => self.digit_side = self.digit_side.wrapping_add(press.side),
            KeyClass::Shift => self.shift_side = self.shift_side.wrapping_add(press.side),
            _ => {}
        }
        self.waiting.push(Waiting {
            t,
            id: press.id,
            class: press.class,
            field: event.field.map(|field| field.id),
            hold_ms: None,
            repeats: 0,
            untrusted: event.untrusted(),
            hidden,
        });
    }

    pub fn released(&mut self, t: f64, press: &Press) {
        let mut held = self
            .waiting
            .iter_mut()
            .rev()
            .filter(|key| key.hold_ms.is_none());
        if let Some(key) = held.find(|key| key.id == press.id) {
            let hold_ms = short_millis(t - key.t);
            key.hold_ms = Some(hold_ms);
            self.fingers.released(press, hold_ms);
        }
    }

    pub fn finish(&mut self, out: &mut Vec<Record>) {
        self.in_progress(out);
        self.waiting.clear();
    }

    pub fn in_progress(&self, out: &mut Vec<Record>) {
        let mut rest = self.waiting.as_slice();
        while let Some(run) = first_run(rest) {
            emit(run, out);
            rest = rest.get(run.len()..).unwrap_or_default();
        }
    }

    pub fn fingering(&self) -> Option<Fingering> {
        self.fingers.summary()
    }

    pub fn sides(&self) -> Option<KeySides> {
        (self.digit_side | self.shift_side != 0).then_some(KeySides {
            digits: side(self.digit_side),
            shift: side(self.shift_side),
        })
    }
}

fn side(balance: i32) -> Side {
    match balance {
        ..0 => Side::Left,
        0 => Side::Neither,
        _ => Side::Right,
    }
}

fn first_run(keys: &[Waiting]) -> Option<&[Waiting]> {
    let run = keys
        .chunk_by(|a, b| a.field == b.field && b.t - a.t <= IDLE_MS)
        .next()?;
    run.chunks(limits::MAX_RUN_KEYS).next()
}

fn emit(run: &[Waiting], out: &mut Vec<Record>) {
    let Some(first) = run.first() else { return };
    let mut record = KeyRun {
        start_ms: millis(first.t),
        field: first.field,
        keys: Vec::new(),
        repeats: 0,
        untrusted: 0,
        hidden: 0,
    };
    let mut previous_ms = record.start_ms;
    for key in run {
        record.keys.push(Key {
            class: key.class,
            gap_ms: (millis(key.t) - previous_ms) as u16,
            hold_ms: key.hold_ms,
        });
        previous_ms = millis(key.t);
        record.repeats = record.repeats.saturating_add(key.repeats);
        record.untrusted += u8::from(key.untrusted);
        record.hidden += u8::from(key.hidden);
    }
    out.push(Record::Keys(record));
}
