//! Summarises typing in secret fields, keeping nothing that depends on the order of the keys.

use kinesic_wire::Record;
use kinesic_wire::record::{FieldId, KeyClass, SecretKeys};

use crate::keyboard::Press;
use crate::stats::{Moments, ln};
use crate::{Event, millis};

/// A summary of fewer keys would give their timing away.
const MIN_KEYS: u16 = 4;
/// A longer interval starts a new summary.
const IDLE_MS: f64 = 3_000.0;
const MAX_HELD: usize = 8;

#[derive(Clone, Default)]
pub struct SecretTyping {
    start: Option<(f64, FieldId)>,
    pressed_at_ms: f64,
    held: Vec<(u32, f64)>,
    keys: u16,
    log_gaps: Moments,
    log_holds: Moments,
    overlaps: Moments,
    untrusted: bool,
}

impl SecretTyping {
    /// A summary runs on across secret fields, since a code may have one box a digit.
    pub fn pressed(
        &mut self,
        event: &Event<'_>,
        field: FieldId,
        press: &Press,
        out: &mut Vec<Record>,
    ) {
        let writes = press.class.is_character() || press.class == KeyClass::Composing;
        if event.repeat || !writes {
            return;
        }
        if event.t - self.pressed_at_ms > IDLE_MS {
            self.finish(out);
        }
        if self.start.is_some() {
            self.log_gaps.add(log_ms(event.t - self.pressed_at_ms));
            self.overlaps.add_flag(
                self.held
                    .last()
                    .is_some_and(|(_, at)| *at == self.pressed_at_ms),
            );
        }
        self.start.get_or_insert((event.t, field));
        self.pressed_at_ms = event.t;
        self.keys = self.keys.saturating_add(1);
        self.untrusted |= event.untrusted();
        self.held.retain(|(id, _)| *id != press.id);
        if self.held.len() < MAX_HELD {
            self.held.push((press.id, event.t));
        }
    }

    /// False if the key was not pressed in a secret field.
    pub fn released(&mut self, t: f64, press: &Press) -> bool {
        let Some(at) = self.held.iter().position(|(id, _)| *id == press.id) else {
            return false;
        };
        self.log_holds.add(log_ms(t - self.held.remove(at).1));
        true
    }

    pub fn finish(&mut self, out: &mut Vec<Record>) {
        self.in_progress(out);
        *self = Self::default();
    }

    pub fn in_progress(&self, out: &mut Vec<Record>) {
        let Some((start_ms, field)) = self.start.filter(|_| self.keys >= MIN_KEYS) else {
            return;
        };
        let typical_ms = |logs: &Moments| nearest_ms(logs.mean());
        let hundredths = |logs: &Moments| (logs.deviation() * 100.0 + 0.5) as u8;
        let has_holds = self.log_holds.count() + 1.0 >= f32::from(MIN_KEYS);
        out.push(Record::SecretKeys(SecretKeys {
            start_ms: millis(start_ms),
            field,
            keys: self.keys.saturating_add(MIN_KEYS - 1) / MIN_KEYS * MIN_KEYS,
            gap_ms: typical_ms(&self.log_gaps),
            gap_spread: hundredths(&self.log_gaps),
            hold_ms: has_holds.then(|| typical_ms(&self.log_holds)),
            hold_spread: if has_holds {
                hundredths(&self.log_holds)
            } else {
                0
            },
            overlap_percent: (self.overlaps.mean() * 10.0 + 0.5) as u8 * 10,
            untrusted: self.untrusted,
        }));
    }
}

/// Undoes [`log_ms`] by bisection: `expf` would add 300 bytes to the collector.
fn nearest_ms(log: f32) -> u16 {
    (0..u16::BITS).rev().fold(0, |ms, bit| {
        let higher = ms | 1 << bit;
        if log_ms(f64::from(higher) - 0.5) <= log {
            higher
        } else {
            ms
        }
    })
}

fn log_ms(ms: f64) -> f32 {
    ln(ms.max(0.0) as f32 + 1.0)
}
