//! Turns recordings into what the models learn from: each person under many recorders, beside bots
//! that do the same task under the same recorders.

use std::collections::BTreeSet;

use kinesic_wire::{Record, VisitRecords};

use crate::gym::keystrokes::{self, Keystroke};
use crate::gym::pointer::Curve;
use crate::gym::typist::{Pace, Typist};
use crate::gym::{Family, lookalikes, recorder, twins};
use crate::recordings::{Recording, map_in_parallel, of_events};
use crate::replay::extract;
use crate::rng::SeededRng;
use crate::trace::{EventType, Label, Trace, TraceEvent};

/// Recorders for each piece of movement.
const MOVING_VARIANTS: usize = 6;
/// Typing is cut at random into this many overlapping pieces for every 50 keys.
const TYPING_PIECES: usize = 16;
/// A generator gives as many new traces as are wanted, so each needs fewer variants.
const TOOL_VARIANTS: usize = 2;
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
        let is_tool = self.recording.source == "tools";
        if self.recording.has_mouse_moves() {
            for visit in self.recording.visits() {
                let variants = if is_tool {
                    TOOL_VARIANTS
                } else {
                    MOVING_VARIANTS
                };
                (0..variants).for_each(|_| self.moving(&visit));
            }
        }
        let mut events = self.recording.trace.events.clone();
        keystrokes::sort(&mut events);
        let keys = keystrokes::take(&mut events);
        let pieces = match is_tool {
            // No recorded person typed an email address, so the model would take one for a bot's mark.
            true if self.recording.person.ends_with("/signup") => 0,
            true => 4 * TOOL_VARIANTS,
            false => TYPING_PIECES,
        };
        (0..(keys.len() * pieces).div_ceil(50))
            .for_each(|_| self.typing(&keys, recorder::keyboard));
        let tapped = keystrokes::of_taps(&events);
        if !tapped.is_empty() {
            self.typing(&tapped, on_screen);
        }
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
            // One long drag is a drawing, and has no targets for a twin to reach.
            if (events.first()).is_some_and(|event| event.kind != EventType::PointerDown) {
                self.moving_twin(&events);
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

    fn moving_twin(&mut self, person: &[TraceEvent]) {
        // Béziers have the most parameters, and most published tools draw them.
        let curve = match self.rng.below(22) {
            0 => Curve::Straight,
            1..=4 => Curve::Bezier,
            5 | 6 => {
                let twin = twins::bending(person, &mut self.rng);
                return self.add_moving(twin.unwrap_or_default(), Some(twins::BENT));
            }
            _ => self.rng.pick(Curve::HUMANISED),
        };
        let twin = twins::moving(person, curve, &mut self.rng);
        self.add_moving(twin, Some(curve.name()));
    }

    fn add_moving(&mut self, mut events: Vec<TraceEvent>, twin: Option<&str>) {
        if self.rng.chance(0.25) {
            events.retain(|event| event.kind == EventType::PointerMove);
        }
        recorder::pointer(&mut events, &mut self.rng);
        self.add(Channel::Moving, &of_events(events), twin);
    }

    fn typing(&mut self, keys: &[Keystroke], record: Recorder) {
        let length = if self.rng.chance(0.5) {
            self.rng.between(25.0, 70.0)
        } else {
            self.rng.scale(5.0, 150.0)
        };
        let length = (length as usize).min(keys.len());
        let start = self.rng.below(keys.len() - length + 1);
        let mut piece: Vec<Keystroke> = keys.iter().skip(start).take(length).cloned().collect();
        if self.rng.chance(0.15) {
            as_an_address(&mut piece);
        }
        if self.rng.chance(0.08) {
            keystrokes::into_boxes(&mut piece, 3 + self.rng.below(3));
        }
        if self.is_person() {
            let pace = match self.rng.below(24) {
                0 => Some(Pace::Fixed),
                1 | 2 => Some(Pace::Lagging),
                3..=6 => None,
                _ => Some(self.rng.pick(Pace::HUMANISED)),
            };
            let (typist, family) = match pace {
                Some(pace) => (Typist::random(pace, &mut self.rng), Family::Typing(pace)),
                None => (Typist::fingered(&mut self.rng), Family::Fingered),
            };
            let twin = twins::retype(&piece, &typist, &mut self.rng);
            self.add_typing(twin, Some(family.name()), record);
            if self.rng.chance(0.6) {
                vary_typist(&mut piece, &mut self.rng);
            }
        }
        let mut events = Vec::new();
        keystrokes::put(&mut events, piece);
        self.add_typing(events, None, record);
    }

    fn add_typing(&mut self, mut events: Vec<TraceEvent>, twin: Option<&str>, record: Recorder) {
        if self.rng.chance(0.2) {
            recorder::other_language(&mut events, &mut self.rng);
        }
        record(&mut events, &mut self.rng);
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
        let (pointer, typist) = recording.programs();
        let program = if channel == Channel::Typing {
            typist
        } else {
            pointer
        };
        let mut records = extract(trace);
        if channel == Channel::Moving && self.rng.chance(0.05) {
            without_paths(&mut records);
        }
        let example = Example {
            source: recording.source,
            person: recording.person.clone(),
            family: twin
                .or((!self.is_person()).then_some(program))
                .map(String::from),
            fold: recording.fold.unwrap_or(0),
            records,
        };
        self.examples.push((channel, example));
    }

    fn is_person(&self) -> bool {
        self.recording.label == Label::Human
    }
}

type Recorder = fn(&mut Vec<TraceEvent>, &mut SeededRng);

fn on_screen(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    recorder::without_holds(events, rng);
    recorder::keyboard(events, rng);
}

/// The same timing, for a text with no capitals and with dots for spaces.
fn as_an_address(keys: &mut Vec<Keystroke>) {
    keys.retain(|key| !key.is_modifier());
    for Keystroke { down, .. } in keys {
        (down.shift_key, down.caps_lock) = (Some(false), None);
        match down.key.as_mut() {
            Some(key) if key == " " => {
                (down.key, down.code) = (Some(".".into()), Some("Period".into()))
            }
            Some(key) if key.len() == 1 => key.make_ascii_lowercase(),
            _ => {}
        }
    }
}

/// As in a token that had no room for them.
fn without_paths(visit: &mut VisitRecords) {
    for record in &mut visit.records {
        if let Record::Stroke(stroke) = record {
            stroke.path.clear();
        }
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
