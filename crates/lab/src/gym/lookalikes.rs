//! People who look like bots, made by changing one part of a person's form fill.

mod filling;
mod keyboards;
mod phones;
mod pointing;

use super::keystrokes::{self, sort};
use super::recorder;
use crate::rng::SeededRng;
use crate::trace::{EventType, Trace, TraceEvent};

pub struct Lookalike {
    pub name: &'static str,
    change: Change,
}

enum Change {
    Events(fn(&mut Vec<TraceEvent>, &mut SeededRng)),
    /// Also what the browser says about itself.
    Trace(fn(&mut Trace, &mut SeededRng)),
}

const fn of_events(
    name: &'static str,
    change: fn(&mut Vec<TraceEvent>, &mut SeededRng),
) -> Lookalike {
    let change = Change::Events(change);
    Lookalike { name, change }
}

const fn of_trace(name: &'static str, change: fn(&mut Trace, &mut SeededRng)) -> Lookalike {
    let change = Change::Trace(change);
    Lookalike { name, change }
}

const SAFARI_16: &str = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/16.6 Safari/605.1.15";

pub const ALL: &[Lookalike] = &[
    of_events("Chrome autofill", filling::chrome_autofill),
    of_events("password manager", filling::password_manager),
    of_events("auto-type or scanner", filling::auto_type),
    of_events("returning user", returning_user),
    of_trace("Android keyboard", phones::android_keyboard),
    of_events("dictation or swipe typing", filling::dictation),
    of_trace("iOS keyboard", phones::ios_keyboard),
    of_trace("phone with autofill", phones::autofill),
    of_events("screen reader", pointing::screen_reader),
    of_events("voice control or switch", pointing::voice_control),
    of_events("keyboard only", pointing::remove),
    of_events("eye tracker", pointing::eye_tracker),
    of_events("head tracker", pointing::head_tracker),
    of_events("pen", pointing::pen),
    of_events("remote desktop", remote_desktop),
    of_events("trackpad tap", pointing::trackpad_tap),
    of_events("tremor", pointing::tremor),
    of_events("one-finger typing", one_finger),
    of_events("sticky keys and key repeat", sticky_keys),
    of_events("16.667 ms clock, hidden Shift", |events, _| {
        resist_fingerprinting(events, 1000.0 / 60.0)
    }),
    of_events("100 ms clock, hidden Shift", |events, _| {
        resist_fingerprinting(events, 100.0)
    }),
];

/// No weight is fitted on these. Each tests an exception that a rule makes.
const HELD_OUT: &[Lookalike] = &[
    of_events("auto-type into a login", filling::auto_typed_login),
    of_events("boxes that pass the focus on", keyboards::quickly_in_boxes),
    of_events("scanner into such boxes", keyboards::scanned_boxes),
    of_events("Vietnamese input method", keyboards::vietnamese),
    of_events("text expander or word prediction", keyboards::text_expander),
    of_events(
        "Chinese, Japanese or Korean input method",
        keyboards::desktop_ime,
    ),
    of_events("keyboard drawn by the page", keyboards::page_keyboard),
    of_events("Mouse Keys or gliding cursor", pointing::mouse_keys),
    of_events("remote desktop from a tablet", remote_tablet),
    of_trace(
        "voice control or switch in Safari 16",
        voice_control_in_safari,
    ),
    of_trace(
        "Android, floating keyboard or WebView",
        phones::android_uncovered,
    ),
    of_trace("Android dictation", phones::android_dictation),
    of_trace("iOS dictation", phones::ios_dictation),
    of_trace("phone with a hardware keyboard", phones::hardware_keyboard),
    of_trace("developer in device mode", phones::device_mode),
];

pub(crate) use keyboards::in_boxes;
pub use pointing::tremor;

/// Those of [`ALL`], which fitting sees, and those that are held out from it.
pub fn with_held_out() -> impl Iterator<Item = &'static Lookalike> {
    ALL.iter().chain(HELD_OUT)
}

impl Lookalike {
    pub fn apply(&self, person: &Trace, rng: &mut SeededRng) -> Trace {
        let mut trace = person.clone();
        trace.events.retain(|event| event.kind != EventType::Submit);
        match self.change {
            Change::Events(change) => change(&mut trace.events, rng),
            Change::Trace(change) => change(&mut trace, rng),
        }
        sort(&mut trace.events);
        let end = trace.events.last().map_or(0.0, |event| event.t);
        trace
            .events
            .push(TraceEvent::new(end + 1.0, EventType::Submit));
        trace
    }
}

/// The fields are full from the start, and the last two seconds of movement are all there is.
fn returning_user(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let fields = filling::clear(events, usize::MAX, rng);
    // The two seconds end with the last reach, not with whatever twitch followed it.
    let moves: Vec<_> = events
        .iter()
        .filter(|event| event.kind == EventType::PointerMove)
        .collect();
    let far = |from: &TraceEvent, to: &TraceEvent| {
        let offset = |a: Option<f32>, b: Option<f32>| a.zip(b).map_or(0.0, |(a, b)| a - b);
        offset(from.x, to.x).hypot(offset(from.y, to.y)) > 100.0
    };
    let reach = moves
        .last()
        .and_then(|last| moves.iter().rev().find(|event| far(event, last)));
    let start = reach.map_or(0.0, |event| (event.t - 700.0).max(0.0));
    events.retain(|event| (start..start + 1_900.0).contains(&event.t));
    filling::autofill(events, &fields, start);
}

fn voice_control_in_safari(trace: &mut Trace, rng: &mut SeededRng) {
    pointing::voice_control_in_safari(&mut trace.events, rng);
    trace.environment.get_or_insert_default().user_agent = Some(SAFARI_16.into());
}

fn remote_tablet(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    pointing::remote_touches(events, rng);
    recorder::without_holds(events, rng);
    slow_down(events, rng.between(1.3, 2.0));
}

fn remote_desktop(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    recorder::coalesce(events, rng.between(30.0, 130.0), 0.4, rng);
    recorder::clump(events, rng.scale(15.0, 120.0), rng);
    recorder::grid(events, 15.625);
}

/// One key at a time, slowly. From a little to all of the person's own rhythm is lost in the travel.
fn one_finger(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let (travel_ms, spread, kept) = (
        rng.between(350.0, 800.0),
        rng.between(0.12, 0.3),
        rng.pick([0.0, 0.3, 1.0]),
    );
    let mut keys = keystrokes::take(events);
    // From each of these times on, everything happens this much later.
    let mut delays = vec![(f64::NEG_INFINITY, 0.0)];
    let mut delay_ms = 0.0;
    for [a, b] in keys
        .array_windows()
        .filter(|[a, b]| a.down.field == b.down.field)
    {
        delay_ms +=
            rng.log_normal(travel_ms, spread) - (1.0 - kept) * (b.down.t - a.down.t).min(1_000.0);
        delays.push((b.down.t, delay_ms));
    }
    for event in events
        .iter_mut()
        .chain(keys.iter_mut().map(|key| &mut key.down))
    {
        event.t += delays
            .iter()
            .rfind(|(from, _)| *from <= event.t)
            .map_or(0.0, |(_, delay_ms)| *delay_ms);
    }
    keystrokes::put(events, keys);
}

/// Shift is tapped before its key, and some keys stay down until they repeat.
fn sticky_keys(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    slow_down(events, rng.between(1.3, 2.5));
    keystrokes::edit(events, |keys| {
        let mut repeats = Vec::new();
        for key in keys.iter_mut() {
            if key.is("Shift") {
                key.hold_ms = Some(rng.between(80.0, 160.0));
            } else if rng.chance(0.06) {
                let count = 1 + rng.below(8);
                key.hold_ms = Some(500.0 + 33.0 * count as f64);
                repeats.extend((0..count).map(|index| keystrokes::Keystroke {
                    down: TraceEvent {
                        t: key.down.t + 500.0 + 33.0 * index as f64,
                        repeat: Some(true),
                        ..key.down.clone()
                    },
                    hold_ms: None,
                }));
            }
        }
        keys.extend(repeats);
    });
}

fn resist_fingerprinting(events: &mut Vec<TraceEvent>, tick_ms: f64) {
    events.retain(|event| event.key.as_deref() != Some("Shift"));
    for event in events.iter_mut().filter(|event| event.key.is_some()) {
        event.shift_key = Some(false);
    }
    recorder::grid(events, tick_ms);
}

pub fn slow_down(events: &mut [TraceEvent], factor: f64) {
    for event in events {
        event.t *= factor;
    }
}
