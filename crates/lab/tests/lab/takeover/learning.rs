use kinesic_detect::Decision;
use kinesic_detect::facts::Network;
use kinesic_lab::replay::extract;

use super::*;
use crate::fixtures::person_like;

fn owners(visits: u64) -> Baseline {
    taught((0..visits).map(|nth| seen(&OWNER.login(nth))))
}

#[test]
fn a_baseline_is_still_learning_until_its_third_visit() {
    let stranger = seen(&STRANGER.login(0));
    for visits in 0..3 {
        let comparison = compare(&owners(visits), &stranger);
        assert_eq!(
            (comparison.learning, comparison.risk(), codes(&comparison)),
            (true, None, vec![])
        );
    }
    assert!(stops(&compare(&owners(3), &stranger)));
}

#[test]
fn a_stream_of_refused_impostor_visits_does_not_move_a_baseline() {
    let mut baseline = owners(6);
    let before = baseline.to_bytes();
    for nth in 0..300 {
        let visit = seen(&on(WINDOWS, nth as u8, STRANGER.login(nth)));
        let decision = Tiers::default().decision(compare(&baseline, &visit).risk().unwrap());
        assert!(!baseline.learn(&visit, VisitOutcome::Decided(decision), &POPULATION));
    }
    assert_eq!(baseline.to_bytes(), before);
}

#[test]
fn monitored_visits_by_a_doubtful_hand_teach_nothing_of_the_hand() {
    let mut baseline = owners(6);
    let probe = seen(&STRANGER.login(0));
    let before = compare(&baseline, &probe).parts[&Dimension::Typing];
    for nth in 0..50 {
        let visit = seen(&STRANGER.login(nth));
        assert!(baseline.learn(
            &visit,
            VisitOutcome::Decided(Decision::Monitor),
            &POPULATION
        ));
    }
    assert_eq!(compare(&baseline, &probe).parts[&Dimension::Typing], before);
}

#[test]
fn a_baseline_follows_a_lasting_change_and_forgets_the_past_slowly() {
    let mut baseline = owners(100);
    let (old, new) = (seen(&OWNER.login(0)), seen(&STRANGER.login(0)));
    let mut change = |visits: std::ops::Range<u64>| {
        for nth in visits {
            baseline.learn(
                &seen(&STRANGER.login(nth)),
                VisitOutcome::Confirmed,
                &POPULATION,
            );
        }
        [&old, &new].map(|visit| stops(&compare(&baseline, visit)))
    };
    assert_eq!(change(1..2), [false, true]);
    assert_eq!(change(2..25), [false, false]);
    assert_eq!(change(25..300), [true, false]);
}

#[test]
fn a_baseline_stays_under_its_size_and_keeps_the_daily_login_whatever_else_comes() {
    let mut baseline = Baseline::default();
    let tablet = "Mozilla/5.0 (Linux; Android 15) Chrome/140.0";
    let strokes = Vec::from_iter((0..7).map(|nth| extract(&person_like(nth)).records));
    let mut largest = 0;
    for nth in 0..600 {
        let name = nth.to_string();
        let network = Network {
            country: Some(["DE", "US", "JP"][nth % 3].into()),
            asn: Some(u32::MAX - nth as u32),
            ..Network::default()
        };
        let context = Context {
            at_unix_ms: Some(u64::MAX - nth as u64),
            action: &name,
            network: Some(&network),
            gps: Some(Coordinates {
                latitude: 50.0,
                longitude: nth as f64 / 4.0,
                accuracy_km: None,
            }),
            document_type: Some(&name.repeat(500)),
            approver: Some(&name),
            ..Context::default()
        };
        let signed = signing::Signer::new(1, Device::Pen).signs(0);
        let records = [strokes[nth % 7].clone(), STRANGER.login(0), signed].concat();
        let records = on([WINDOWS, IPHONE, tablet][nth % 3], nth as u8, records);
        for visit in [
            seen(&OWNER.login(nth as u64)),
            Observation::new(&records, &context),
        ] {
            baseline.learn(&visit, VisitOutcome::Confirmed, &POPULATION);
        }
        largest = largest.max(baseline.to_bytes().len());
    }
    assert!((6_000..MAX_BASELINE_BYTES).contains(&largest), "{largest}");
    assert_eq!(baseline.device_classes().count(), 3);
    let cues = compare(&baseline, &seen(&OWNER.login(0))).cues;
    assert!(cues.iter().any(|cue| cue.feature == Feature::GapRhythm));
}

#[test]
fn stored_forms_come_back_whole_or_are_refused() {
    let visit = seen(&on(WINDOWS, 1, extract(&person_like(0)).records));
    assert_eq!(
        Observation::from_bytes(&visit.to_bytes()),
        Ok(visit.clone())
    );
    let baseline = taught(vec![visit; 5]);
    let bytes = baseline.to_bytes();
    assert_eq!(Baseline::from_bytes(&bytes), Ok(baseline));
    for cut in [
        &[],
        &bytes[..bytes.len() - 1],
        &[&bytes[..], &[0]].concat()[..],
    ] {
        assert_eq!(Baseline::from_bytes(cut), Err(StoredError::Corrupt));
    }
    assert_eq!(
        Baseline::from_bytes(&[9]),
        Err(StoredError::UnknownVersion(9))
    );
}

#[test]
fn a_damaged_baseline_never_gives_a_takeover_out_of_range() {
    let visit = seen(&on(WINDOWS, 1, extract(&person_like(0)).records));
    let bytes = taught(vec![visit.clone(); 5]).to_bytes();
    let mut readable = 0;
    for at in 1..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] = [0x7f, 0xff, 0][at % 3];
        if let Ok(mut baseline) = Baseline::from_bytes(&damaged) {
            baseline.learn(&visit, VisitOutcome::Confirmed, &POPULATION);
            assert!((0.0..=1.0).contains(&compare(&baseline, &visit).takeover));
            readable += 1;
        }
    }
    assert!(readable > 100);
}
