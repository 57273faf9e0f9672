//! For each signal about the page: a visit that fires it, and a person like it who gets through.

mod browser;
mod filling;
mod integrity;
mod pointer;
mod touch;
mod typing;

use kinesic_detect::signals::{self, Nature};
use kinesic_detect::visit::Visit;
use kinesic_detect::{Decision, Facts};
use kinesic_lab::replay::extract;
use kinesic_wire::record::{Click, Environment, Fill, Key, KeyRun, Stroke};
use kinesic_wire::{Record, VisitRecords};

use crate::fixtures::{MODEL, person_like, verdict_on};

/// A person-like visit, to be changed in one respect.
pub struct Scene {
    pub visit: VisitRecords,
    pub facts: Facts,
}

pub struct Case {
    code: &'static str,
    bot: fn(&mut Scene),
    /// `None` where people do the very same.
    person: Option<fn(&mut Scene)>,
}

const fn shared(code: &'static str, both: fn(&mut Scene)) -> Case {
    Case {
        code,
        bot: both,
        person: None,
    }
}

const fn apart(code: &'static str, bot: fn(&mut Scene), person: fn(&mut Scene)) -> Case {
    Case {
        code,
        bot,
        person: Some(person),
    }
}

fn cases() -> impl Iterator<Item = &'static Case> {
    [
        pointer::CASES,
        touch::CASES,
        typing::CASES,
        filling::CASES,
        browser::CASES,
        integrity::CASES,
    ]
    .into_iter()
    .flatten()
}

fn scenes(change: fn(&mut Scene)) -> impl Iterator<Item = Scene> {
    (0..3).map(move |index| {
        let mut scene = Scene {
            visit: extract(&person_like(index)),
            facts: Facts::default(),
        };
        change(&mut scene);
        scene
    })
}

#[test]
fn each_signal_is_quiet_on_a_plain_visit_and_fires_on_its_bot() {
    let is_right = |case: &Case| {
        scenes(|_| {}).all(|scene| scene.strength(case.code) <= 0.0)
            && scenes(case.bot).all(|scene| scene.strength(case.code) >= 0.9)
    };
    let wrong: Vec<_> = cases()
        .filter(|case| !is_right(case))
        .map(|case| case.code)
        .collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn no_signal_stops_the_person_who_most_resembles_its_bot() {
    for case in cases() {
        for scene in scenes(case.person.unwrap_or(case.bot)) {
            let verdict = verdict_on(&scene.visit, &scene.facts);
            assert!(!verdict.decision.stops(), "{}: {verdict:?}", case.code);
        }
    }
}

#[test]
fn only_a_conclusive_signal_blocks_alone() {
    // That one cannot fire alone: it speaks of two other signals.
    for case in cases().filter(|case| case.code != "form_neither_part_human") {
        let signal = signals::all()
            .find(|signal| signal.code == case.code)
            .unwrap();
        for scene in scenes(case.bot) {
            let blocked = verdict_on(&scene.visit, &scene.facts).decision == Decision::Block;
            assert_eq!(
                blocked,
                signal.nature == Nature::Conclusive,
                "{}",
                case.code
            );
        }
    }
}

#[test]
fn every_behavioural_signal_has_a_case() {
    for signal in signals::all().filter(|signal| signal.family.is_behavioural()) {
        assert!(
            cases().any(|case| case.code == signal.code),
            "{}",
            signal.code
        );
    }
}

macro_rules! each {
    ($name:ident, $variant:ident, $type:ty) => {
        pub fn $name(&mut self, mut change: impl FnMut(usize, &mut $type)) {
            let records = self
                .visit
                .records
                .iter_mut()
                .filter_map(|record| match record {
                    Record::$variant(inner) => Some(inner),
                    _ => None,
                });
            records
                .enumerate()
                .for_each(|(index, record)| change(index, record));
        }
    };
}

impl Scene {
    each!(strokes, Stroke, Stroke);
    each!(clicks, Click, Click);
    each!(runs, Keys, KeyRun);
    each!(fills, Fill, Fill);
    each!(focuses, Focus, kinesic_wire::record::Focus);
    each!(submit, Submit, kinesic_wire::record::Submit);

    pub fn keys(&mut self, mut change: impl FnMut(&mut Key)) {
        self.runs(|_, run| run.keys.iter_mut().for_each(&mut change));
    }

    /// Chrome on Windows, with changes.
    pub fn browser(&mut self, change: impl FnOnce(&mut Environment)) {
        let mut environment = Environment {
            webdriver: Some(false),
            automation_globals: Some(0),
            user_agent: Some(
                "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/156.0.0.0 Safari/537.36".into(),
            ),
            platform: Some("Win32".into()),
            hint_brands: Some("Chromium/156,Google Chrome/156".into()),
            max_touch_points: Some(0),
            window: Some((1280, 800)),
            ..Environment::default()
        };
        change(&mut environment);
        self.visit
            .records
            .insert(0, Record::Environment(Box::new(environment)));
    }

    pub fn drop_strokes(&mut self) {
        self.visit
            .records
            .retain(|record| !matches!(record, Record::Stroke(_)));
    }

    /// Replaces the records that `is_part` picks with those of `other`.
    pub fn graft(&mut self, other: &kinesic_lab::trace::Trace, is_part: fn(&Record) -> bool) {
        self.visit.records.retain(|record| !is_part(record));
        self.visit
            .records
            .extend(extract(other).records.into_iter().filter(is_part));
    }

    fn strength(&self, code: &str) -> f32 {
        let findings = signals::measure(&Visit::new(&self.visit, &self.facts, &MODEL));
        findings
            .iter()
            .find(|finding| finding.signal.code == code)
            .map_or(0.0, |finding| finding.strength)
    }
}
