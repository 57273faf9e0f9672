//! Gathers scroll events into bursts.

use kinesic_wire::Record;
use kinesic_wire::record::Scroll;

use crate::stats::span;
use crate::{Event, millis};

const REST_MS: f64 = 500.0;
const MAX_BURST_MS: u16 = 30_000;

#[derive(Clone, Copy, Default)]
pub struct Scrolls {
    open: Option<Scroll>,
    scrolled_at_ms: f64,
    y: f32,
}

impl Scrolls {
    pub fn tick(&mut self, t: f64, out: &mut Vec<Record>) {
        let long = self
            .open
            .as_ref()
            .is_some_and(|burst| burst.duration_ms > MAX_BURST_MS);
        if long || t - self.scrolled_at_ms >= REST_MS {
            self.finish(out);
        }
    }

    pub fn scrolled(&mut self, event: &Event<'_>) {
        let at_ms = millis(event.t);
        let burst = self.open.get_or_insert(Scroll {
            start_ms: at_ms,
            duration_ms: 0,
            steps: 0,
            distance_px: 0,
        });
        burst.duration_ms = at_ms.saturating_sub(burst.start_ms) as u16;
        burst.steps = burst.steps.saturating_add(1);
        if let Some(y) = event.scroll_y.filter(|y| y.is_finite()) {
            burst.distance_px = burst.distance_px.saturating_add(span((y - self.y).abs()));
            self.y = y;
        }
        self.scrolled_at_ms = event.t;
    }

    pub fn finish(&mut self, out: &mut Vec<Record>) {
        self.in_progress(out);
        self.open = None;
    }

    pub fn in_progress(&self, out: &mut Vec<Record>) {
        if let Some(burst) = self.open {
            out.push(Record::Scroll(burst));
        }
    }
}
