//! How a document was read, and how its signature was drawn.

use kinesic_wire::record::{Review, SignatureStroke};

use super::Measurements;
use crate::baseline::Feature;
use crate::signing::Signing;

/// This many strokes are also compared one by one, which tells the order that they came in.
const ORDERED_STROKES: u8 = 4;

pub fn measure(signing: Signing<'_>, measurements: &mut Measurements) {
    let Signing {
        review,
        is_first,
        mut strokes,
    } = signing;
    strokes.retain(|it| !it.untrusted);
    if let Some(review) = review {
        // A later document's start tells how long the earlier ones took.
        measurements.mean(
            Feature::OpenTime,
            is_first.then_some(review.start_ms as f32),
        );
        cadence(review, measurements);
    }
    // The longest is the full signature; the others may be initials, or attempts.
    let signatures = strokes.chunk_by(|a, b| a.signature == b.signature);
    let longest = signatures.max_by_key(|strokes| ink_ms(strokes) as u32);
    if let Some(strokes @ [first, ..]) = longest {
        let device = first.device as u8;
        measurements.within([device, 0], |measurements| signature(strokes, measurements));
        for (stroke, nth) in strokes.iter().zip(1..=ORDERED_STROKES) {
            let share = f32::from(stroke.duration_ms) / ink_ms(strokes);
            measurements.within([device, nth], |measurements| {
                measurements.mean(
                    Feature::SignatureStrokeTime,
                    (strokes.len() > 1).then_some(share),
                );
                measurements.mean(
                    Feature::SignatureStrokePeak,
                    [percent(stroke.peak_at_percent)],
                );
            });
        }
    }
}

fn cadence(review: &Review, measurements: &mut Measurements) {
    let scrolling = review.scrolling;
    let mut one = |feature, value: Option<f32>| measurements.mean(feature, value);
    one(Feature::ReviewTime, Some(review.review_ms as f32));
    one(Feature::Placements, Some(review.placements.into()));
    one(
        Feature::FirstPlacement,
        review.placed_ms.first().map(|ms| *ms as f32),
    );
    if let Some(depth) = scrolling.depth_percent {
        one(Feature::ScrollDepth, Some(percent(depth)));
        one(Feature::ScrollSteps, Some(scrolling.steps.into()));
    }
    if scrolling.steps > 0 {
        let back = f32::from(scrolling.steps_back) / f32::from(scrolling.steps);
        one(Feature::ScrollStep, Some(scrolling.step_px.into()));
        one(Feature::ScrollsBack, Some(back));
    }
    let placed = review.placed_ms.iter().zip(review.placed_ms.iter().skip(1));
    measurements.mean(
        Feature::PlacementGap,
        placed.map(|(a, b)| a.abs_diff(*b) as f32),
    );
}

fn signature(strokes: &[&SignatureStroke], measurements: &mut Measurements) {
    // Weighted by duration, so that the dot of an i does not count as much as a surname.
    let mut overall = |feature, read: fn(&SignatureStroke) -> Option<f32>| {
        let weighted = (strokes.iter()).map(|it| Some(read(it)? * f32::from(it.duration_ms)));
        let total: Option<f32> = weighted.sum();
        measurements.mean(feature, total.map(|total| total / ink_ms(strokes)));
    };
    overall(Feature::SignatureSpeed, |it| Some(it.speed_px_s.into()));
    overall(Feature::SignatureSpeedSpread, |it| {
        Some(percent(it.speed_spread))
    });
    overall(Feature::SignaturePressure, |it| {
        it.pressure_percent.map(percent)
    });
    overall(Feature::SignaturePressureSpread, |it| {
        it.pressure_percent.and(Some(percent(it.pressure_spread)))
    });
    measurements.mean(Feature::SignatureStrokes, [strokes.len() as f32]);
    measurements.mean(Feature::SignatureTime, [ink_ms(strokes)]);
    let lifts = strokes.iter().zip(strokes.iter().skip(1)).map(|(a, b)| {
        (b.start_ms.saturating_sub(a.start_ms)).saturating_sub(a.duration_ms.into()) as f32
    });
    measurements.mean(Feature::SignatureLift, lifts);
}

fn ink_ms(strokes: &[&SignatureStroke]) -> f32 {
    strokes.iter().map(|it| f32::from(it.duration_ms)).sum()
}

fn percent(hundredths: u8) -> f32 {
    f32::from(hundredths) / 100.0
}
