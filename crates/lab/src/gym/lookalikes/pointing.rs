//! Pointers that are not a steady hand on a mouse.

use std::f64::consts::TAU;

use crate::gym::recorder;
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

pub fn remove(events: &mut Vec<TraceEvent>, _: &mut SeededRng) {
    events.retain(|event| event.x.is_none());
}

/// Presses with no movement: at the exact centre, or with no coordinates.
pub fn screen_reader(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let placed = rng.chance(0.5);
    presses(events, |down| {
        let (x, y, target_box) = if placed {
            (down.x, down.y, around(&down))
        } else {
            (None, None, None)
        };
        click(
            TraceEvent {
                x,
                y,
                target_box,
                pressure: Some(0.0),
                ..down
            },
            0.0,
        )
    });
}

/// The system moves the real pointer to the centre and presses it.
pub fn voice_control(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let hold_ms = rng.pick([0.0, 10.0, 50.0]);
    presses(events, |down| {
        let arrival = TraceEvent {
            t: down.t - 5.0,
            kind: EventType::PointerMove,
            ..down.clone()
        };
        let down = TraceEvent {
            target_box: around(&down),
            pressure: Some(0.5),
            ..down
        };
        [vec![arrival], click(down, hold_ms)].concat()
    });
}

/// Safari before 17 gives every press of a mouse a pressure of 0.
pub fn voice_control_in_safari(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    voice_control(events, rng);
    for event in events.iter_mut().filter(|event| event.pressure.is_some()) {
        event.pressure = Some(0.0);
    }
}

/// Mouse Keys, or a switch's gliding cursor: across and then down, at a steady speed.
pub fn mouse_keys(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    const STEP_MS: f64 = 25.0;
    let step_px = rng.between(3.0, 12.0) as f32;
    let (mut at, mut delay_ms) = ((0.0, 0.0), 0.0);
    for mut event in std::mem::take(events) {
        event.t += delay_ms;
        if let (EventType::PointerDown, Some(x), Some(y)) = (event.kind, event.x, event.y) {
            let start = event.t;
            for corner in [(x, at.1), (x, y)] {
                while at != corner {
                    let step = |from: f32, to: f32| {
                        if (to - from).abs() <= step_px {
                            to
                        } else {
                            from + step_px.copysign(to - from)
                        }
                    };
                    at = (step(at.0, corner.0), step(at.1, corner.1));
                    event.t += STEP_MS;
                    events.push(TraceEvent {
                        kind: EventType::PointerMove,
                        x: Some(at.0),
                        y: Some(at.1),
                        ..event.clone()
                    });
                }
                event.t += rng.between(350.0, 900.0);
            }
            delay_ms += event.t - start;
        }
        if event.kind != EventType::PointerMove {
            events.push(event);
        }
    }
}

/// A remote desktop on a tablet: each touch arrives as a jump and an instant click.
pub fn remote_touches(events: &mut Vec<TraceEvent>, _: &mut SeededRng) {
    presses(events, |down| {
        let arrival = TraceEvent {
            t: down.t - 1.0,
            kind: EventType::PointerMove,
            ..down.clone()
        };
        [vec![arrival], click(down, 1.0)].concat()
    });
}

/// The pointer lands near the target, jumps once or twice, and presses after a dwell.
pub fn eye_tracker(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    presses(events, |down| {
        let mut glance = |before_ms: f64, spread_px: f64| {
            let mut off = |px: f32| px + rng.normal(spread_px) as f32;
            let (x, y) = (down.x.map(&mut off), down.y.map(&mut off));
            TraceEvent {
                t: (down.t - before_ms).max(0.0),
                kind: EventType::PointerMove,
                x,
                y,
                ..down.clone()
            }
        };
        [
            vec![
                glance(1_100.0, 60.0),
                glance(850.0, 20.0),
                glance(600.0, 0.0),
            ],
            click(down, 10.0),
        ]
        .concat()
    });
}

/// The pointer follows the head, but is placed only a few times a second.
pub fn head_tracker(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    recorder::coalesce(events, rng.between(120.0, 400.0), 0.3, rng);
}

/// It is seen only while it hovers just above the tablet.
pub fn pen(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let hover_ms = rng.between(100.0, 600.0);
    let downs: Vec<f64> = events
        .iter()
        .filter(|event| event.kind == EventType::PointerDown)
        .map(|event| event.t)
        .collect();
    events.retain(|event| {
        event.kind != EventType::PointerMove || downs.iter().any(|t| (t - event.t).abs() < hover_ms)
    });
    for event in events.iter_mut().filter(|event| event.x.is_some()) {
        event.pointer_type = Some("pen".into());
    }
}

pub fn trackpad_tap(events: &mut Vec<TraceEvent>, _: &mut SeededRng) {
    let mut pressed_at = 0.0;
    for event in events {
        match event.kind {
            EventType::PointerDown => (pressed_at, event.pressure) = (event.t, Some(0.0)),
            EventType::PointerUp => event.t = pressed_at,
            _ => {}
        }
    }
}

/// Essential and Parkinsonian tremors swing 4 to 10 times a second, with a wandering size and phase.
pub fn tremor(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let (hz, size_px, heading) = (
        rng.between(4.0, 10.0),
        rng.scale(1.5, 10.0),
        rng.between(0.0, TAU),
    );
    // Spasms, and a worn sensor, have no rhythm at all.
    let (size_px, noise_px) = rng.pick([
        (size_px, 0.0),
        (size_px, 0.2 * size_px),
        (0.0, 0.5 * size_px),
    ]);
    let mut phase = 0.0;
    for event in events {
        phase += rng.normal(0.1);
        let angle = TAU * hz * event.t / 1000.0 + phase;
        let swing_px = size_px * (1.0 + 0.4 * (event.t / 700.0).sin());
        for (value, lag) in [(&mut event.x, 0.0), (&mut event.y, heading)] {
            *value =
                value.map(|px| px + (swing_px * (angle + lag).sin() + rng.normal(noise_px)) as f32);
        }
    }
}

/// Replaces all pointer events with what `replace` makes of each press.
fn presses(events: &mut Vec<TraceEvent>, replace: impl FnMut(TraceEvent) -> Vec<TraceEvent>) {
    let pointer: Vec<_> = events.extract_if(.., |event| event.x.is_some()).collect();
    events.extend(
        pointer
            .into_iter()
            .filter(|event| event.kind == EventType::PointerDown)
            .flat_map(replace),
    );
}

fn click(down: TraceEvent, hold_ms: f64) -> Vec<TraceEvent> {
    let up = TraceEvent {
        t: down.t + hold_ms,
        kind: EventType::PointerUp,
        ..down.clone()
    };
    vec![down, up]
}

/// A target centred on the event.
fn around(event: &TraceEvent) -> Option<[f32; 4]> {
    Some([event.x? - 150.0, event.y? - 20.0, 300.0, 40.0])
}
