//! Tells how each change to a field was made.

use kinesic_wire::Record;
use kinesic_wire::record::{Fill, KeyClass, Method};

use crate::{Event, Field, Kind, millis};

/// An input this soon after a key, a paste or a drop is its effect, even on a busy page.
const CAUSE_MS: f64 = 1_000.0;
const SECRET_COUNT_STEP: u16 = 8;
const SECRET_DURATION_STEP_MS: u32 = 500;

#[derive(Clone, Copy, Default)]
pub struct Fills {
    open: Option<Fill>,
    /// When the latest causes of input happened, what they were, and how many await their input.
    cause: Option<(f64, Method, u8)>,
    /// One bit a field.
    touched: [u64; 4],
}

impl Fills {
    pub fn key(&mut self, event: &Event<'_>, class: KeyClass) {
        let method = match class {
            KeyClass::Composing => Method::Composed,
            // Chrome's autofill sends a key with no name.
            KeyClass::Unknown => Method::Autofill,
            KeyClass::Shift | KeyClass::CapsLock | KeyClass::Tab => return,
            _ => Method::Typed,
        };
        self.caused(event.t, method);
        if let Some(field) = event.field.filter(|_| class.is_character()) {
            self.touch(field);
        }
    }

    pub fn transfer(&mut self, event: &Event<'_>) {
        let method = if event.kind == Kind::Drop {
            Method::Dropped
        } else {
            Method::Pasted
        };
        self.caused(event.t, method);
        if let Some(field) = event.field {
            // Pages that format a pasted value set it themselves, and no input follows.
            self.touch(field);
        }
    }

    pub fn input(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        let Some(field) = event.field else { return };
        self.touch(field);
        let input_type = event.input_type.unwrap_or_default();
        let method = self.method(event, input_type);
        if input_type.starts_with("delete") || input_type.starts_with("history") {
            return;
        }
        let at_ms = millis(event.t);
        if !(self.open.as_ref()).is_some_and(|fill| continues(fill, field, method, at_ms)) {
            self.finish(out);
        }
        let fill = self.open.get_or_insert(Fill {
            start_ms: at_ms,
            duration_ms: 0,
            field: field.id,
            secret: field.secret,
            method,
            inputs: 0,
            chars: 0,
        });
        fill.duration_ms = at_ms.saturating_sub(fill.start_ms);
        fill.inputs = fill.inputs.saturating_add(1);
        let chars = u16::try_from(event.chars.unwrap_or(0)).unwrap_or(u16::MAX);
        fill.chars = fill.chars.saturating_add(chars);
    }

    pub fn finish(&mut self, out: &mut Vec<Record>) {
        self.in_progress(out);
        self.open = None;
    }

    pub fn in_progress(&self, out: &mut Vec<Record>) {
        let Some(mut fill) = self.open else {
            return;
        };
        if fill.secret {
            let blur = |count: u16| {
                count
                    .div_ceil(SECRET_COUNT_STEP)
                    .saturating_mul(SECRET_COUNT_STEP)
            };
            (fill.inputs, fill.chars) = (blur(fill.inputs), blur(fill.chars));
            // With two keys, the exact duration would be their interval.
            fill.duration_ms -= fill.duration_ms % SECRET_DURATION_STEP_MS;
        }
        out.push(Record::Fill(fill));
    }

    pub fn touched(&self) -> u8 {
        let count: u32 = self.touched.iter().map(|bits| bits.count_ones()).sum();
        u8::try_from(count).unwrap_or(u8::MAX)
    }

    fn method(&mut self, event: &Event<'_>, input_type: &str) -> Method {
        let cause = self.take_cause(event.t);
        let by_hand = !event.untrusted() && !input_type.is_empty();
        match input_type {
            _ if event.managed && !by_hand => Method::Manager,
            _ if event.autofilled && !by_hand => Method::Autofill,
            _ if event.untrusted() => Method::Script,
            "insertFromPaste" | "insertFromYank" => Method::Pasted,
            "insertFromDrop" => Method::Dropped,
            "insertCompositionText" | "insertFromComposition" => Method::Composed,
            "insertReplacementText" => Method::Autofill,
            // A trace may leave the type out; a browser does so only for autofill.
            "" if event.input_type.is_none() && event.chars == Some(1) => Method::Typed,
            "" => cause
                .filter(|cause| *cause == Method::Pasted)
                .unwrap_or(Method::Autofill),
            _ => match cause {
                Some(Method::Typed) if event.chars.is_some_and(|chars| chars > 2) => {
                    Method::Composed
                }
                // So does a trace that leaves its keys unnamed, one character at a time.
                Some(Method::Autofill) if event.chars.is_none_or(|chars| chars == 1) => {
                    Method::Typed
                }
                Some(cause) => cause,
                None => Method::Inserted,
            },
        }
    }

    fn caused(&mut self, t: f64, method: Method) {
        // On a busy page several keys can arrive before the first one's input does.
        let earlier = self
            .cause
            .filter(|(at, kind, _)| *kind == method && t - at < CAUSE_MS);
        let waiting = earlier.map_or(0, |(_, _, waiting)| waiting);
        self.cause = Some((t, method, waiting.saturating_add(1)));
    }

    fn take_cause(&mut self, t: f64) -> Option<Method> {
        let (at, method, waiting) = self.cause.take().filter(|(at, ..)| t - at < CAUSE_MS)?;
        if waiting > 1 {
            self.cause = Some((at, method, waiting - 1));
        }
        Some(method)
    }

    fn touch(&mut self, field: Field) {
        if let Some(bits) = self.touched.get_mut(usize::from(field.id.0 / 64)) {
            *bits |= 1 << (field.id.0 % 64);
        }
    }
}

/// The boxes of a one-time code take a digit each; kept apart, their fills would time every key.
fn continues(fill: &Fill, field: Field, method: Method, at_ms: u32) -> bool {
    const IDLE_MS: u32 = 30_000;
    let next_box = fill.secret
        && field.secret
        && matches!(method, Method::Typed | Method::Composed | Method::Inserted)
        && fill.chars <= fill.inputs
        && fill.inputs <= u16::from(field.id.0.abs_diff(fill.field.0));
    let recent = at_ms.saturating_sub(fill.start_ms.saturating_add(fill.duration_ms)) < IDLE_MS;
    fill.method == method
        && recent
        && ((fill.field == field.id && fill.secret == field.secret) || next_box)
}
