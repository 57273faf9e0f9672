//! The page that a bot acts on: it keeps the time, and writes down the events that a browser would fire.

use super::form::{Field, Target};
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

pub type Point = (f64, f64);

pub struct Page {
    pub t: f64,
    pub pointer: Point,
    /// The focused field's name and type.
    pub field: (Option<String>, Option<String>),
    events: Vec<TraceEvent>,
}

impl Page {
    pub fn new(rng: &mut SeededRng) -> Self {
        Self {
            t: rng.between(300.0, 2_000.0),
            pointer: (rng.between(10.0, 1_150.0), rng.between(10.0, 680.0)),
            field: (None, None),
            events: Vec::new(),
        }
    }

    pub fn wait(&mut self, ms: f64) {
        self.t += ms.max(0.0);
    }

    pub fn push(&mut self, event: TraceEvent) {
        self.events.push(event);
    }

    pub fn pointer_event(&self, kind: EventType, device: &str) -> TraceEvent {
        TraceEvent {
            x: Some(self.pointer.0.round() as f32),
            y: Some(self.pointer.1.round() as f32),
            pointer_type: Some(device.into()),
            ..TraceEvent::new(self.t, kind)
        }
    }

    pub fn move_to(&mut self, point: Point, device: &str) {
        self.pointer = point;
        self.push(self.pointer_event(EventType::PointerMove, device));
    }

    /// An event in the focused field, `after_ms` from now.
    pub fn field_event(&self, kind: EventType, after_ms: f64) -> TraceEvent {
        TraceEvent {
            field: self.field.0.clone(),
            field_type: self.field.1.clone(),
            ..TraceEvent::new(self.t + after_ms, kind)
        }
    }

    pub fn focus(&mut self, field: Option<&Field>) {
        self.field = field
            .map(|field| (field.name.into(), field.kind.into()))
            .unzip();
        if field.is_some() {
            self.push(self.field_event(EventType::FocusIn, 0.1));
        }
    }

    pub fn input(&mut self, input_type: &str, chars: usize) {
        self.push(TraceEvent {
            input_type: Some(input_type.into()),
            chars: Some(chars as u32),
            ..self.field_event(EventType::Input, 0.2)
        });
    }

    pub fn scripted_input(&mut self, managed: bool) {
        self.push(TraceEvent {
            is_trusted: Some(false),
            managed: Some(managed),
            ..self.field_event(EventType::Input, 0.2)
        });
    }

    /// A click with no press behind it.
    pub fn bare_click(&mut self, target: Target) {
        self.pointer = centre(target);
        self.push(TraceEvent {
            target_box: Some(target.map(|px| px as f32)),
            ..self.pointer_event(EventType::Click, "")
        });
    }

    pub fn submit(mut self, filled: usize) -> Vec<TraceEvent> {
        self.push(TraceEvent {
            filled: Some(filled as u32),
            ..TraceEvent::new(self.t + 1.0, EventType::Submit)
        });
        self.finish()
    }

    pub fn finish(mut self) -> Vec<TraceEvent> {
        for event in &mut self.events {
            event.t = (event.t * 10.0).round() / 10.0;
        }
        self.events.sort_by(|a, b| a.t.total_cmp(&b.t));
        self.events
    }
}

pub fn centre([x, y, width, height]: Target) -> Point {
    (x + width / 2.0, y + height / 2.0)
}
