//! Turns recordings into what the models learn from: each person under many recorders, beside bots
//! that do the same task under the same recorders.

use std::collections::BTreeSet;

use kinesic_wire::VisitRecords;

use crate::dice::Dice;
use crate::gym::keystrokes::{self, Keystroke};
use crate::gym::pointer::Curve;
use crate::gym::typist::Pace;
use crate::gym::{Family, lookalikes, recorder, twins};
use crate::recordings::{Recording, map_in_parallel, of_events};
use crate::replay::extract;
use crate::trace::{EventType, Label, Trace, TraceEvent};

/// Recorders for each piece of movement.
const MOVING_VARIANTS: usize = 6;
/// Typing is cut at random into this many overlapping pieces for every 50 keys.
const TYPING_PIECES: usize = 24;
const BOTS_PER_FAMILY: usize = 200;

pub struct Lessons {
    pub(super) seed: u64,
    examples: Vec<(Part, Example)>,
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
enum Part {
    Moving,
    Typing,
    Whole,
}

impl Lessons {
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
                (Part::Whole, example)
            }));
        }
        Self { seed, examples }
    }

    /// The corpora and bot families that the models of movement and typing learn from.
    pub fn names(&self) -> BTreeSet<String> {
        let examples = self
            .examples
            .iter()
            .filter(|(part, _)| *part != Part::Whole);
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
        self.of(Part::Moving, without)
    }

    pub(super) fn typing(&self, without: Option<&str>) -> Vec<&Example> {
        self.of(Part::Typing, without)
    }

    pub(super) fn whole(&self) -> Vec<&Example> {
        self.of(Part::Whole, None)
    }

    fn of(&self, wanted: Part, without: Option<&str>) -> Vec<&Example> {
        let kept = |example: &&Example| {
            without.is_none_or(|name| {
                example.source != name && example.family.as_deref() != Some(name)
            })
        };
        let examples = self.examples.iter().filter(|(part, _)| *part == wanted);
        examples.map(|(_, example)| example).filter(kept).collect()
    }
}

struct Maker<'a> {
    recording: &'a Recording,
    dice: Dice,
    examples: Vec<(Part, Example)>,
}

impl<'a> Maker<'a> {
    fn new(recording: &'a Recording, seed: u64) -> Self {
        let dice = Dice::new(seed, &format!("lessons/{}", recording.trace.id));
        Self {
            recording,
            dice,
            examples: Vec::new(),
        }
    }

    fn examples(mut self) -> Vec<(Part, Example)> {
        if self.recording.has(EventType::PointerMove) {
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
            let curve = match self.dice.below(20) {
                0 => Curve::Straight,
                1..=4 => Curve::Bezier,
                _ => self.dice.pick(Curve::HUMANISED),
            };
            // One long drag is a drawing, and has no targets for a twin to reach.
            if events
                .first()
                .is_some_and(|event| event.kind != EventType::PointerDown)
            {
                let twin = twins::moving(&events, curve, &mut self.dice);
                self.add_moving(twin, Some(curve.name()));
            }
            // The corpora's people are young and steady-handed. Not everyone is.
            if self.dice.chance(0.07) {
                lookalikes::tremor(&mut events, &mut self.dice);
            }
        }
        if self.dice.chance(0.6) {
            lookalikes::slow_down(&mut events, self.dice.scale(0.7, 1.8));
        }
        self.add_moving(events, None);
    }

    fn add_moving(&mut self, mut events: Vec<TraceEvent>, twin: Option<&str>) {
        if self.dice.chance(0.25) {
            events.retain(|event| event.kind == EventType::PointerMove);
        }
        recorder::pointer(&mut events, &mut self.dice);
        self.add(Part::Moving, &of_events(events), twin);
    }

    fn typing(&mut self, keys: &[Keystroke]) {
        let length = if self.dice.chance(0.5) {
            self.dice.between(25.0, 70.0)
        } else {
            self.dice.scale(5.0, 150.0)
        };
        let length = (length as usize).min(keys.len());
        let start = self.dice.below(keys.len() - length + 1);
        let mut piece: Vec<Keystroke> = keys.iter().skip(start).take(length).cloned().collect();
        if self.is_person() {
            let pace = match self.dice.below(20) {
                0 => Pace::Fixed,
                1 | 2 => Pace::Lagging,
                _ => self.dice.pick(Pace::HUMANISED),
            };
            let twin = twins::typing(&piece, pace, &mut self.dice);
            self.add_typing(twin, Some(pace.name()));
            if self.dice.chance(0.6) {
                vary_typist(&mut piece, &mut self.dice);
            }
        }
        let mut events = Vec::new();
        keystrokes::put(&mut events, piece);
        self.add_typing(events, None);
    }

    fn add_typing(&mut self, mut events: Vec<TraceEvent>, twin: Option<&str>) {
        recorder::keyboard(&mut events, &mut self.dice);
        self.add(Part::Typing, &of_events(events), twin);
    }

    fn whole(&mut self) {
        let recording = self.recording;
        self.add(Part::Whole, &recording.trace, None);
        for lookalike in lookalikes::ALL {
            if self.is_person() && self.dice.chance(0.25) {
                let trace = lookalike.apply(&recording.trace, &mut self.dice);
                self.add(Part::Whole, &trace, None);
            }
        }
    }

    fn add(&mut self, part: Part, trace: &Trace, twin: Option<&str>) {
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
        self.examples.push((part, example));
    }

    fn is_person(&self) -> bool {
        self.recording.label == Label::Human
    }
}

/// A faster or slower typist, steadier or less so, on a keyboard with other hold times: a hundred
/// recorded typists do not span everyone.
fn vary_typist(keys: &mut [Keystroke], dice: &mut Dice) {
    const PIVOT_MS: f64 = 150.0;
    let (pace, contrast) = (dice.scale(0.55, 1.7), dice.scale(0.7, 1.2));
    let (travel_ms, hold) = (
        if dice.chance(0.1) {
            dice.between(50.0, 500.0)
        } else {
            0.0
        },
        dice.scale(0.6, 1.3),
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
