//! What bots add to a planned path to roughen it.

use std::f64::consts::{PI, TAU};

use crate::gym::page::Point;
use crate::rng::SeededRng;

/// The default adds nothing.
#[derive(Default)]
pub struct Noise {
    white_px: f64,
    /// The share of points that get white noise.
    white_share: f64,
    drift_px: f64,
    /// How much of the drift carries over from one step to the next.
    drift_memory: f64,
    tremor_px: f64,
    tremor_hz: f64,
    envelope: Envelope,
}

#[derive(Clone, Copy, Default)]
enum Envelope {
    #[default]
    Flat,
    FadeOut,
    Arch,
    /// In proportion to the speed, as a muscle's noise is.
    BySpeed,
}

impl Noise {
    pub fn random(rng: &mut SeededRng) -> Self {
        if rng.chance(0.3) {
            return Self::default();
        }
        let (white, drift, tremor) = rng.pick([
            (1.0, 0.0, 0.0),
            (1.0, 0.0, 0.0),
            (0.0, 1.0, 0.0),
            (0.0, 0.0, 1.0),
            (0.5, 1.0, 0.0),
            (0.5, 0.0, 1.0),
        ]);
        Self {
            white_px: white * rng.scale(0.2, 4.0),
            white_share: rng.pick([1.0, 1.0, 0.5, 0.2]),
            drift_px: drift * rng.scale(0.6, 8.0),
            drift_memory: rng.between(0.6, 0.97),
            tremor_px: tremor * rng.scale(0.4, 4.0),
            tremor_hz: rng.between(3.0, 12.0),
            envelope: rng.pick([
                Envelope::Flat,
                Envelope::Flat,
                Envelope::FadeOut,
                Envelope::Arch,
                Envelope::BySpeed,
            ]),
        }
    }

    /// The last point stays on the target.
    pub fn add(&self, points: &mut [Point], step_ms: f64, rng: &mut SeededRng) {
        let count = points.len() as f64;
        let Some((_, points)) = points.split_last_mut() else {
            return;
        };
        let mut axes = [(); 2].map(|()| (0.0, rng.between(0.0, TAU)));
        let mut previous = points.first().copied().unwrap_or_default();
        for (step, point) in points.iter_mut().enumerate() {
            let share = step as f64 / count;
            let gain = match self.envelope {
                Envelope::Flat => 1.0,
                Envelope::FadeOut => 1.0 - share,
                Envelope::Arch => (PI * share).sin(),
                Envelope::BySpeed => {
                    ((point.0 - previous.0).hypot(point.1 - previous.1) / step_ms).min(2.0)
                }
            };
            previous = *point;
            let white_px = if rng.chance(self.white_share) {
                self.white_px
            } else {
                0.0
            };
            let cycles = self.tremor_hz * step as f64 * step_ms / 1000.0;
            for (value, (drift, phase)) in [&mut point.0, &mut point.1].into_iter().zip(&mut axes) {
                *drift = *drift * self.drift_memory
                    + rng.normal(self.drift_px * (1.0 - self.drift_memory.powi(2)).sqrt());
                *value += gain
                    * (rng.normal(white_px)
                        + *drift
                        + self.tremor_px * (TAU * cycles + *phase).sin());
            }
        }
    }
}
