//! Pairs presses with their releases.

use kinesic_wire::Record;
use kinesic_wire::record::{Click, Device, Place};

use crate::stats::{pixels, span};
use crate::strokes::Approach;
use crate::{Event, Kind, millis, short_millis};

#[derive(Clone, Copy, Default)]
pub struct Clicks {
    held: Option<(f64, Click)>,
}

impl Clicks {
    pub fn pressed(&mut self, event: &Event<'_>, approach: Approach, out: &mut Vec<Record>) {
        self.finish(out);
        // Context menus and the like swallow the release.
        if event.button.unwrap_or(0) == 0 {
            self.held = Some((event.t, click(event, event.device(), approach)));
        }
    }

    /// A cancelled press became a scroll or a drag, and has no hold time.
    pub fn released(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        if let (Some((since_ms, click)), Kind::PointerUp) = (&mut self.held, event.kind) {
            click.hold_ms = Some(short_millis(event.t - *since_ms));
        }
        self.finish(out);
    }

    /// A click that no press or key led to.
    pub fn unpressed(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        out.push(Record::Click(click(
            event,
            Device::None,
            Approach::default(),
        )));
    }

    pub fn finish(&mut self, out: &mut Vec<Record>) {
        self.in_progress(out);
        self.held = None;
    }

    pub fn in_progress(&self, out: &mut Vec<Record>) {
        if let Some((_, click)) = self.held {
            out.push(Record::Click(click));
        }
    }
}

fn click(event: &Event<'_>, device: Device, approach: Approach) -> Click {
    let point = event.point();
    let place = point
        .zip(event.target_box)
        .map(|((x, y), [left, top, width, height])| Place {
            from_centre_px: (
                pixels(x - left - width / 2.0),
                pixels(y - top - height / 2.0),
            ),
            target_px: (span(width), span(height)),
        });
    let pressure = event
        .pressure
        .filter(|pressure| (0.0..=1.0).contains(pressure));
    let contact = event.contact.filter(|_| device == Device::Touch);
    Click {
        at_ms: millis(event.t),
        hold_ms: None,
        device,
        untrusted: event.untrusted(),
        position: point.map(|(x, y)| (pixels(x), pixels(y))),
        place,
        pressure_percent: pressure.map(|pressure| (pressure * 100.0).ceil() as u8),
        contact_px: contact.map(|(width, height)| ((width + height) / 2.0 + 0.5) as u8),
        approach_moves: approach.moves,
        settle_ms: approach.settle_ms,
        last_step_px: approach.last_step_px,
    }
}
