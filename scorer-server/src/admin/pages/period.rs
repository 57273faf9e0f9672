//! The periods that a page can be asked for.

use crate::admin::AtSite;

const HOUR_MS: u64 = 3_600_000;

/// A number of whole steps, of which the last is still running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Period {
    pub name: &'static str,
    pub label: &'static str,
    pub step_ms: u64,
    steps: u64,
}

impl Period {
    pub const WEEK: Self = Self::new("7d", "7 days", 6, 28);
    pub const ALL: [Self; 4] = [
        Self::new("24h", "24 hours", 1, 24),
        Self::WEEK,
        Self::new("30d", "30 days", 24, 30),
        Self::new("90d", "90 days", 24, 90),
    ];

    pub fn asked(cx: &AtSite) -> Option<Self> {
        (Self::ALL.into_iter()).find(|it| it.name == cx.form.text("period"))
    }

    pub fn since_unix_ms(self, now_unix_ms: u64) -> u64 {
        (now_unix_ms / self.step_ms + 1).saturating_sub(self.steps) * self.step_ms
    }

    /// When each step begins.
    pub fn starts(self, now_unix_ms: u64) -> impl Iterator<Item = u64> {
        (0..self.steps).map(move |step| self.since_unix_ms(now_unix_ms) + step * self.step_ms)
    }

    const fn new(name: &'static str, label: &'static str, step_hours: u64, steps: u64) -> Self {
        Self {
            name,
            label,
            step_ms: step_hours * HOUR_MS,
            steps,
        }
    }
}
