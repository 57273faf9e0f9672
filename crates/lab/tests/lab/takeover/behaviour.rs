use kinesic_detect::Decision;

use super::*;

fn at_the_desk() -> Baseline {
    taught((0..8).map(|nth| seen(&on(WINDOWS, 1, OWNER.login(nth)))))
}

#[test]
fn a_stranger_at_the_owners_own_computer_is_stepped_up_and_not_blocked() {
    let baseline = at_the_desk();
    for nth in 10..30 {
        let owner = compare(&baseline, &seen(&on(WINDOWS, 1, OWNER.login(nth))));
        assert!(
            owner.risk() <= Some(20) && owner.reasons.is_empty(),
            "{owner:?}"
        );
        let stranger = compare(&baseline, &seen(&on(WINDOWS, 1, STRANGER.login(nth))));
        let decision = Tiers::default().decision(stranger.risk().unwrap());
        assert_eq!(
            (decision, codes(&stranger)),
            (Decision::Challenge, vec!["takeover_typing"])
        );
    }
}

#[test]
fn a_stranger_with_the_owners_pace_still_has_another_rhythm() {
    let visit = seen(&Typist { seed: 9, ..OWNER }.login(0));
    let comparison = compare(&at_the_desk(), &visit);
    let rhythm = comparison
        .cues
        .iter()
        .find(|cue| cue.feature == Feature::GapRhythm);
    assert!(rhythm.unwrap().evidence > 1.0, "{rhythm:?}");
}

#[test]
fn an_owner_who_autofills_pastes_or_changes_device_is_not_stopped() {
    let baseline = at_the_desk();
    for (records, code) in [
        (
            on(WINDOWS, 1, filled(Method::Manager)),
            "takeover_input_method",
        ),
        (
            on(WINDOWS, 1, filled(Method::Pasted)),
            "takeover_input_method",
        ),
        (on(WINDOWS, 2, filled(Method::Autofill)), "takeover_device"),
        (on(IPHONE, 2, filled(Method::Autofill)), "takeover_device"),
        // Thumbs on glass are another typist.
        (on(IPHONE, 2, STRANGER.login(0)), "takeover_device"),
    ] {
        let comparison = compare(&baseline, &seen(&records));
        assert!(
            !stops(&comparison) && codes(&comparison).contains(&code),
            "{comparison:?}"
        );
        assert!(!comparison.parts.contains_key(&Dimension::Typing));
    }
}

#[test]
fn each_device_class_is_judged_by_its_own_profile_once_that_is_learned() {
    let mut baseline = at_the_desk();
    let thumbs = |nth| seen(&on(IPHONE, 2, STRANGER.login(nth)));
    for nth in 0..3 {
        assert!(
            !compare(&baseline, &thumbs(nth))
                .parts
                .contains_key(&Dimension::Typing)
        );
        baseline.learn(&thumbs(nth), VisitOutcome::Confirmed, &POPULATION);
    }
    assert!(compare(&baseline, &thumbs(4)).parts[&Dimension::Typing] < 0.2);
    assert!(stops(&compare(
        &baseline,
        &seen(&on(WINDOWS, 1, STRANGER.login(4)))
    )));
}

#[test]
fn a_tablet_that_calls_itself_a_mac_is_a_tablet_and_a_touch_laptop_is_a_computer() {
    let class = |user_agent: &str, touch_points, screen| {
        let environment = Environment {
            user_agent: Some(user_agent.into()),
            max_touch_points: Some(touch_points),
            screen: Some(screen),
            ..Environment::default()
        };
        seen(&[Record::Environment(Box::new(environment))]).device_class()
    };
    let mac = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Safari/605.1.15";
    assert_eq!(class(mac, 5, (820, 1_180)), DeviceClass::Tablet);
    assert_eq!(class(mac, 0, (1_440, 900)), DeviceClass::Computer);
    assert_eq!(class(WINDOWS, 10, (1_440, 900)), DeviceClass::Computer);
    assert_eq!(class(IPHONE, 5, (844, 390)), DeviceClass::Phone);
}

#[test]
fn the_listing_shows_the_usual_value_beside_this_visits() {
    let holding = |hold_ms| {
        let mut records = OWNER.login(0);
        if let Record::Keys(run) = &mut records[0] {
            run.keys
                .iter_mut()
                .for_each(|key| key.hold_ms = Some(hold_ms));
        }
        seen(&records)
    };
    let comparison = compare(&taught([80; 3].map(holding)), &holding(140));
    let hold = comparison
        .cues
        .iter()
        .find(|cue| cue.feature == Feature::KeyHold)
        .unwrap();
    assert_eq!((&*hold.usual, &*hold.now), ("80 ms", "140 ms"));
}

#[test]
fn a_weight_of_nothing_silences_its_parts_and_only_ratios_matter() {
    let (baseline, visit) = (at_the_desk(), seen(&on(WINDOWS, 2, STRANGER.login(0))));
    let takeover = |typing, device| {
        let weights = Weights {
            typing,
            device,
            ..Weights::default()
        };
        baseline.compare(&visit, &POPULATION, &weights).takeover
    };
    assert!(takeover(0.0, 10.0) < 0.5 && takeover(40.0, 10.0) > 0.5);
    assert_eq!(takeover(4.0, 1.0), takeover(40.0, 10.0));
    assert!(takeover(0.0, 0.0) < 0.2 && takeover(f32::NAN, -1.0) < 0.2);
}
