//! Owners who are not quite as they were.

use super::*;

fn click(at_ms: u32, hold_ms: u16) -> Record {
    Record::Click(Click {
        at_ms,
        hold_ms: Some(hold_ms),
        device: Device::Mouse,
        untrusted: false,
        position: None,
        place: None,
        pressure_percent: None,
        contact_px: None,
        approach_moves: 20,
        settle_ms: Some(2 * hold_ms),
        last_step_px: Some(1),
    })
}

fn cue(comparison: &Comparison, feature: Feature) -> &Cue {
    let mut cues = comparison.cues.iter();
    cues.find(|cue| cue.feature == feature).unwrap()
}

#[test]
fn a_pace_that_shows_in_every_gap_counts_once() {
    use KeyClass::{Capital, Digit, Letter, Space};
    let at = |gap_ms, nth| {
        let mut records = Typist { gap_ms, ..OWNER }.login(nth);
        let Record::Keys(run) = &mut records[0] else {
            unreachable!()
        };
        let word = [Capital, Letter, Letter, Letter, Letter, Space];
        let classes = word.into_iter().chain(word).chain([Digit; 6]);
        (run.keys.iter_mut().zip(classes)).for_each(|(key, class)| key.class = class);
        seen(&records[..1])
    };
    let baseline = taught((0..8).map(|nth| at(400.0, nth)));
    let unlinked = Population {
        links: Default::default(),
        ..POPULATION.clone()
    };
    let hurried = Vec::from_iter((10..30).map(|nth| at(200.0, nth)));
    let [together, apart] = [&*POPULATION, &unlinked].map(|population| {
        let compare = |visit| baseline.compare(visit, population, &Weights::default());
        let cues = hurried.iter().flat_map(|visit| compare(visit).cues);
        cues.map(|cue| cue.evidence.max(0.0)).sum::<f32>()
    });
    assert!(together < 0.8 * apart, "{together} against {apart}");
    assert!(!hurried.iter().any(|it| stops(&compare(&baseline, it))));
}

#[test]
fn the_owners_very_rhythm_does_not_excuse_another_hand() {
    let baseline = taught((0..8).map(|nth| seen(&OWNER.login(nth))));
    let copier = Typist {
        seed: OWNER.seed,
        ..STRANGER
    };
    for nth in 10..30 {
        let comparison = compare(&baseline, &seen(&copier.login(nth)));
        assert!(comparison.cues.iter().all(|cue| cue.ratio >= -4.0));
        assert!(stops(&comparison), "{comparison:?}");
    }
}

#[test]
fn an_owner_who_takes_up_a_trackpad_is_known_by_their_typing() {
    let visit = |typist: Typist, hold_ms: u16, nth| {
        let clicks = (0..8).map(|it| click(20_000 + 1_000 * it, hold_ms + it as u16));
        seen(&[typist.login(nth), clicks.collect()].concat())
    };
    let mut baseline = taught((0..8).map(|nth| visit(OWNER, 300, nth)));
    let owner = compare(&baseline, &visit(OWNER, 30, 9));
    assert!(
        (0.5..0.61).contains(&owner.parts[&Dimension::Pointer]),
        "{owner:?}"
    );
    assert!(!stops(&owner));
    assert!(stops(&compare(&baseline, &visit(STRANGER, 30, 9))));
    let monitored = VisitOutcome::Decided(kinesic_detect::Decision::Monitor);
    for nth in 10..20 {
        baseline.learn(&visit(OWNER, 30, nth), monitored, &POPULATION);
    }
    assert!(compare(&baseline, &visit(OWNER, 30, 9)).parts[&Dimension::Pointer] < 0.3);
}

#[test]
fn among_the_first_visits_the_later_count_for_more() {
    // On the scale of the logarithm of 20 ms more: 400, 200, 200 and 100.
    let visits = [380, 180, 180, 80].map(|hold_ms| seen(&[click(0, hold_ms)]));
    let comparison = compare(&taught(visits.clone()), &visits[0]);
    let usual_ms = 200.0 * 2.0_f64.powf((1.0 - 4.0) / 10.0) - 20.0;
    assert_eq!(
        cue(&comparison, Feature::ClickHold).usual,
        format!("{usual_ms:.0} ms")
    );
}

#[test]
fn the_way_to_a_click_and_caps_lock_are_timed_but_not_a_lock_that_stays_down() {
    let key = |class, hold_ms| Key {
        class,
        gap_ms: 500,
        hold_ms: Some(hold_ms),
    };
    let keys = [
        (KeyClass::CapsLock, 90),
        (KeyClass::CapsLock, 900),
        (KeyClass::Letter, 70),
    ];
    let run = Record::Keys(KeyRun {
        start_ms: 0,
        field: Some(FieldId(0)),
        keys: keys.map(|(class, hold_ms)| key(class, hold_ms)).into(),
        repeats: 0,
        untrusted: 0,
        hidden: 0,
    });
    let visit = seen(&[click(100, 80), run, click(2_200, 80), click(4_000, 80)]);
    let comparison = compare(&taught([visit.clone()]), &visit);
    assert_eq!(cue(&comparison, Feature::CapsLockHold).now, "90 ms");
    assert_eq!(cue(&comparison, Feature::KeyToClick).now, "700 ms");
}

#[test]
fn a_population_that_was_saved_without_links_opens() {
    let unlinked = Population {
        links: Default::default(),
        ..POPULATION.clone()
    };
    let bytes = unlinked.to_bytes();
    let (empty_list, rest) = bytes.split_last().unwrap();
    assert_eq!(
        (*empty_list, Population::from_bytes(rest)),
        (0, Ok(unlinked))
    );
    assert_eq!(
        Population::from_bytes(&POPULATION.to_bytes()).as_ref(),
        Ok(&*POPULATION)
    );
    assert!(!POPULATION.links.is_empty());
}

#[test]
fn features_keep_the_places_by_which_baselines_store_them() {
    let place = |feature| Feature::ALL.iter().position(|it| *it == feature);
    assert_eq!(place(Feature::Approver), Some(67));
    assert_eq!(place(Feature::KeyToClick), Some(77));
    assert_eq!(place(Feature::ShiftSide), Some(79));
}
