//! What is enrolled and what is judged, in each corpus.

use kinesic_detect::baseline::{Context, Observation};

use crate::import::Corpus;
use crate::recordings::{Recording, of_events};
use crate::replay;
use crate::trace::{EventType, TraceEvent};

const WINDOW_MS: f64 = 15_000.0;
/// The fields of the `kmt` form that its recorder names so.
const NAME: &str = "Name";
const NUMBER: &str = "Card No";

/// The cuts of `kmt` keep the evidence calibrated for visits that show less than a whole form.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    Form,
    FormKeys,
    FormName,
    FormPointer,
    FormLastClick,
    FormWithSecret,
    FormSecretOnly,
    Pointer,
    Prose,
    Password,
    SecretPassword,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Enrolled,
    Owner,
    Impostor,
    /// A part of a long enrolment, as long as the visits that are judged.
    Piece,
}

/// Which of an owner's visits are enrolled, and which are judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Split {
    AsRecorded,
    /// The first three, and the last three: an owner who has learned the form since.
    Practised,
    /// From the last to the first: one who has forgotten it.
    Rusty,
}

impl Split {
    pub fn of<'a, T>(self, first: &'a [T], later: &'a [T]) -> (Vec<&'a T>, Vec<&'a T>) {
        match self {
            Self::AsRecorded => (first.iter().collect(), later.iter().collect()),
            Self::Practised => (
                first.iter().take(3).collect(),
                later.iter().rev().take(3).collect(),
            ),
            Self::Rusty => (later.iter().rev().collect(), first.iter().collect()),
        }
    }
}

impl Task {
    pub fn title(self) -> &'static str {
        match self {
            Self::Form => "kmt: the whole form",
            Self::FormKeys => "kmt: keys only",
            Self::FormName => "kmt: the name's keys only",
            Self::FormPointer => "kmt: pointer only",
            Self::FormLastClick => "kmt: the last click only",
            Self::FormWithSecret => "kmt: card fields secret",
            Self::FormSecretOnly => "kmt: the number only, secret",
            Self::Pointer => "sapimouse: 15 s of pointer",
            Self::Prose => "monaco: 40 keys of prose",
            Self::Password => "cmu: as an ordinary field",
            Self::SecretPassword => "cmu: as a secret field",
        }
    }

    /// How many of the owner's first visits are enrolled, where the corpus sets none aside.
    pub(super) fn enrols(self) -> usize {
        match self {
            Self::Pointer => 0,
            Self::Prose => 6,
            Self::Password | Self::SecretPassword => 200,
            _ => 5,
        }
    }

    /// To fit on, each with its share of the task's weight. Owners change more than five fills
    /// of one sitting show.
    pub(super) fn splits(self) -> &'static [(Split, f64)] {
        match self {
            Self::Pointer | Self::Prose | Self::Password | Self::SecretPassword => {
                &[(Split::AsRecorded, 1.0)]
            }
            _ => &[
                (Split::AsRecorded, 0.5),
                (Split::Practised, 0.25),
                (Split::Rusty, 0.25),
            ],
        }
    }

    /// Which visits of each other account, and how many, are tried against an account.
    pub(super) fn borrows(self) -> (Role, usize) {
        match self {
            Self::Pointer => (Role::Owner, 4),
            Self::Prose => (Role::Owner, 2),
            Self::Password | Self::SecretPassword => (Role::Enrolled, 5),
            _ => (Role::Owner, 0),
        }
    }
}

pub fn sightings(recording: &Recording) -> Vec<(Task, Role, Observation)> {
    let (id, events) = (recording.trace.id.to_string(), &recording.trace.events);
    let cuts = match Corpus::from_name(recording.source) {
        Some(Corpus::Kmt) if id.contains("/other/") => form(Role::Impostor, events),
        Some(Corpus::Kmt) => form(Role::Owner, events),
        Some(Corpus::Sapimouse) if id.contains("3min") => {
            let mut cuts = windows(Role::Piece, events);
            cuts.push((Task::Pointer, Role::Enrolled, events.clone()));
            cuts
        }
        Some(Corpus::Sapimouse) => windows(Role::Owner, events),
        // A user number is someone else in the other file.
        Some(Corpus::Monaco) if id.contains("free_text") => {
            (recording.visits().into_iter().take(2))
                .map(|visit| (Task::Prose, Role::Owner, visit.events))
                .collect()
        }
        Some(Corpus::Cmu) => [(Task::Password, "text"), (Task::SecretPassword, "password")]
            .map(|(task, kind)| (task, Role::Owner, typed_as(kind, |_| true, events)))
            .into(),
        _ => Vec::new(),
    };
    let observe = |(task, role, events)| {
        let visit = replay::records(&of_events(events)).ok()?;
        Some((
            task,
            role,
            Observation::new(&visit.records, &Context::default()),
        ))
    };
    cuts.into_iter().filter_map(observe).collect()
}

type Cut = (Task, Role, Vec<TraceEvent>);

fn form(role: Role, events: &[TraceEvent]) -> Vec<Cut> {
    let only = |keep: &dyn Fn(&TraceEvent) -> bool| {
        Vec::from_iter(events.iter().filter(|event| keep(event)).cloned())
    };
    let is_in = |name, event: &TraceEvent| event.field.as_deref() == Some(name);
    let is_card = |event: &TraceEvent| event.field.is_some() && !is_in(NAME, event);
    let number = only(&|event| is_in(NUMBER, event));
    // All that an autofilled form leaves is the way to its button.
    let last_key = events
        .iter()
        .rfind(|event| event.kind == EventType::KeyDown);
    let aiming_ms = last_key.map_or(0.0, |event| event.t);
    let cuts = [
        (Task::Form, events.to_vec()),
        (Task::FormKeys, only(&is_key)),
        (Task::FormName, only(&|event| is_in(NAME, event))),
        (Task::FormPointer, only(&|event| !is_key(event))),
        (
            Task::FormLastClick,
            only(&|event| !is_key(event) && event.t > aiming_ms),
        ),
        (Task::FormWithSecret, typed_as("secret", is_card, events)),
        (Task::FormSecretOnly, typed_as("secret", is_card, &number)),
    ];
    cuts.map(|(task, events)| (task, role, events)).into()
}

fn is_key(event: &TraceEvent) -> bool {
    matches!(event.kind, EventType::KeyDown | EventType::KeyUp)
}

fn typed_as(
    field_type: &str,
    chosen: impl Fn(&TraceEvent) -> bool,
    events: &[TraceEvent],
) -> Vec<TraceEvent> {
    let mut events = events.to_vec();
    for event in events.iter_mut().filter(|event| chosen(event)) {
        event.field_type = Some(field_type.into());
    }
    events
}

/// Without the remainder at the end, which a session that stops a moment early does not make.
fn windows(role: Role, events: &[TraceEvent]) -> Vec<Cut> {
    let [start, end] = [events.first(), events.last()].map(|event| event.map_or(0.0, |it| it.t));
    let nth = |event: &TraceEvent| ((event.t - start) / WINDOW_MS) as usize;
    let whole = ((end - start) / WINDOW_MS + 0.2) as usize;
    (events.chunk_by(|a, b| nth(a) == nth(b)))
        .filter(|window| window.first().is_some_and(|first| nth(first) < whole))
        .map(|window| (Task::Pointer, role, window.to_vec()))
        .collect()
}
