//! A generated stand-in for a person, so that tests can run without recordings.
//!
//! It follows what is known of hands: reaches made of overlapping log-normal impulses, read by a
//! mouse that reports whole pixels at its own rate, and keys timed by finger and by word. It is
//! never used for fitting, and no figure about people comes from it.

use super::form::{Field, Form, Target};
use super::page::{Page, Point, centre};
use super::typist::{self, Named};
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

pub fn fill(page: &mut Page, form: &Form, rng: &mut SeededRng) {
    let fingers = Fingers {
        gap_ms: rng.between(120.0, 190.0),
        hold_ms: rng.between(85.0, 115.0),
        habits: rng.below(1 << 20) as u64,
    };
    for field in &form.fields {
        click(page, field.target, Some(field), rng);
        page.wait(rng.log_normal(750.0, 0.3));
        fingers.write(page, &field.text, rng);
        page.wait(rng.log_normal(650.0, 0.3));
    }
    click(page, form.button, None, rng);
}

fn click(page: &mut Page, target: Target, field: Option<&Field>, rng: &mut SeededRng) {
    let ((x, y), [.., width, height]) = (centre(target), target);
    reach(
        page,
        (
            x + width * rng.between(-0.35, 0.3),
            y + height * rng.between(-0.2, 0.2),
        ),
        rng,
    );
    page.wait(rng.log_normal(140.0, 0.5));
    page.push(TraceEvent {
        target_box: Some(target.map(|px| px as f32)),
        pressure: Some(0.5),
        button: Some(0),
        ..page.pointer_event(EventType::PointerDown, "mouse")
    });
    page.focus(field);
    page.wait(rng.log_normal(100.0, 0.2));
    page.push(page.pointer_event(EventType::PointerUp, "mouse"));
}

/// One push of the arm.
struct Impulse {
    start_ms: f64,
    median_ms: f64,
    spread: f64,
    offset: Point,
}

fn reach(page: &mut Page, to: Point, rng: &mut SeededRng) {
    const REPORT_MS: f64 = 8.0;
    let from = page.pointer;
    let impulses = impulses((to.0 - from.0, to.1 - from.1), rng);
    let end_ms = impulses
        .iter()
        .map(|impulse| impulse.start_ms + 2.2 * impulse.median_ms)
        .fold(0.0, f64::max);
    let (start, mut frame_ms) = (page.t, 0.0);
    while frame_ms < end_ms {
        frame_ms += 1000.0 / 60.0;
        let read_ms = ((frame_ms + rng.normal(1.5)) / REPORT_MS).floor() * REPORT_MS;
        let at = impulses.iter().fold(from, |(x, y), impulse| {
            let done = impulse.done(read_ms);
            (x + done * impulse.offset.0, y + done * impulse.offset.1)
        });
        let at = (at.0.round(), at.1.round());
        if at != page.pointer {
            page.t = start + frame_ms;
            page.move_to(at, "mouse");
        }
    }
}

/// Each aims at what the earlier ones leave, and misses less than they did.
fn impulses(mut left: Point, rng: &mut SeededRng) -> Vec<Impulse> {
    let mut impulses = Vec::new();
    let mut start_ms = 0.0;
    let mut push = |start_ms: f64, median_ms: f64, offset: Point, rng: &mut SeededRng| {
        impulses.push(Impulse {
            start_ms,
            median_ms,
            spread: rng.between(0.18, 0.32),
            offset,
        });
    };
    // The hand nudges the mouse as it takes hold of it.
    let nudge = (rng.normal(6.0), rng.normal(6.0));
    push(0.0, 110.0, nudge, rng);
    left = (left.0 - nudge.0, left.1 - nudge.1);
    while left.0.hypot(left.1) > 2.5 {
        start_ms += rng.log_normal(135.0, 0.45);
        let (gain, astray) = (rng.between(0.4, 1.05), rng.normal(0.35));
        let mut offset = (
            gain * (left.0 - astray * left.1),
            gain * (left.1 + astray * left.0),
        );
        // Small corrections come from the wrist or the fingers alone.
        if left.0.hypot(left.1) < 25.0 && rng.chance(0.6) {
            offset = if left.0.abs() > left.1.abs() {
                (gain * left.0, 0.0)
            } else {
                (0.0, gain * left.1)
            };
        }
        push(start_ms, rng.log_normal(160.0, 0.2), offset, rng);
        left = (left.0 - offset.0, left.1 - offset.1);
    }
    impulses
}

impl Impulse {
    /// The log-normal distribution function, by its logistic approximation.
    fn done(&self, at_ms: f64) -> f64 {
        let age = (at_ms - self.start_ms).max(0.0) / self.median_ms;
        1.0 / (1.0 + age.powf(-1.7 / self.spread))
    }
}

struct Fingers {
    gap_ms: f64,
    hold_ms: f64,
    /// Seeds this typist's own timing of each key and each pair.
    habits: u64,
}

impl Fingers {
    fn write(&self, page: &mut Page, text: &str, rng: &mut SeededRng) {
        let mut keys = typist::keys_for(text);
        if rng.chance(0.5) {
            let at = 1 + rng.below(keys.len().saturating_sub(1));
            keys.splice(at..at, ["k", "Backspace"].map(typist::named));
        }
        let mut previous: Option<&Named> = None;
        for key in &keys {
            page.wait(previous.map_or(0.0, |previous| self.gap_ms(previous, key, rng)));
            let hold_ms = rng.log_normal(self.hold_ms * self.habit(&key.1, 0.2), 0.13);
            let shifted = typist::needs_shift(key);
            if shifted {
                let lead_ms = rng.log_normal(190.0, 0.3);
                typist::stroke(
                    page,
                    &typist::named("Shift"),
                    lead_ms + hold_ms * rng.between(0.6, 1.1),
                    true,
                );
                page.wait(lead_ms);
            }
            typist::stroke(page, key, hold_ms, shifted);
            typist::input(page, key);
            previous = Some(key);
        }
    }

    fn gap_ms(&self, from: &Named, to: &Named, rng: &mut SeededRng) -> f64 {
        let is_letter = |key: &Named| key.1.starts_with("Key");
        let is_left = |key: &Named| "qwertasdfgzxcvb".contains(&key.0.to_lowercase());
        let effort = match (is_letter(from), is_letter(to)) {
            (true, true) if typist::needs_shift(from) => 1.5,
            (true, true) if is_left(from) == is_left(to) => 1.1,
            (true, true) => 0.7,
            _ if to.0 == " " => 1.0,
            _ => rng.scale(1.3, 4.5),
        };
        let hesitation = if rng.chance(0.08) {
            rng.scale(1.5, 5.0)
        } else {
            1.0
        };
        rng.log_normal(
            self.gap_ms * effort * hesitation * self.habit(&format!("{}{}", from.1, to.1), 0.25),
            0.15,
        )
    }

    fn habit(&self, keys: &str, spread: f64) -> f64 {
        SeededRng::new(self.habits, keys).log_normal(1.0, spread)
    }
}
