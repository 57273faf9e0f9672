//! People who look like bots, made by changing one part of a person's form fill.

mod filling;
mod keyboards;
mod pointing;

use super::keystrokes::{self, sort};
use super::recorder;
use crate::rng::SeededRng;
use crate::trace::{EventType, Trace, TraceEvent};

pub struct Lookalike {
    pub name: &'static str,
    change: fn(&mut Vec<TraceEvent>, &mut SeededRng),
}

const IN_SAFARI: &str = "voice control or switch in Safari 16";
const SAFARI_16: &str = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/16.6 Safari/605.1.15";

pub const ALL: &[Lookalike] = &[
    Lookalike {
        name: "Chrome autofill",
        change: filling::chrome_autofill,
    },
    Lookalike {
        name: "password manager",
        change: filling::password_manager,
    },
    Lookalike {
        name: "auto-type or scanner",
        change: filling::auto_type,
    },
    Lookalike {
        name: "returning user",
        change: returning_user,
    },
    Lookalike {
        name: "Android keyboard",
        change: android,
    },
    Lookalike {
        name: "dictation or swipe typing",
        change: filling::dictation,
    },
    Lookalike {
        name: "iOS keyboard",
        change: ios,
    },
    Lookalike {
        name: "phone with autofill",
        change: phone_autofill,
    },
    Lookalike {
        name: "screen reader",
        change: pointing::screen_reader,
    },
    Lookalike {
        name: "voice control or switch",
        change: pointing::voice_control,
    },
    Lookalike {
        name: "keyboard only",
        change: pointing::remove,
    },
    Lookalike {
        name: "eye tracker",
        change: pointing::eye_tracker,
    },
    Lookalike {
        name: "head tracker",
        change: pointing::head_tracker,
    },
    Lookalike {
        name: "pen",
        change: pointing::pen,
    },
    Lookalike {
        name: "remote desktop",
        change: remote_desktop,
    },
    Lookalike {
        name: "trackpad tap",
        change: pointing::trackpad_tap,
    },
    Lookalike {
        name: "tremor",
        change: pointing::tremor,
    },
    Lookalike {
        name: "one-finger typing",
        change: one_finger,
    },
    Lookalike {
        name: "sticky keys and key repeat",
        change: sticky_keys,
    },
    Lookalike {
        name: "16.667 ms clock, hidden Shift",
        change: |events, _| resist_fingerprinting(events, 1000.0 / 60.0),
    },
    Lookalike {
        name: "100 ms clock, hidden Shift",
        change: |events, _| resist_fingerprinting(events, 100.0),
    },
];

/// No weight is fitted on these. Each tests an exception that a rule makes.
const HELD_OUT: &[Lookalike] = &[
    Lookalike {
        name: "auto-type into a login",
        change: filling::auto_typed_login,
    },
    Lookalike {
        name: "boxes that pass the focus on",
        change: keyboards::quickly_in_boxes,
    },
    Lookalike {
        name: "scanner into such boxes",
        change: keyboards::scanned_boxes,
    },
    Lookalike {
        name: "Vietnamese input method",
        change: keyboards::vietnamese,
    },
    Lookalike {
        name: "text expander or word prediction",
        change: keyboards::text_expander,
    },
    Lookalike {
        name: "Chinese, Japanese or Korean input method",
        change: keyboards::desktop_ime,
    },
    Lookalike {
        name: "keyboard drawn by the page",
        change: keyboards::page_keyboard,
    },
    Lookalike {
        name: "Mouse Keys or gliding cursor",
        change: pointing::mouse_keys,
    },
    Lookalike {
        name: "remote desktop from a tablet",
        change: remote_tablet,
    },
    Lookalike {
        name: IN_SAFARI,
        change: pointing::voice_control_in_safari,
    },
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
        (self.change)(&mut trace.events, rng);
        if self.name == IN_SAFARI {
            trace.environment.get_or_insert_default().user_agent = Some(SAFARI_16.into());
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

fn android(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    ios(events, rng);
    recorder::composing(events);
}

fn ios(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    pointing::taps(events, rng);
    recorder::without_holds(events, rng);
    slow_down(events, rng.between(1.0, 1.6));
}

fn phone_autofill(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    filling::chrome_autofill(events, rng);
    pointing::taps(events, rng);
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
