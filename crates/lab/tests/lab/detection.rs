//! A quick seeded run that guards the figures of docs/detection.md.

use std::path::PathBuf;

use kinesic_detect::Decision;
use kinesic_lab::eval::{Cohorts, Section, Tally, evaluate};
use kinesic_lab::gym::typist::Pace;
use kinesic_lab::gym::{Family, alone, lookalikes};
use kinesic_lab::import::Corpus;
use kinesic_lab::recordings::Recording;
use kinesic_lab::rng::SeededRng;
use kinesic_lab::trace::EventType;

use crate::fixtures::{MODEL, gives, lookalike, person_like, verdict};

fn section(tallies: &[Tally], section: Section) -> Tally {
    Tally::pooled(
        tallies
            .chunk_by(|a, b| a.section == b.section)
            .find(|found| found[0].section == section)
            .unwrap(),
    )
    .unwrap()
}

#[test]
fn generated_bots_are_stopped_at_the_documented_rates() {
    let tallies = evaluate(&Cohorts::gather(std::iter::empty(), 150, 1), &MODEL, &());
    let targets = [
        (Section::PlainBots, 1.0),
        (Section::HumanisedBots, 0.95),
        (Section::PointerAlone, 0.9),
        (Section::KeysAlone, 0.9),
    ];
    for (name, target) in targets {
        let stopped = section(&tallies, name).stopped();
        assert!(stopped.share >= target, "{name:?}: {stopped:?}");
    }
    assert_eq!(section(&tallies, Section::PointerAlone).blocked().count, 0);
}

#[test]
fn recorded_people_are_stopped_no_more_than_documented() {
    let Some(root) = std::env::var_os("KINESIC_CORPUS").map(PathBuf::from) else {
        eprintln!("skipped the recorded people: KINESIC_CORPUS is not set");
        return;
    };
    let traces = Corpus::ALL
        .into_iter()
        .flat_map(|corpus| corpus.traces(&root.join(corpus.name())));
    let recordings = traces.filter_map(|trace| Recording::new(trace.unwrap()));
    let tallies = evaluate(&Cohorts::gather(recordings, 0, 1), &MODEL, &());
    for tally in tallies.iter().filter(|tally| {
        matches!(
            tally.section,
            Section::People | Section::Lookalikes | Section::FirstUses
        )
    }) {
        assert!(
            tally.stopped().share <= 0.01,
            "{}: {:?}",
            tally.name,
            tally.stopped()
        );
        assert_eq!(tally.blocked().count, 0, "{}", tally.name);
    }
    assert!(section(&tallies, Section::People).stopped().share <= 0.005);
    assert!(section(&tallies, Section::Copies).stopped().share >= 0.95);
}

#[test]
fn no_lookalike_is_stopped_in_an_otherwise_person_like_visit() {
    for kind in lookalikes::with_held_out() {
        for index in 0..6 {
            let verdict = verdict(&kind.apply(
                &person_like(index),
                &mut SeededRng::new(index as u64, kind.name),
            ));
            assert!(
                !verdict.decision.stops(),
                "{} {index}: {verdict:?}",
                kind.name
            );
        }
    }
}

#[test]
fn input_methods_and_components_do_not_fire_the_signal_that_they_resemble() {
    for (name, code) in [
        ("boxes that pass the focus on", "form_fields_at_once"),
        ("scanner into such boxes", "form_fields_at_once"),
        ("scanner into such boxes", "typing_too_fast"),
        ("Vietnamese input method", "typing_burst"),
        ("text expander or word prediction", "typing_too_fast"),
        (
            "voice control or switch in Safari 16",
            "pointer_driver_clicks",
        ),
        ("Mouse Keys or gliding cursor", "pointer_straight"),
        ("Mouse Keys or gliding cursor", "pointer_dynamics"),
    ] {
        for index in 0..30 {
            let verdict = verdict(&lookalike(name, index));
            assert!(!gives(&verdict, code), "{name} {index}: {verdict:?}");
        }
    }
}

#[test]
fn with_nothing_else_in_the_visit_a_lookalike_is_unknown() {
    let named = |name| {
        lookalikes::ALL
            .iter()
            .find(|kind| kind.name == name)
            .unwrap()
    };
    for filling in [
        "Chrome autofill",
        "password manager",
        "dictation or swipe typing",
    ] {
        for pointing in [
            "screen reader",
            "voice control or switch",
            "eye tracker",
            "keyboard only",
        ] {
            let rng = &mut SeededRng::new(7, filling);
            let verdict =
                verdict(&named(pointing).apply(&named(filling).apply(&person_like(0), rng), rng));
            assert_eq!(
                verdict.decision,
                Decision::Challenge,
                "{filling}, {pointing}"
            );
            assert!(gives(&verdict, "too_little_evidence"));
        }
    }
}

#[test]
fn a_recording_of_keys_alone_or_moves_alone_is_judged_on_what_it_holds() {
    for kept in [
        &[EventType::KeyDown, EventType::KeyUp][..],
        &[EventType::PointerMove],
    ] {
        let mut trace = person_like(0);
        trace.events.retain(|event| kept.contains(&event.kind));
        let verdict = verdict(&trace);
        assert_eq!(
            (verdict.decision, verdict.reasons),
            (Decision::Allow, Vec::new())
        );
    }
}

#[test]
fn a_verdict_by_a_model_names_what_the_model_saw() {
    let causes = kinesic_detect::dynamics::causes::ALL;
    let traces = (0..20).flat_map(|index| {
        [
            alone::keys(Pace::LogNormal, 7, index),
            Family::Even.generate(7, index),
        ]
    });
    let by_model =
        |verdict: &_| gives(verdict, "typing_dynamics") || gives(verdict, "pointer_dynamics");
    let verdicts: Vec<_> = traces
        .map(|trace| verdict(&trace))
        .filter(by_model)
        .collect();
    assert!(verdicts.len() > 30);
    for verdict in verdicts {
        assert!(
            causes.iter().any(|(_, cause)| gives(&verdict, cause.code)),
            "{verdict:?}"
        );
    }
}

#[test]
fn the_collectors_own_records_never_contradict_each_other() {
    for family in Family::all() {
        for index in 0..25 {
            let mut trace = family.generate(7, index);
            trace.environment = Some(Default::default());
            kinesic_lab::gym::recorder::pointer(
                &mut trace.events,
                &mut SeededRng::new(index as u64, family.name()),
            );
            let verdict = verdict(&trace);
            assert!(
                !verdict
                    .reasons
                    .iter()
                    .any(|reason| reason.code.starts_with("records_")),
                "{}: {verdict:?}",
                trace.id
            );
        }
    }
}

#[test]
fn a_seed_always_gives_the_same_bot() {
    for family in Family::all() {
        assert_eq!(family.generate(1, 2), family.generate(1, 2));
        assert_ne!(family.generate(1, 2).events, family.generate(2, 2).events);
    }
}
