//! Tells how each change to a field was made.

use kinesic_wire::Record;
use kinesic_wire::record::{Fill, KeyClass, Method};

use crate::{Event, Field, Kind, millis};

/// An input this soon after a key, a paste or a drop is its effect, even on a busy page.
const CAUSE_MS: f64 = 1_000.0;
/// A script's input this soon after a real input or paste is the page's answer to it.
const ANSWER_MS: f64 = 50.0;
const SECRET_COUNT_STEP: u16 = 8;
const SECRET_DURATION_STEP_MS: u32 = 500;

#[derive(Clone, Copy, Default)]
pub struct Fills {
    open: Option<Fill>,
    /// When the latest causes of input happened, what they were, and how many await their input.
    cause: Option<(f64, Method, u8)>,
    /// The field of the latest of those causes, unless a script made it up.
    caused_in: Option<Field>,
    /// When the browser itself last changed a field, or was asked to paste.
    changed_at_ms: Option<f64>,
    touched: FieldSet,
    /// The fields that a real key, paste or input has reached.
    entered: FieldSet,
}

/// One bit a field.
#[derive(Clone, Copy, Default)]
struct FieldSet([u64; 4]);

impl Fills {
    pub fn key(&mut self, event: &Event<'_>, class: KeyClass) {
        let method = match class {
            KeyClass::Composing => Method::Composed,
            // Chrome's autofill sends a key with no name.
            KeyClass::Unknown => Method::Autofill,
            KeyClass::Shift | KeyClass::CapsLock | KeyClass::Tab => return,
            _ => Method::Typed,
        };
        self.caused(event, method);
        if let Some(field) = event.field.filter(|_| class.is_character()) {
            self.touch(event, field);
        }
    }

    pub fn transfer(&mut self, event: &Event<'_>) {
        let method = if event.kind == Kind::Drop {
            Method::Dropped
        } else {
            Method::Pasted
        };
        self.caused(event, method);
        if let Some(field) = event.field {
            // Pages that format a pasted value set it themselves, and no input follows.
            self.touch(event, field);
            self.note_change(event);
        }
    }

    pub fn input(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        let Some(field) = event.field else { return };
        self.touch(event, field);
        self.note_change(event);
        let input_type = event.input_type.unwrap_or_default();
        let method = if self.is_formatting(event, field) {
            // A mask may cancel a key, and write its character itself. Otherwise it repeats an
            // input that is counted already.
            (self.caused_in.filter(|caused_in| *caused_in == field))
                .and_then(|_| self.take_cause(event.t))
        } else {
            Some(method(event, input_type, self.take_cause(event.t)))
        };
        let erases = input_type.starts_with("delete") || input_type.starts_with("history");
        let Some(method) = method.filter(|_| !erases) else {
            return;
        };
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
        let count: u32 = self.touched.0.iter().map(|bits| bits.count_ones()).sum();
        u8::try_from(count).unwrap_or(u8::MAX)
    }

    /// Masks rewrite what a person enters, and the boxes of a code share out what was pasted into
    /// one. Both announce it with an input of their own.
    fn is_formatting(&self, event: &Event<'_>, field: Field) -> bool {
        let answers = self
            .changed_at_ms
            .is_some_and(|at| event.t - at < ANSWER_MS);
        event.untrusted() && !event.managed && (answers || self.entered.has(field))
    }

    fn note_change(&mut self, event: &Event<'_>) {
        if !event.untrusted() {
            self.changed_at_ms = Some(event.t);
        }
    }

    fn caused(&mut self, event: &Event<'_>, method: Method) {
        let t = event.t;
        self.caused_in = event.field.filter(|_| !event.untrusted());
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

    fn touch(&mut self, event: &Event<'_>, field: Field) {
        self.touched.add(field);
        if !event.untrusted() {
            self.entered.add(field);
        }
    }
}

impl FieldSet {
    fn add(&mut self, field: Field) {
        if let Some(bits) = self.0.get_mut(usize::from(field.id.0 / 64)) {
            *bits |= 1 << (field.id.0 % 64);
        }
    }

    fn has(&self, field: Field) -> bool {
        let bits = self.0.get(usize::from(field.id.0 / 64));
        bits.is_some_and(|bits| bits >> (field.id.0 % 64) & 1 == 1)
    }
}

fn method(event: &Event<'_>, input_type: &str, cause: Option<Method>) -> Method {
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
            Some(Method::Typed) if event.chars.is_some_and(|chars| chars > 2) => Method::Composed,
            // So does a trace that leaves its keys unnamed, one character at a time.
            Some(Method::Autofill) if event.chars.is_none_or(|chars| chars == 1) => Method::Typed,
            Some(cause) => cause,
            None => Method::Inserted,
        },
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
