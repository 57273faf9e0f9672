//! The groups of visits that are measured.

use std::collections::BTreeMap;

use kinesic_detect::visit::distinct;
use kinesic_wire::VisitRecords;
use rayon::prelude::*;

use crate::gym::copies::Disguise;
use crate::gym::pointer::Curve;
use crate::gym::typist::{Pace, Typist};
use crate::gym::{Family, alone, crowd, keystrokes, lookalikes, recorder, twins};
use crate::recordings::{Recording, map_in_parallel, of_events, tools_of};
use crate::replay::extract;
use crate::rng::SeededRng;
use crate::trace::{EventType, Label, Trace};

/// A page view with a stray key or two is no form fill, and makes no lookalike.
const MIN_FORM_FIELDS: usize = 3;

pub struct Cohorts(Vec<Cohort>);

pub struct Cohort {
    pub section: Section,
    pub name: String,
    /// Each with its person.
    pub visits: Vec<(String, VisitRecords)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    People,
    OtherRecorders,
    Lookalikes,
    PlainBots,
    HumanisedBots,
    CapturedBots,
    Tools,
    Twins,
    PointerAlone,
    KeysAlone,
    FirstUses,
    Copies,
    Crowds,
    Waves,
    PeopleInWaves,
    ReusedStrokes,
}

type Member = ((Section, String), (String, VisitRecords));

impl Cohorts {
    /// Recordings that may have been fitted on are passed over.
    pub fn gather(
        recordings: impl Iterator<Item = Recording>,
        bots_per_family: usize,
        seed: u64,
    ) -> Self {
        let held_out = recordings.filter(|recording| recording.fold.is_none());
        let mut members = map_in_parallel(held_out, |recording| recorded(recording, seed));
        members.par_extend(
            (0..bots_per_family)
                .into_par_iter()
                .flat_map_iter(|index| generated(seed, index)),
        );
        let mut cohorts: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (cohort, visit) in members {
            cohorts.entry(cohort).or_default().push(visit);
        }
        Self(
            cohorts
                .into_iter()
                .map(|((section, name), visits)| Cohort {
                    section,
                    name,
                    visits,
                })
                .collect(),
        )
    }

    pub fn all(&self) -> &[Cohort] {
        &self.0
    }
}

impl Cohort {
    /// Whether this corpus, bot family or published tool made the visits.
    pub(super) fn is_of(&self, name: &str) -> bool {
        self.name == name
            || tools_of(&self.name)
                .is_some_and(|(pointer, typist)| [pointer, typist].contains(&name))
    }
}

impl Section {
    pub fn title(self) -> &'static str {
        match self {
            Self::People => "People, as recorded",
            Self::OtherRecorders => "The same people under random screens, keyboards and clocks",
            Self::Lookalikes => "People who look like bots",
            Self::PlainBots => "Stock, evenly paced and imitating bots",
            Self::HumanisedBots => "Humanised bots",
            Self::CapturedBots => "Bots recorded by others",
            Self::Tools => "Published tools",
            Self::Twins => "Bots that do what a recorded person did, through one channel",
            Self::PointerAlone => "Bots seen through 30 s of pointer moves alone",
            Self::KeysAlone => "Bots seen through 40 keys alone",
            Self::Copies => "The same fills used a second time",
            Self::Crowds => "People at one site, each returning ten times with no account",
            Self::Waves => "A wave of one tool, a third of a site's visits, from its 50th on",
            Self::PeopleInWaves => "People who fill the form during those waves",
            Self::ReusedStrokes => "One recorded stroke used again, from its fifth use on",
            Self::FirstUses => "Form fills, one after another at one site",
        }
    }

    pub fn is_people(self) -> bool {
        matches!(
            self,
            Self::People
                | Self::OtherRecorders
                | Self::Lookalikes
                | Self::FirstUses
                | Self::Crowds
                | Self::PeopleInWaves
        )
    }
}

fn recorded(recording: &Recording, seed: u64) -> Vec<Member> {
    let rng = &mut SeededRng::new(seed, &format!("cohorts/{}", recording.trace.id));
    let member = |section, name: &str, trace: &Trace| {
        (
            (section, name.into()),
            (recording.person.clone(), extract(trace)),
        )
    };
    if recording.label == Label::Bot {
        let section = match recording.source {
            "tools" => Section::Tools,
            _ => Section::CapturedBots,
        };
        let bot = |visit: &Trace| {
            (
                (section, recording.person.clone()),
                (visit.id.to_string(), extract(visit)),
            )
        };
        return recording.visits().iter().map(bot).collect();
    }
    let mut members = Vec::new();
    for mut visit in recording.visits().into_iter().filter(is_a_visit) {
        members.push(member(Section::People, recording.source, &visit));
        if recording.is_whole_visit() && fields_typed(&visit) >= MIN_FORM_FIELDS {
            members.push(member(Section::FirstUses, recording.source, &visit));
            members.extend(
                Disguise::ALL
                    .map(|kind| member(Section::Copies, kind.name(), &kind.apply(&visit, rng))),
            );
            members.extend(uses_of_a_stroke(recording, &visit, seed));
            let lookalikes = lookalikes::with_held_out();
            members.extend(
                lookalikes
                    .map(|kind| member(Section::Lookalikes, kind.name, &kind.apply(&visit, rng))),
            );
        }
        if recording.source == "kmt" {
            members.extend(
                twins_of(&visit, rng).map(|(name, twin)| member(Section::Twins, name, &twin)),
            );
        }
        if recording.source == "aalto" {
            let mut boxed = visit.clone();
            lookalikes::in_boxes(&mut boxed.events);
            members.push(member(
                Section::Lookalikes,
                "aalto in boxes that pass the focus on",
                &boxed,
            ));
        }
        let tapped = keystrokes::of_taps(&visit.events);
        if !tapped.is_empty() {
            let mut typed = Vec::new();
            keystrokes::put(&mut typed, tapped);
            let name = format!("{} as on-screen typing", recording.source);
            members.push(member(Section::Lookalikes, &name, &of_events(typed)));
        }
        if recording.has(EventType::KeyDown) {
            recorder::keyboard(&mut visit.events, rng);
        }
        if recording.has_mouse_moves() {
            recorder::pointer(&mut visit.events, rng);
        }
        members.push(member(Section::OtherRecorders, recording.source, &visit));
    }
    members
}

/// Their person is the recording's, followed by its id.
fn uses_of_a_stroke(recording: &Recording, visit: &Trace, seed: u64) -> Vec<Member> {
    const USES: usize = 8;
    let name = format!("{} {}", recording.person, visit.id);
    let rng = &mut SeededRng::new(seed, &name);
    let uses = (0..USES).filter_map(|_| crowd::reused_stroke(visit, rng));
    let cohort = || (Section::ReusedStrokes, recording.source.into());
    uses.map(|used| (cohort(), (name.clone(), extract(&used))))
        .collect()
}

/// Cutting a long recording leaves some pieces in which the person was away.
fn is_a_visit(trace: &Trace) -> bool {
    trace.events.len() >= 10
}

/// The two kinds of bot that come closest to a person.
fn twins_of(
    visit: &Trace,
    rng: &mut SeededRng,
) -> impl Iterator<Item = (&'static str, Trace)> + use<> {
    let mut pointer = visit.events.clone();
    let keys = keystrokes::take(&mut pointer);
    let typed = twins::retype(&keys, &Typist::fingered(rng), rng);
    let bent = twins::bending(&pointer, rng).map(|moves| (twins::BENT, of_events(moves)));
    bent.into_iter()
        .chain([(Family::Fingered.name(), of_events(typed))])
}

fn fields_typed(trace: &Trace) -> usize {
    let keys = (trace.events.iter()).filter(|event| event.kind == EventType::KeyDown);
    distinct(keys.filter_map(|key| key.field.as_deref()))
}

fn generated(seed: u64, index: usize) -> Vec<Member> {
    // Training draws its bots from `seed` itself.
    let seed = !seed;
    let member = |section, name: &str, trace: &Trace| {
        ((section, name.into()), (index.to_string(), extract(trace)))
    };
    let whole = Family::bots().into_iter().map(|family| {
        let section = if family.is_humanised() {
            Section::HumanisedBots
        } else {
            Section::PlainBots
        };
        member(section, family.name(), &family.generate(seed, index))
    });
    let moves = Curve::ALL.map(|curve| {
        member(
            Section::PointerAlone,
            curve.name(),
            &alone::moves(curve, seed, index),
        )
    });
    let keys = Pace::ALL.map(|pace| {
        member(
            Section::KeysAlone,
            pace.name(),
            &alone::keys(pace, seed, index),
        )
    });
    whole.chain(moves).chain(keys).collect()
}
