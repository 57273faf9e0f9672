//! Turns events into records, streaming, in bounded memory.
//!
//! The same code runs in the browser and on traces. It has no clock: the records depend on the
//! events alone, so both give the same result. It measures and never judges.
//!
//! Every page downloads it. A `push` where `collect` or `extend` would do, and each
//! `#[inline(never)]`, is there because it makes that download smaller.

mod clicks;
mod event;
mod fills;
mod fingering;
mod keyboard;
mod keys;
mod scrolls;
mod secret_keys;
mod shape;
mod stats;
mod strokes;

pub use event::{Event, Field, Kind, is_secret_type};

use kinesic_wire::Record;
use kinesic_wire::record::{Focus, Submit, Viewport, Visibility};

use crate::clicks::Clicks;
use crate::fills::Fills;
use crate::keyboard::Press;
use crate::keys::Keys;
use crate::scrolls::Scrolls;
use crate::secret_keys::SecretTyping;
use crate::strokes::Strokes;

/// A change of focus this soon after a key or a press was caused by it.
const PROMPT_MS: f64 = 500.0;
/// The exact height would tell one make of keyboard from another.
const VIEWPORT_STEP_PX: u16 = 20;

#[derive(Clone, Default)]
pub struct Extractor {
    strokes: Strokes,
    clicks: Clicks,
    keys: Keys,
    secret: SecretTyping,
    fills: Fills,
    scrolls: Scrolls,
    now_ms: f64,
    prompted_at_ms: Option<f64>,
    hidden: bool,
    least_viewport_px: Option<u16>,
}

impl Extractor {
    /// Takes the next event and adds to `out` the records that it completes.
    pub fn push(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        if !(0.0..=f64::from(u32::MAX)).contains(&event.t) {
            return;
        }
        // Browsers stamp input with the hardware's time and other events with their own, so
        // times can step back a little.
        self.now_ms = self.now_ms.max(event.t);
        let t = event.t;
        self.strokes.tick(t, out);
        self.keys.tick(t, out);
        self.scrolls.tick(t, out);

        match event.kind {
            // A signature's shape must stay in the page, and is not how a hand points at things.
            _ if event.signing => {
                self.prompted_at_ms = Some(t);
                self.strokes.lose(out);
            }
            Kind::PointerMove => self.strokes.moved(event, out),
            Kind::PointerDown => {
                self.prompted_at_ms = Some(t);
                let approach = self.strokes.pressed(event, out);
                self.clicks.pressed(event, approach, out);
            }
            Kind::PointerUp | Kind::PointerCancel => {
                self.prompted_at_ms = Some(t);
                self.strokes.released(event, out);
                self.clicks.released(event, out);
            }
            Kind::Click if !self.prompted(t) => self.clicks.unpressed(event, out),
            Kind::Click => {}
            Kind::KeyDown => self.key_down(event, out),
            Kind::KeyUp => {
                self.prompted_at_ms = Some(t);
                let press = Press::of(event);
                if !self.secret.released(t, &press) {
                    self.keys.released(t, &press);
                }
            }
            Kind::Input => self.input(event, out),
            Kind::Paste | Kind::Drop => self.fills.transfer(event),
            Kind::FocusIn => self.focus(event, out),
            Kind::Scroll => self.scrolls.scrolled(event),
            Kind::VisibilityChange => self.visibility(event, out),
        }
    }

    /// The records still in progress, as a token made now would carry them. Changes nothing, so a
    /// page may make tokens as often as it likes.
    pub fn tail(&self, submit: Option<Submitted>) -> Vec<Record> {
        let mut out = Vec::new();
        self.in_progress(&mut out);
        if let Some(fingering) = self.keys.fingering() {
            out.push(Record::Fingering(fingering));
        }
        if let Some(sides) = self.keys.sides() {
            out.push(Record::KeySides(sides));
        }
        if let Some(height_px) = self.least_viewport_px {
            out.push(Record::Viewport(Viewport {
                least_height_px: height_px - height_px % VIEWPORT_STEP_PX,
            }));
        }
        if let Some(submit) = submit {
            out.push(Record::Submit(Submit {
                at_ms: millis(submit.t),
                filled: submit.filled,
                touched: self.fills.touched(),
            }));
        }
        out
    }

    /// The time of the latest event.
    pub fn now_ms(&self) -> u32 {
        millis(self.now_ms)
    }

    fn in_progress(&self, out: &mut Vec<Record>) {
        self.strokes.in_progress(out);
        self.clicks.in_progress(out);
        self.keys.in_progress(out);
        self.secret.in_progress(out);
        self.fills.in_progress(out);
        self.scrolls.in_progress(out);
    }

    fn finish(&mut self, out: &mut Vec<Record>) {
        self.strokes.finish(out);
        self.clicks.finish(out);
        self.keys.finish(out);
        self.secret.finish(out);
        self.fills.finish(out);
        self.scrolls.finish(out);
    }

    fn key_down(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        self.prompted_at_ms = Some(event.t);
        let press = Press::of(event);
        self.fills.key(event, press.class);
        match event.field.filter(|field| field.secret) {
            Some(field) => self.secret.pressed(event, field.id, &press, out),
            None => self.keys.pressed(event, &press, self.hidden),
        }
    }

    fn input(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        self.fills.input(event, out);
        if let Some(height) = event.viewport_height.filter(|height| *height >= 1.0) {
            let least = self.least_viewport_px.unwrap_or(u16::MAX);
            self.least_viewport_px = Some(least.min(height as u16));
        }
    }

    fn focus(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        // The boxes of a one-time code pass the focus on with every digit, which would time each.
        let Some(field) = event.field.filter(|field| !field.secret) else {
            return;
        };
        out.push(Record::Focus(Focus {
            at_ms: millis(event.t),
            field: field.id,
            prompted: self.prompted(event.t),
        }));
    }

    fn visibility(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        let Some(hidden) = event.hidden.filter(|hidden| *hidden != self.hidden) else {
            return;
        };
        self.hidden = hidden;
        if hidden {
            self.finish(out);
        }
        out.push(Record::Visibility(Visibility {
            at_ms: millis(event.t),
            hidden,
        }));
    }

    fn prompted(&self, t: f64) -> bool {
        self.prompted_at_ms.is_some_and(|at| t - at < PROMPT_MS)
    }
}

/// The submit that a token is made for.
#[derive(Debug, Clone, Copy)]
pub struct Submitted {
    pub t: f64,
    /// See [`Submit::filled`].
    pub filled: Option<u8>,
}

/// Rounds, and saturates at both ends.
#[inline(never)]
fn millis(ms: f64) -> u32 {
    (ms + 0.5) as u32
}

#[inline(never)]
fn short_millis(ms: f64) -> u16 {
    (ms + 0.5) as u16
}
