//! When a finger vouches for a visit, and when it does not.

use kinesic_lab::gym::Family;
use kinesic_lab::recordings::of_events;
use kinesic_lab::trace::{EventType, Trace, TraceEvent};

use crate::fixtures::{gives, verdict};

#[test]
fn an_emulated_phone_is_not_accused_of_what_its_trace_leaves_out() {
    for index in 0..20 {
        let mut trace = Family::EmulatedPhone.generate(7, index);
        assert!(gives(&verdict(&trace), "touch_emulated"));
        let browser = trace.environment.as_mut().unwrap();
        (browser.platform, browser.max_touch_points) = (None, None);
        trace.events.retain(|event| event.kind != EventType::Input);
        for event in &mut trace.events {
            event.pressure = None;
        }
        let reasons = verdict(&trace).reasons;
        assert!(
            reasons.iter().all(|it| !it.code.starts_with("touch_")),
            "{reasons:?}"
        );
    }
}

#[test]
fn a_slow_swipe_vouches_unless_it_is_ruled() {
    let curved = swipe(|share| (80.0 * (3.0 * share).sin(), 400.0 * share * share));
    assert!(!verdict(&curved).decision.stops());
    let ruled = swipe(|share| (0.0, 400.0 * share));
    assert!(gives(&verdict(&ruled), "too_little_evidence"));
}

#[test]
fn a_debuggers_taps_vouch_only_on_a_real_screen_or_when_they_roll() {
    let judge = |touch_points: u8, roll_px: f32| {
        let tap = |t: f64, y: f32| {
            [
                touch(t, EventType::PointerDown, 50.0, y),
                touch(t + 40.0, EventType::PointerMove, 50.0 + roll_px, y),
                touch(t + 90.0, EventType::PointerUp, 50.0 + roll_px, y),
            ]
        };
        let mut trace = of_events([tap(1_000.0, 100.0), tap(4_000.0, 300.0)].concat());
        let browser = trace.environment.insert(Default::default());
        browser.user_agent = Some("Mozilla/5.0 (X11; Linux x86_64) Chrome/156.0.0.0".into());
        browser.max_touch_points = Some(touch_points);
        verdict(&trace).decision.stops()
    };
    assert_eq!(
        [judge(1, 0.0), judge(5, 0.0), judge(1, 2.0)],
        [true, false, false]
    );
}

/// A second long, along `path` from 0 to 1.
fn swipe(path: fn(f32) -> (f32, f32)) -> Trace {
    let step = |index: u8| {
        let (x, y) = path(f32::from(index) / 60.0);
        let kind = match index {
            0 => EventType::PointerDown,
            60 => EventType::PointerUp,
            _ => EventType::PointerMove,
        };
        touch(
            1_000.0 + f64::from(index) * 16.7,
            kind,
            100.0 + x,
            100.0 + y,
        )
    };
    of_events((0..=60).map(step).collect())
}

fn touch(t: f64, kind: EventType, x: f32, y: f32) -> TraceEvent {
    TraceEvent {
        x: Some(x),
        y: Some(y),
        pointer_type: Some("touch".into()),
        width: Some(2.0),
        height: Some(2.0),
        pressure: Some(1.0),
        ..TraceEvent::new(t, kind)
    }
}
