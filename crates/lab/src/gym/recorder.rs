//! Other screens, browsers, keyboards and clocks.
//!
//! People and bots pass through the same random recorders before fitting, so that a model cannot
//! learn the recorder in place of the hand.

use super::keystrokes::{self, sort};
use super::pointer::spline;
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

const FRAME_MS: f64 = 1000.0 / 60.0;

/// A random mouse, screen, event rate and clock.
pub fn pointer(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    super::device::vary(events, rng);
    let scale = if rng.chance(0.4) {
        1.0
    } else {
        rng.scale(0.5, 2.8)
    };
    let (turned, mirror) = (rng.chance(0.3), rng.sign());
    reposition(events, |x, y| {
        if turned {
            (y * scale, x * scale * mirror)
        } else {
            (x * scale * mirror, y * scale)
        }
    });
    match rng.below(20) {
        0..=6 => {}
        7..=10 => coalesce(events, FRAME_MS, 0.0, rng),
        11 | 12 => coalesce(events, rng.scale(8.0, 60.0), rng.between(0.0, 0.5), rng),
        13 | 14 => coalesce(
            events,
            rng.pick([1.0, 1.0, 1.0, 2.0]) * rng.between(60.0, 130.0),
            rng.between(0.0, 0.3),
            rng,
        ),
        15 | 16 => refine(events, rng.scale(1.0, 9.0)),
        17 => stall(events, rng),
        _ => clump(events, rng.scale(20.0, 160.0), rng),
    }
    clock(events, rng);
}

/// A random keyboard and clock.
pub fn keyboard(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    match rng.below(20) {
        0 | 1 => without_holds(events, rng),
        2 => {
            without_holds(events, rng);
            composing(events);
        }
        3 => keystrokes::edit(events, |keys| keys.retain(|key| !key.is_modifier())),
        4..=6 => {
            for event in events.iter_mut() {
                event.field.get_or_insert_with(|| "password".into());
                event.field_type = Some("password".into());
            }
        }
        7 => stall(events, rng),
        8 => clump(events, rng.scale(10.0, 70.0), rng),
        _ => {}
    }
    clock(events, rng);
}

/// Moves each letter to another row under the same finger. In another language or layout, other
/// keys are the common ones.
pub(crate) fn other_language(events: &mut [TraceEvent], rng: &mut SeededRng) {
    const COLUMNS: [&str; 7] = ["QAZ", "WSX", "EDC", "RFVTGB", "YHNUJM", "IK", "OL"];
    let shift = 1 + rng.below(5);
    let moved = |code: &str| {
        let letter = code.strip_prefix("Key")?;
        let (column, at) = COLUMNS
            .iter()
            .find_map(|column| Some((column, column.find(letter)?)))?;
        Some(format!("Key{}", column.chars().cycle().nth(at + shift)?))
    };
    for code in events.iter_mut().filter_map(|event| event.code.as_mut()) {
        if let Some(other) = moved(code) {
            *code = other;
        }
    }
}

fn clock(events: &mut [TraceEvent], rng: &mut SeededRng) {
    match rng.below(20) {
        0..=2 => grid(events, 15.625),
        3 | 4 => grid(events, FRAME_MS),
        5 => grid(events, 8.0),
        6 => grid(events, 100.0),
        _ => {}
    }
}

pub fn grid(events: &mut [TraceEvent], tick_ms: f64) {
    for event in events {
        event.t = (event.t / tick_ms).floor() * tick_ms;
    }
}

pub fn reposition(events: &mut [TraceEvent], mut place: impl FnMut(f64, f64) -> (f64, f64)) {
    for event in events {
        if let (Some(x), Some(y)) = (event.x, event.y) {
            let (new_x, new_y) = place(x.into(), y.into());
            (event.x, event.y) = (Some(new_x as f32), Some(new_y as f32));
            if let Some([left, top, ..]) = &mut event.target_box {
                (*left, *top) = (*left + new_x as f32 - x, *top + new_y as f32 - y);
            }
        }
    }
}

/// Keeps the last move of each frame, as a browser or a remote desktop does.
pub fn coalesce(events: &mut Vec<TraceEvent>, frame_ms: f64, jitter: f64, rng: &mut SeededRng) {
    let at_frame = rng.chance(0.5);
    let mut frame_end = f64::NEG_INFINITY;
    let mut kept: Vec<TraceEvent> = Vec::new();
    for mut event in events.drain(..) {
        if event.kind == EventType::PointerMove {
            if event.t >= frame_end {
                let start = frame_end.max(event.t - frame_ms * 0.99);
                frame_end = event
                    .t
                    .max(start + frame_ms * (1.0 + rng.between(-jitter, jitter)));
            } else if kept
                .last()
                .is_some_and(|last| last.kind == EventType::PointerMove)
            {
                kept.pop();
            }
            if at_frame {
                event.t = frame_end - frame_ms;
            }
        }
        event.t = event.t.max(kept.last().map_or(0.0, |last| last.t));
        kept.push(event);
    }
    *events = kept;
}

/// Delivers events in batches, as a slow link does.
pub fn clump(events: &mut [TraceEvent], period_ms: f64, rng: &mut SeededRng) {
    let mut delivery = f64::NEG_INFINITY;
    for event in events {
        if event.t > delivery {
            delivery = event.t + period_ms * rng.between(0.5, 1.3);
        }
        delivery += 0.05;
        event.t = delivery;
    }
}

/// Delays events at random, as a busy machine does.
pub fn stall(events: &mut [TraceEvent], rng: &mut SeededRng) {
    let (delay_ms, mut free_at) = (rng.scale(1.0, 25.0), 0.0_f64);
    for event in events {
        free_at = free_at.max(event.t + rng.log_normal(delay_ms, 0.9));
        event.t = free_at;
    }
}

/// Fills in moves, as a fast mouse on a fast screen reports them.
fn refine(events: &mut Vec<TraceEvent>, period_ms: f64) {
    const MOVING_MS: f64 = 40.0;
    let is_move = |event: &TraceEvent| event.kind == EventType::PointerMove && event.x.is_some();
    let mut added = Vec::new();
    for run in events.chunk_by(|a, b| is_move(a) && is_move(b) && b.t - a.t < MOVING_MS) {
        let knots: Vec<_> = run
            .iter()
            .filter_map(|event| Some((event.x?.into(), event.y?.into())))
            .collect();
        for (index, [a, b]) in run.array_windows().enumerate() {
            let parts = ((b.t - a.t) / period_ms).round();
            for share in (1..parts as usize).map(|part| part as f64 / parts) {
                let (x, y) = spline(
                    &knots,
                    (index as f64 + share) / (knots.len().max(2) - 1) as f64,
                );
                added.push(TraceEvent {
                    t: a.t + share * (b.t - a.t),
                    x: Some(x as f32),
                    y: Some(y as f32),
                    ..a.clone()
                });
            }
        }
    }
    events.extend(added);
    sort(events);
}

/// An on-screen keyboard: no Shift, and the release comes with the press.
pub fn without_holds(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    keystrokes::edit(events, |keys| {
        keys.retain(|key| !key.is_modifier());
        for key in keys {
            key.hold_ms = Some(rng.between(0.5, 9.0));
            (key.down.shift_key, key.down.caps_lock) = (Some(false), None);
        }
    });
}

/// Android's keyboard names no key.
pub fn composing(events: &mut [TraceEvent]) {
    for event in events.iter_mut().filter(|event| event.key.is_some()) {
        (event.key, event.code, event.key_code) = (Some("Unidentified".into()), None, Some(229));
    }
}
