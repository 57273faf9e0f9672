//! Turns recordings into what the models learn from: each person under many recorders, beside bots
//! that do the same task under the same recorders.

use std::collections::BTreeSet;

use kinesic_wire::VisitRecords;

use crate::gym::keystrokes::{self, Keystroke};
use crate::gym::pointer::Curve;
use crate::gym::typist::Pace;
use crate::gym::{Family, lookalikes, recorder, twins};
use crate::recordings::{Recording, map_in_parallel, of_events};
use crate::replay::extract;
use crate::rng::SeededRng;
use crate::trace::{EventType, Label, Trace, TraceEvent};

/// Recorders for each piece of movement.
const MOVING_VARIANTS: usize = 6;
/// Typing is cut at random into this many overlapping pieces for every 50 keys.
const TYPING_PIECES: usize = 24;
const BOTS_PER_FAMILY: usize = 200;

pub struct TrainingSet {
    pub(super) seed: u64,
    examples: Vec<(Channel, Example)>,
}

pub(super) struct Example {
    pub source: &'static str,
    pub person: String,
    /// `None` for a person.
    pub family: Option<String>,
    pub fold: usize,
    pub records: VisitRecords,
}

#[derive(Clone, Copy, PartialEq)]
enum Channel {
    Moving,
    Typing,
    Whole,
}

impl TrainingSet {
    /// Recordings that are held out are passed over.
    pub fn gather(recordings: impl Iterator<Item = Recording>, seed: u64) -> Self {
        let fitted = recordings.filter(|recording| recording.fold.is_some());
        let mut examples =
            map_in_parallel(fitted, |recording| Maker::new(recording, seed).examples());
        for family in Family::bots() {
            examples.extend((0..BOTS_PER_FAMILY).map(|index| {
                let example = Example {
                    source: "gym",
                    person: family.name().into(),
                    family: Some(family.name().into()),
                    fold: 0,
                    records: extract(&family.generate(seed, index)),
                };
                (Channel::Whole, example)
            }));
        }
        Self { seed, examples }
    }

    /// The corpora and bot families that the models of movement and typing learn from.
    pub fn names(&self) -> BTreeSet<String> {
        let examples = self
            .examples
            .iter()
            .filter(|(channel, _)| *channel != Channel::Whole);
        examples
            .map(|(_, example)| {
                example
                    .family
                    .clone()
                    .unwrap_or_else(|| example.source.into())
            })
            .collect()
    }

    pub(super) fn moving(&self, without: Option<&str>) -> Vec<&Example> {
        self.of(Channel::Moving, without)
    }

    pub(super) fn typing(&self, without: Option<&str>) -> Vec<&Example> {
        self.of(Channel::Typing, without)
    }

    pub(super) fn whole(&self) -> Vec<&Example> {
        self.of(Channel::Whole, None)
    }

    fn of(&self, wanted: Channel, without: Option<&str>) -> Vec<&Example> {
        let kept = |example: &&Example| {
            without.is_none_or(|name| {
                example.source != name && example.family.as_deref() != Some(name)
            })
        };
        let examples = self
            .examples
            .iter()
            .filter(|(channel, _)| *channel == wanted);
        examples.map(|(_, example)| example).filter(kept).collect()
    }
}

struct Maker<'a> {
    recording: &'a Recording,
    rng: SeededRng,
    examples: Vec<(Channel, Example)>,
}

impl<'a> Maker<'a> {
    fn new(recording: &'a Recording, seed: u64) -> Self {
        let rng = SeededRng::new(seed, &format!("lessons/{}", recording.trace.id));
        Self {
            recording,
            rng,
            examples: Vec::new(),
        }
    }

    fn examples(mut self) -> Vec<(Channel, Example)> {
        if self.recording.has_mouse_moves() {
            for visit in self.recording.visits() {
                (0..MOVING_VARIANTS).for_each(|_| self.moving(&visit));
            }
        }
        let mut events = self.recording.trace.events.clone();
        keystrokes::sort(&mut events);
        let keys = keystrokes::take(&mut events);
        (0..(keys.len() * TYPING_PIECES).div_ceil(50)).for_each(|_| self.typing(&keys));
        if self.recording.is_whole_visit() {
            self.whole();
        }
        self.examples
    }

    fn moving(&mut self, visit: &Trace) {
        let mut events: Vec<TraceEvent> = visit
            .events
            .iter()
            .filter(|event| event.x.is_some())
            .cloned()
            .collect();
        keystrokes::sort(&mut events);
        if self.is_person() {
            // Béziers have the most parameters, and most published tools draw them.
            let curve = match self.rng.below(20) {
                0 => Curve::Straight,
                1..=4 => Curve::Bezier,
                _ => self.rng.pick(Curve::HUMANISED),
            };
            // One long drag is a drawing, and has no targets for a twin to reach.
            if events
                .first()
                .is_some_and(|event| event.kind != EventType::PointerDown)
            {
                let twin = twins::moving(&events, curve, &mut self.rng);
                self.add_moving(twin, Some(curve.name()));
            }
            // The corpora's people are young and steady-handed. Not everyone is.
            if self.rng.chance(0.07) {
                lookalikes::tremor(&mut events, &mut self.rng);
            }
        }
        if self.rng.chance(0.6) {
            lookalikes::slow_down(&mut events, self.rng.scale(0.7, 1.8));
        }
        self.add_moving(events, None);
    }

    fn add_moving(&mut self, mut events: Vec<TraceEvent>, twin: Option<&str>) {
        if self.rng.chance(0.25) {
            events.retain(|event| event.kind == EventType::PointerMove);
        }
        recorder::pointer(&mut events, &mut self.rng);
        self.add(Channel::Moving, &of_events(events), twin);
    }

    fn typing(&mut self, keys: &[Keystroke]) {
        let length = if self.rng.chance(0.5) {
            self.rng.between(25.0, 70.0)
        } else {
            self.rng.scale(5.0, 150.0)
        };
        let length = (length as usize).min(keys.len());
        let start = self.rng.below(keys.len() - length + 1);
        let mut piece: Vec<Keystroke> = keys.iter().skip(start).take(length).cloned().collect();
        if self.is_person() {
            let pace = match self.rng.below(20) {
                0 => Pace::Fixed,
                1 | 2 => Pace::Lagging,
                _ => self.rng.pick(Pace::HUMANISED),
            };
            let twin = twins::typing(&piece, pace, &mut self.rng);
            self.add_typing(twin, Some(pace.name()));
            if self.rng.chance(0.6) {
                vary_typist(&mut piece, &mut self.rng);
            }
        }
        let mut events = Vec::new();
        keystrokes::put(&mut events, piece);
        self.add_typing(events, None);
    }

    fn add_typing(&mut self, mut events: Vec<TraceEvent>, twin: Option<&str>) {
        recorder::keyboard(&mut events, &mut self.rng);
        self.add(Channel::Typing, &of_events(events), twin);
    }

    fn whole(&mut self) {
        let recording = self.recording;
        self.add(Channel::Whole, &recording.trace, None);
        for lookalike in lookalikes::ALL {
            if self.is_person() && self.rng.chance(0.25) {
                let trace = lookalike.apply(&recording.trace, &mut self.rng);
                self.add(Channel::Whole, &trace, None);
            }
        }
    }

    fn add(&mut self, channel: Channel, trace: &Trace, twin: Option<&str>) {
        let recording = self.recording;
        let example = Example {
            source: recording.source,
            person: recording.person.clone(),
            family: twin
                .map(String::from)
                .or_else(|| (!self.is_person()).then(|| recording.person.clone())),
            fold: recording.fold.unwrap_or(0),
            records: extract(trace),
        };
        self.examples.push((channel, example));
    }

    fn is_person(&self) -> bool {
        self.recording.label == Label::Human
    }
}

/// A faster or slower typist, steadier or less so, on a keyboard with other hold times: a hundred
/// recorded typists do not span everyone.
fn vary_typist(keys: &mut [Keystroke], rng: &mut SeededRng) {
    const PIVOT_MS: f64 = 150.0;
    let (pace, contrast) = (rng.scale(0.55, 1.7), rng.scale(0.7, 1.2));
    let (travel_ms, hold) = (
        if rng.chance(0.1) {
            rng.between(50.0, 500.0)
        } else {
            0.0
        },
        rng.scale(0.6, 1.3),
    );
    let (mut previous, mut t) = (keys.first().map_or(0.0, |key| key.down.t), 1_000.0);
    for key in keys {
        t += travel_ms + pace * PIVOT_MS * ((key.down.t - previous) / PIVOT_MS).powf(contrast);
        previous = std::mem::replace(&mut key.down.t, t);
        let factor = if key.is_modifier() {
            pace
        } else {
            hold * pace.min(1.0).sqrt()
        };
        key.hold_ms = key.hold_ms.map(|hold_ms| hold_ms * factor);
    }
}
