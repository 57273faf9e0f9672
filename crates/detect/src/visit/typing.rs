//! Separates the keys that a hand may have pressed from those that a tool plainly did.

use kinesic_wire::Record;
use kinesic_wire::record::{FieldId, Fingering, KeyClass, KeyRun, SecretKeys};

use super::injected::{as_rewrite, characters, fills_boxes, is_completion};
use crate::stats::Sorted;

/// No hand keeps this pace for [`BURST_KEYS`] keys. Auto-type tools and scanners do.
const BURST_GAP_MS: u32 = 40;
const BURST_KEYS: usize = 5;
const MAX_PRESSES: usize = 400;

#[derive(Default)]
pub struct Typing<'a> {
    /// The latest trusted keys, without modifiers and bursts.
    pub presses: Vec<Press>,
    pub bursts: Vec<Burst>,
    /// Summaries of secret fields, without bursts.
    pub secrets: Vec<&'a SecretKeys>,
    pub fingering: Option<&'a Fingering>,
}

#[derive(Debug, Clone, Copy)]
pub struct Press {
    pub at_ms: u32,
    pub class: KeyClass,
    pub field: Option<FieldId>,
    /// From the previous press in the same field, unless that was seconds ago.
    pub gap_ms: Option<f32>,
    /// `None` on keyboards that give no usable hold times.
    pub hold_ms: Option<f32>,
    /// The Shift pressed for this key: how long before it, and for how long.
    pub shift_ms: Option<(f32, Option<f32>)>,
}

/// Characters at a machine's pace.
#[derive(Debug, Clone, Copy)]
pub struct Burst {
    pub field: Option<FieldId>,
    pub keys: usize,
}

impl<'a> Typing<'a> {
    /// On-screen keyboards send the release with the press.
    pub const MIN_USABLE_HOLD_MS: f32 = 20.0;

    pub fn new(records: &'a [Record]) -> Self {
        let mut typing = Self::default();
        let mut presses = Vec::new();
        let mut shift = None;
        for record in records {
            match record {
                Record::Keys(run) if run.untrusted == 0 => add_run(run, &mut shift, &mut presses),
                Record::SecretKeys(keys) if keys.untrusted => {}
                Record::SecretKeys(keys) if is_partly_injected(keys) => {}
                Record::SecretKeys(keys) if u32::from(keys.gap_ms) <= BURST_GAP_MS => {
                    typing.bursts.push(Burst {
                        field: Some(keys.field),
                        keys: keys.keys.into(),
                    });
                }
                Record::SecretKeys(keys) => typing.secrets.push(keys),
                Record::Fingering(fingering) => typing.fingering = Some(fingering),
                _ => {}
            }
        }
        typing.set_presses(&presses);
        typing
    }

    pub fn gaps_ms(&self) -> Vec<f32> {
        self.presses
            .iter()
            .filter_map(|press| press.gap_ms)
            .collect()
    }

    pub fn holds_ms(&self) -> Vec<f32> {
        self.presses
            .iter()
            .filter_map(|press| press.hold_ms)
            .collect()
    }

    fn set_presses(&mut self, presses: &[Press]) {
        let mut is_rewritten = false;
        for stretch in presses.chunk_by(|a, b| b.at_ms.saturating_sub(a.at_ms) <= BURST_GAP_MS) {
            if let Some(by_hand) = as_rewrite(stretch) {
                self.presses.extend(by_hand);
                is_rewritten = true;
                continue;
            }
            if stretch.len() < BURST_KEYS {
                // An on-screen keyboard may report one touch as several keys.
                let echoes = stretch
                    .iter()
                    .all(|press| press.class == KeyClass::Composing);
                self.presses
                    .extend(stretch.iter().take(if echoes { 1 } else { BURST_KEYS }));
                continue;
            }
            if is_completion(stretch, &self.presses) {
                continue;
            }
            let is_one_value = fills_boxes(stretch);
            for value in stretch.chunk_by(|a, b| is_one_value || a.field == b.field) {
                let (field, keys) = (
                    value.first().and_then(|press| press.field),
                    characters(value),
                );
                self.bursts
                    .extend((keys >= 2).then_some(Burst { field, keys }));
            }
        }
        self.presses
            .drain(..self.presses.len().saturating_sub(MAX_PRESSES));
        let usable = Sorted::new(self.holds_ms())
            .is_some_and(|holds| holds.median() >= Self::MIN_USABLE_HOLD_MS);
        for press in &mut self.presses {
            // An input method that rewrites also swaps single keys for its own, which are not held.
            let is_swapped = |hold_ms: f32| is_rewritten && hold_ms < Self::MIN_USABLE_HOLD_MS;
            press.hold_ms = (press.hold_ms).filter(|hold_ms| {
                usable && press.class != KeyClass::Composing && !is_swapped(*hold_ms)
            });
        }
    }
}

/// A secret field's summary cannot be taken apart. Where it is as quick as a machine but its
/// intervals differ many times over, it mixes a hand's keys with an input method's.
fn is_partly_injected(keys: &SecretKeys) -> bool {
    const MIXED_SPREAD: u8 = 150;
    u32::from(keys.gap_ms) <= BURST_GAP_MS && keys.gap_spread >= MIXED_SPREAD
}

fn add_run(run: &KeyRun, shift: &mut Option<(u32, Option<u16>)>, presses: &mut Vec<Press>) {
    const IDLE_MS: u32 = 3_000;
    let mut at_ms = run.start_ms;
    for key in &run.keys {
        at_ms = at_ms.saturating_add(key.gap_ms.into());
        match key.class {
            KeyClass::Shift => *shift = Some((at_ms, key.hold_ms)),
            KeyClass::CapsLock | KeyClass::Command => {}
            // Chrome's autofill.
            KeyClass::Unknown if key.hold_ms.is_some_and(|hold_ms| hold_ms < 5) => {}
            class => {
                let previous = presses.last().filter(|press| press.field == run.field);
                let gap_ms = previous.map(|press| at_ms.saturating_sub(press.at_ms));
                presses.push(Press {
                    at_ms,
                    class,
                    field: run.field,
                    gap_ms: gap_ms
                        .filter(|gap_ms| *gap_ms <= IDLE_MS)
                        .map(|gap_ms| gap_ms as f32),
                    hold_ms: key.hold_ms.map(f32::from),
                    shift_ms: (shift.take()).map(|(since_ms, hold_ms)| {
                        (
                            at_ms.saturating_sub(since_ms) as f32,
                            hold_ms.map(f32::from),
                        )
                    }),
                });
            }
        }
    }
}
