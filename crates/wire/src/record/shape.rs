//! A stroke's motor structure, one byte per measure.

use serde::{Deserialize, Serialize};

/// Bytes in the order of [`Measure`]. Each rises with its measure; [`Measure::scale`] says how.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape(pub [u8; Measure::COUNT]);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// The furthest point from the straight line, over the length.
    Bow,
    /// Share of turns over 0.3 rad, between points at least 5 px apart.
    Turns,
    /// Distance from the best cubic curve, in px.
    CoarseResidual,
    /// Distance from the best curve of degree 7, in px.
    FineResidual,
    /// Mean sideways offset of a point from its neighbours, in px.
    Roughness,
    /// Correlation of each such offset with the next. White noise gives about -0.67.
    TurnPersistence,
    /// Share of steps that go back on the one before.
    Reversals,
    /// Share of steps of a single pixel.
    UnitSteps,
    /// Share of longer steps that are exactly horizontal or vertical.
    AxisSteps,
    FirstStep,
    LastStep,
    /// The longest step, over the length.
    LongestStep,
    /// How far each step's length is from its neighbours' mean, relatively.
    StepRoughness,
    /// How far the path went past its end, over the length.
    Overshoot,
    /// Angle between the first tenth of the path and the whole, in rad.
    LaunchAngle,
    /// The same for the last tenth.
    LandingAngle,
    /// The speed's coefficient of variation.
    SpeedVariation,
    /// In px/ms.
    PeakSpeed,
    /// Shares of the duration: to the peak speed, and to 10%, 50% and 90% of the length.
    PeakTime,
    LaunchTime,
    HalfTime,
    LandingTime,
    /// Distinct peaks of speed.
    Submovements,
    /// Root mean square of the speed's second difference, over the peak speed.
    Jerk,
    /// Standard deviation of the acceleration, in px/ms².
    AccelerationSpread,
    /// Share of the duration spent under 0.01 px/ms or with no event.
    Pauses,
    /// Distance of progress over time from the best curve of degree 6, over the length.
    ProfileResidual,
    /// Correlation of log speed with log curvature. Hands slow down in bends.
    SpeedByCurvature,
    /// Correlation of a step's log length with its log duration. A slow mouse reports seldom.
    StepByGap,
    /// Turning, in rad, while over half the peak speed. An arm turns where it is slow.
    FastTurning,
    /// Root mean square of the log speed's second difference, over steps of 75 ms.
    Ripple,
    /// The median time between events, in ms.
    Period,
}

/// Maps a range of values onto a byte.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    pub low: f32,
    pub high: f32,
    pub logarithmic: bool,
}

impl Measure {
    pub const COUNT: usize = Self::Period as usize + 1;

    pub fn scale(self) -> Scale {
        use Measure::*;
        let (low, high, logarithmic) = match self {
            Bow | LongestStep | Overshoot | ProfileResidual | Jerk => (0.0005, 2.0, true),
            CoarseResidual | FineResidual | Roughness => (0.02, 200.0, true),
            FirstStep | LastStep | Period => (0.5, 500.0, true),
            PeakSpeed => (0.01, 200.0, true),
            FastTurning | Ripple => (0.005, 50.0, true),
            AccelerationSpread => (0.000_01, 10.0, true),
            TurnPersistence | SpeedByCurvature | StepByGap => (-1.0, 1.0, false),
            LaunchAngle | LandingAngle => (0.0, 3.15, false),
            SpeedVariation => (0.0, 5.0, false),
            StepRoughness => (0.0, 1.5, false),
            Submovements => (0.0, 255.0, false),
            Turns | Reversals | UnitSteps | AxisSteps | PeakTime | LaunchTime | HalfTime
            | LandingTime | Pauses => (0.0, 1.0, false),
        };
        Scale {
            low,
            high,
            logarithmic,
        }
    }
}

impl Shape {
    pub fn byte(&self, measure: Measure) -> u8 {
        self.0.get(measure as usize).copied().unwrap_or(0)
    }

    /// The measure in its own unit.
    pub fn value(&self, measure: Measure) -> f32 {
        let scale = measure.scale();
        let share = f32::from(self.byte(measure)) / 255.0;
        if scale.logarithmic {
            scale.low * libm::expf(share * libm::logf(scale.high / scale.low))
        } else {
            scale.low + share * (scale.high - scale.low)
        }
    }

    /// Values outside the measure's range are clamped to it; NaN becomes its low end.
    pub fn set(&mut self, measure: Measure, value: f32) {
        let scale = measure.scale();
        let share = if scale.logarithmic {
            libm::logf(value / scale.low) / libm::logf(scale.high / scale.low)
        } else {
            (value - scale.low) / (scale.high - scale.low)
        };
        if let Some(byte) = self.0.get_mut(measure as usize) {
            *byte = (share * 255.0 + 0.5) as u8;
        }
    }
}
