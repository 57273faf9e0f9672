//! When in the day the owner comes. Hours are UTC: a browser can claim any time zone.

use serde::{Deserialize, Serialize};

use super::{Cue, Feature, RETENTION};

const HOUR_MS: u64 = 3_600_000;
/// A visit makes the hours around it usual too, by these shares for each hour of distance.
const SPREAD: [f32; 4] = [0.3, 0.2, 0.1, 0.05];
/// Until there are more visits than this, any hour is much like another.
const EVEN_VISITS: f32 = 8.0;
const BOUNDS: (f32, f32) = (-0.2, 0.5);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Hours([f32; 24]);

impl Hours {
    pub fn learn(&mut self, at_unix_ms: u64) {
        let now = hour(at_unix_ms);
        for (hour, weight) in self.0.iter_mut().enumerate() {
            let apart = hour.abs_diff(now).min(24 - hour.abs_diff(now));
            *weight = *weight * RETENTION + SPREAD.get(apart).unwrap_or(&0.0);
        }
    }

    pub fn cue(&self, at_unix_ms: u64) -> Option<Cue> {
        let now = hour(at_unix_ms);
        let total = Some(self.0.iter().sum::<f32>()).filter(|total| *total > 0.0)?;
        let ratio = ((total + EVEN_VISITS) / (24.0 * self.0.get(now)? + EVEN_VISITS)).ln();
        let (busiest, _) = self
            .0
            .iter()
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(b.1))?;
        let shown = [busiest, now].map(|hour| format!("{hour:02}:00 UTC"));
        Some(Cue::new(
            Feature::Hour,
            ratio.clamp(BOUNDS.0, BOUNDS.1),
            shown,
        ))
    }
}

fn hour(unix_ms: u64) -> usize {
    (unix_ms / HOUR_MS % 24) as usize
}
