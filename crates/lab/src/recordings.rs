//! Labelled traces, and which of them may be fitted on.

use sha2::{Digest, Sha256};

use crate::import;
use crate::trace::{EventType, Label, Trace, TraceEvent};

/// How many groups the people who are fitted on are split into, to calibrate on unseen people.
pub const FOLDS: usize = 3;
/// For evaluation only.
const NEVER_FITTED: [&str; 3] = ["aalto", "cmu", "agents"];
/// The published tools' traces are made for one side of the split, and their ids say which.
const TOOLS_FITTED: &str = "tools/fit/";
const WINDOW_MS: f64 = 30_000.0;
const WINDOW_KEYS: usize = 40;

pub struct Recording {
    pub trace: Trace,
    pub label: Label,
    /// The corpus, or "own" for an operator's traces.
    pub source: &'static str,
    /// For a bot, the program.
    pub person: String,
    /// `None` for the quarter of people who are held out for evaluation.
    pub fold: Option<usize>,
}

impl Recording {
    /// `None` for a trace with no label.
    pub fn new(trace: Trace) -> Option<Self> {
        let label = trace.label?;
        let id = trace.id.to_string();
        let person = trace.person.clone().unwrap_or_else(|| {
            if label == Label::Bot {
                "own bots".into()
            } else {
                id.clone()
            }
        });
        let source = (person.split_once('/'))
            .and_then(|(prefix, _)| import::names().find(|name| *name == prefix))
            .unwrap_or("own");
        // A hash, so that a person's side does not depend on which other files are present.
        let digest = Sha256::digest(if label == Label::Bot { &id } else { &person });
        let [side, mut fold] = digest.first_chunk().copied().unwrap_or_default();
        if source == "delbot" {
            // So few people drew its circles that a fold of people would have seen no circle at all.
            [fold] = Sha256::digest(&id)
                .first_chunk()
                .copied()
                .unwrap_or_default();
        }
        let fitted = match source {
            "tools" => id.starts_with(TOOLS_FITTED),
            _ => side % 4 != 0 && !NEVER_FITTED.contains(&source),
        };
        Some(Self {
            trace,
            label,
            source,
            person,
            fold: fitted.then_some(usize::from(fold) % FOLDS),
        })
    }

    pub fn has(&self, kind: EventType) -> bool {
        self.trace.events.iter().any(|event| event.kind == kind)
    }

    /// The bot behind the pointer, and the one behind the keys. They differ only in the published
    /// tools' traces, whose person is `tools/POINTER+TYPIST/TASK`.
    pub(crate) fn programs(&self) -> (&str, &str) {
        tools_of(&self.person).unwrap_or((&self.person, &self.person))
    }

    /// Whether a mouse moved. Swipes would teach the models of movement that a mouse may move so.
    pub(crate) fn has_mouse_moves(&self) -> bool {
        self.trace.events.iter().any(|event| {
            event.kind == EventType::PointerMove
                && !matches!(event.pointer_type.as_deref(), Some("touch" | "pen"))
        })
    }

    /// A form fill: pointer and keys together.
    pub fn is_whole_visit(&self) -> bool {
        self.has(EventType::PointerMove) && self.has(EventType::KeyDown)
    }

    /// The recording in pieces the size of a signup: 30 s of pointer, or 40 keys. One that is not
    /// twice that size stays whole.
    pub fn visits(&self) -> Vec<Trace> {
        let events = &self.trace.events;
        let start = events.first().map_or(0.0, |event| event.t);
        let mut keys = 0;
        let mut piece_of = |event: &TraceEvent, by_keys: bool| {
            keys += usize::from(event.kind == EventType::KeyDown && event.repeat != Some(true));
            if by_keys {
                keys.saturating_sub(1) / WINDOW_KEYS
            } else {
                ((event.t - start) / WINDOW_MS) as usize
            }
        };
        let by_keys = self.has(EventType::KeyDown);
        let pieces: Vec<usize> = events
            .iter()
            .map(|event| piece_of(event, by_keys))
            .collect();
        let last = pieces.last().copied().unwrap_or(0);
        if last < 2 || self.is_whole_visit() || self.has(EventType::Submit) {
            return vec![self.trace.clone()];
        }
        let numbered: Vec<_> = pieces
            .into_iter()
            .zip(events)
            .filter(|(piece, _)| *piece < last)
            .collect();
        let pieces = numbered.chunk_by(|(a, _), (b, _)| a == b).enumerate();
        let trace = |(index, piece): (usize, &[(usize, &TraceEvent)])| Trace {
            id: format!("{}/{index}", self.trace.id).into(),
            events: piece.iter().map(|(_, event)| (*event).clone()).collect(),
            ..Trace::default()
        };
        pieces.map(trace).collect()
    }
}

pub(crate) fn tools_of(person: &str) -> Option<(&str, &str)> {
    let (tools, _task) = person.strip_prefix("tools/")?.split_once('/')?;
    tools.split_once('+')
}

/// Maps recordings on all cores, in order, holding only a few of them in memory at a time.
pub fn map_in_parallel<T: Send>(
    mut recordings: impl Iterator<Item = Recording>,
    map: impl Fn(&Recording) -> Vec<T> + Sync,
) -> Vec<T> {
    use rayon::prelude::*;
    let mut results = Vec::new();
    loop {
        let chunk: Vec<Recording> = recordings.by_ref().take(64).collect();
        if chunk.is_empty() {
            return results;
        }
        results.par_extend(chunk.par_iter().flat_map_iter(&map));
    }
}

pub fn of_events(events: Vec<TraceEvent>) -> Trace {
    Trace {
        events,
        ..Trace::default()
    }
}
