//! No public recordings of signing are at hand, so these readers and signatures are generated.

use kinesic_lab::takeover::Scores;

use super::*;

pub struct Signer {
    seed: u64,
    device: Device,
}

impl Signer {
    pub fn new(seed: u64, device: Device) -> Self {
        Self { seed, device }
    }

    pub fn signs(&self, nth: u64) -> Vec<Record> {
        let strokes = self.strokes(nth).into_iter().map(Record::SignatureStroke);
        strokes.chain([Record::Review(self.review(nth))]).collect()
    }

    fn strokes(&self, nth: u64) -> Vec<SignatureStroke> {
        let habit = &mut SeededRng::new(self.seed, "signature");
        let today = &mut SeededRng::new(self.seed, &format!("signature {nth}"));
        let haste = today.log_normal(1.0, 0.12);
        let speed = habit.scale(200.0, 900.0) * haste;
        let pressure = habit.between(25.0, 80.0) * today.log_normal(1.0, 0.1);
        let (lift_ms, count) = (habit.scale(90.0, 450.0), 1 + habit.below(6) as u8);
        let mut start_ms = 60_000;
        let stroke = |order| {
            let mut usual =
                |low, high, spread| habit.scale(low, high) * today.log_normal(1.0, spread);
            let stroke = SignatureStroke {
                start_ms,
                duration_ms: (usual(120.0, 1_400.0, 0.15) / haste) as u16,
                device: self.device,
                order,
                speed_px_s: (speed * usual(0.7, 1.4, 0.15)) as u16,
                speed_spread: usual(35.0, 95.0, 0.2) as u8,
                peak_at_percent: usual(10.0, 85.0, 0.3).min(100.0) as u8,
                pressure_percent: (self.device == Device::Pen).then_some(pressure.min(100.0) as u8),
                pressure_spread: usual(10.0, 40.0, 0.25) as u8,
                ..SignatureStroke::default()
            };
            start_ms += u32::from(stroke.duration_ms) + today.log_normal(lift_ms, 0.3) as u32;
            stroke
        };
        (0..count).map(stroke).collect()
    }

    fn review(&self, nth: u64) -> Review {
        let today = &mut SeededRng::new(self.seed, &format!("review {nth}"));
        let review_ms = today.log_normal(90_000.0, 0.5) as u32;
        Review {
            start_ms: today.log_normal(4_000.0, 0.6) as u32,
            duration_ms: review_ms + 9_000,
            review_ms,
            scrolling: Scrolling {
                depth_percent: Some(100),
                steps: today.log_normal(20.0, 0.4) as u16,
                step_px: today.log_normal(300.0, 0.3) as u16,
                step_spread: 50,
                steps_back: today.below(4) as u16,
                pause_spread: 60,
            },
            placements: 2,
            placed_ms: vec![
                review_ms,
                review_ms + today.between(3_000.0, 9_000.0) as u32,
            ],
        }
    }
}

fn signed(strokes: Vec<SignatureStroke>) -> Observation {
    seen(&Vec::from_iter(
        strokes.into_iter().map(Record::SignatureStroke),
    ))
}

#[test]
fn generated_signatures_are_told_apart_by_mouse_finger_and_pen() {
    for device in [Device::Mouse, Device::Touch, Device::Pen] {
        let mut scores = Scores::default();
        for owner in 0..40 {
            let signature = |seed, nth| signed(Signer::new(seed, device).strokes(nth));
            let baseline = taught((0..5).map(|nth| signature(owner, nth)));
            for nth in 5..15 {
                scores.add(false, compare(&baseline, &signature(owner, nth)).takeover);
                scores.add(
                    true,
                    compare(&baseline, &signature(owner + nth, nth)).takeover,
                );
            }
        }
        let (rate, (owners, impostors)) = (scores.equal_error_rate(), scores.stepped_up());
        println!("{device:?}: EER {rate:.3}, stepped up {owners:.3} and {impostors:.3}");
        assert!(rate < 0.1 && owners < 0.02 && impostors > 0.5);
    }
}

#[test]
fn a_slow_tracing_is_stepped_up_and_another_stroke_order_is_noticed() {
    let mut signers = (0..).map(|seed| Signer::new(seed, Device::Pen));
    let signer = signers.find(|it| it.strokes(0).len() == 4).unwrap();
    let baseline = taught((0..5).map(|nth| signed(signer.strokes(nth))));
    let own = signer.strokes(5);
    let traced = own.iter().map(|it| SignatureStroke {
        start_ms: it.start_ms * 3,
        duration_ms: it.duration_ms * 3,
        speed_px_s: it.speed_px_s / 3,
        ..*it
    });
    let traced = compare(&baseline, &signed(traced.collect()));
    assert_eq!(
        (codes(&traced), stops(&traced)),
        (vec!["takeover_signature"], true)
    );
    let order = |strokes| {
        let cues = compare(&baseline, &signed(strokes)).cues.into_iter();
        let ordered = cues.filter(|cue| cue.feature == Feature::SignatureStrokeTime);
        ordered.map(|cue| cue.evidence).sum::<f32>()
    };
    assert!(order(own.iter().rev().copied().collect()) > 0.0 && order(own) < 0.0);
}

#[test]
fn a_signature_by_finger_is_not_held_against_one_by_mouse() {
    let baseline = taught((0..5).map(|nth| signed(Signer::new(1, Device::Mouse).strokes(nth))));
    let by_finger = signed(Signer::new(2, Device::Touch).strokes(0));
    assert!(compare(&baseline, &by_finger).parts.is_empty());
}

#[test]
fn signing_unread_is_reported_and_stops_only_with_something_else() {
    let owner = Signer::new(1, Device::Mouse);
    let read = |review, device| seen(&on(WINDOWS, device, vec![Record::Review(review)]));
    let baseline = taught((0..8).map(|nth| read(owner.review(nth), 1)));
    assert!((8..40).all(|nth| {
        compare(&baseline, &read(owner.review(nth), 1))
            .reasons
            .is_empty()
    }));
    let unread = Review {
        start_ms: 300,
        duration_ms: 1_500,
        review_ms: 1_500,
        scrolling: Scrolling {
            depth_percent: Some(0),
            ..Scrolling::default()
        },
        placements: 2,
        placed_ms: vec![600, 900],
    };
    let at_home = compare(&baseline, &read(unread.clone(), 1));
    assert_eq!(
        (codes(&at_home), stops(&at_home)),
        (vec!["takeover_cadence"], false)
    );
    assert!(stops(&compare(&baseline, &read(unread, 2))));
}
