//! How each feature follows its leader, between people and within one.

use std::collections::BTreeMap;

use kinesic_detect::baseline::{Feature, Fit, Link, Observation};

use super::Account;
use super::norms::{MIN_PEOPLE, MIN_VISITS, WHOLE};

/// No feature is taken to be wholly explained: its leader is partly made of it.
const MIN_LEFT: f32 = 0.05;

/// A visit's values of the leader and the feature, and the feature's precision.
type Point = [f32; 3];

pub fn fit(accounts: &[&Account]) -> BTreeMap<Feature, Link> {
    let link = |&feature: &Feature| Some((feature, link(accounts, feature, leader(feature)?)?));
    Feature::ALL.iter().filter_map(link).collect()
}

fn leader(feature: Feature) -> Option<Feature> {
    use Feature::*;
    Some(match feature {
        KeyGapSpread | QuickLetterGap | LetterGapSpread | DigitGap | QuickDigitGap
        | GapBeforeSpace | GapAfterSpace | GapBeforeCapital | GapAfterCapital | KeyOverlap
        | LetterOverlap | DigitOverlap | ShiftLead | ShiftHold | KeyToClick => KeyGap,
        LetterHold | DigitHold | QuickHold | SpaceHold | CapitalHold | CapsLockHold => KeyHold,
        MedianClickHold => ClickHold,
        _ => return None,
    })
}

fn link(accounts: &[&Account], feature: Feature, leader: Feature) -> Option<Link> {
    let point = |visit: &Observation| {
        let sample = |wanted| Some(visit.samples().find(|(of, _)| *of == wanted)?.1);
        let (x, y) = (sample(leader)?, sample(feature)?);
        Some([x.value, y.value, y.precision()])
    };
    let (mut levels, mut offsets) = (Vec::new(), Vec::new());
    for account in accounts.iter().filter(|it| WHOLE.contains(&it.task)) {
        let points = Vec::from_iter(account.repeats().filter_map(point));
        if points.len() >= MIN_VISITS {
            levels.push(centre(&points));
            offsets.extend(centred(&points));
        }
    }
    (levels.len() >= MIN_PEOPLE).then(|| Link {
        leader,
        between: line(&Vec::from_iter(centred(&levels))),
        within: line(&offsets),
    })
}

fn centre(points: &[Point]) -> Point {
    let mean = |of: fn(&Point) -> f32| points.iter().map(of).sum::<f32>() / points.len() as f32;
    [mean(|[x, ..]| *x), mean(|[_, y, _]| *y), 1.0]
}

fn centred(points: &[Point]) -> impl Iterator<Item = Point> {
    let [mid_x, mid_y, _] = centre(points);
    (points.iter()).map(move |[x, y, weight]| [x - mid_x, y - mid_y, *weight])
}

/// Weighted least squares through the origin.
fn line(points: &[Point]) -> Fit {
    let sum = |of: fn(f32, f32) -> f32| -> f32 {
        points.iter().map(|&[x, y, weight]| weight * of(x, y)).sum()
    };
    let [xx, yy] = [sum(|x, _| x * x), sum(|_, y| y * y)].map(|it| it.max(f32::EPSILON));
    let xy = sum(|x, y| x * y);
    Fit {
        slope: xy / xx,
        left: (1.0 - xy * xy / (xx * yy)).max(MIN_LEFT),
    }
}
