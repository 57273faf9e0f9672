//! Presses, taps and swipes. The shape of a mouse's strokes is a [`crate::baseline::Style`].

use kinesic_wire::record::{Click, Device, Stroke};

use super::{Measurements, Records, is_mouse};
use crate::baseline::Feature;

/// A longer press is a drag, and a longer wait is thought.
const MAX_HOLD_MS: u16 = 600;
const MAX_SETTLE_MS: u16 = 1_500;
const MAX_LAST_STEP_PX: u16 = 8;

pub fn measure(records: &Records<'_>, measurements: &mut Measurements) {
    let clicks = records.clicks.iter().filter(|it| is_mouse(it.device));
    let holds = clicks.clone().filter_map(|it| hold_ms(it));
    measurements.mean(Feature::ClickHold, holds.clone());
    measurements.quantile(Feature::MedianClickHold, 0.5, holds);
    let aimed = clicks.filter(|it| it.approach_moves > 0);
    let settles = (aimed.clone().filter_map(|it| it.settle_ms))
        .filter(|ms| *ms < MAX_SETTLE_MS)
        .map(f32::from);
    measurements.mean(Feature::ClickSettle, settles.clone());
    measurements.spread(Feature::ClickSettleSpread, settles);
    let last_steps = aimed.filter_map(|it| Some(it.last_step_px?.min(MAX_LAST_STEP_PX).into()));
    measurements.mean(Feature::ClickLastStep, last_steps);
    measurements.mean(
        Feature::PointerSpeed,
        records.mouse_strokes().filter_map(speed_px_s),
    );

    let taps = (records.clicks.iter()).filter(|it| it.device == Device::Touch);
    measurements.mean(Feature::TapHold, taps.clone().filter_map(|it| hold_ms(it)));
    measurements.mean(
        Feature::TapSize,
        taps.filter_map(|it| Some(it.contact_px?.into())),
    );
    let swipes = (records.strokes.iter()).filter(|it| it.device == Device::Touch);
    measurements.mean(Feature::SwipeSpeed, swipes.filter_map(|it| speed_px_s(it)));
}

fn hold_ms(click: &Click) -> Option<f32> {
    click.hold_ms.filter(|ms| *ms < MAX_HOLD_MS).map(f32::from)
}

fn speed_px_s(stroke: &Stroke) -> Option<f32> {
    stroke.shape?;
    Some(1_000.0 * f32::from(stroke.length_px) / f32::from(stroke.duration_ms.max(1)))
}
