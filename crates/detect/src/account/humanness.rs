//! From an activity summary to the signals that fire, and from them to each part's humanness.

use std::ops::Range;

use serde::Serialize;

use super::activity::{Activity, between};
use super::signals::{self, Nature, Signal};
use super::{ActivitySummary, Settings};

/// The humanness of a part in which nothing is amiss.
const UNREMARKABLE: f32 = 0.9;
/// What one signal leaves of that. However many agree that a program is at work, they say no more.
const MERELY_AUTOMATED: f32 = 0.18;
/// With fewer steps and no finding, a part has no data.
const MIN_STEPS: usize = 10;
/// A signal that is weaker than this does not help to suspend.
const FIRM: f32 = 0.9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Component {
    Navigation,
    Api,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct PerComponent<T> {
    pub pointer: T,
    pub typing: T,
    pub navigation: T,
    pub api: T,
}

/// What the signals make of the steps in one period.
pub(super) struct FiredSignals {
    /// Strongest first.
    pub fired: Vec<(&'static Signal, f32)>,
    calls: usize,
    views: usize,
}

impl FiredSignals {
    pub fn of(
        summary: &ActivitySummary,
        period: Range<u64>,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Self {
        let Range { start, end } = period;
        let activity = |calls, views| Activity::new(summary, settings, now_unix_ms, calls, views);
        let calls = summary.calls.windows().map(|it| between(it, start, end));
        let views = summary.views.windows().map(|it| between(it, start, end));
        let api: Vec<_> = calls.map(|calls| activity(calls, &[])).collect();
        let navigation: Vec<_> = views.map(|views| activity(&[], views)).collect();
        let strongest = |signal: &'static Signal| {
            let (windows, weight) = match signal.part {
                Component::Api => (&api, settings.weights.api),
                Component::Navigation => (&navigation, settings.weights.navigation),
            };
            let counts = weight > 0.0 && !settings.ignore.contains(&signal.code);
            let strengths = windows.iter().filter(|_| counts).filter_map(signal.measure);
            Some((signal, strengths.filter(|it| *it > 0.0).reduce(f32::max)?))
        };
        let mut fired: Vec<_> = signals::ALL.iter().filter_map(strongest).collect();
        fired.sort_by(|a, b| (b.0.weight * b.1).total_cmp(&(a.0.weight * a.1)));
        Self {
            fired,
            calls: between(summary.calls.all(), start, end).len(),
            views: between(summary.views.all(), start, end).len(),
        }
    }

    pub fn humanness(&self, part: Component) -> Option<f32> {
        let steps = match part {
            Component::Api => self.calls,
            Component::Navigation => self.views,
        };
        let left = (self.fired.iter().filter(|(it, _)| it.part == part))
            .map(|(signal, strength)| 1.0 - signal.weight * strength)
            .reduce(|a, b| a * b)
            .or((steps >= MIN_STEPS).then_some(1.0))?;
        let floor = match self.is_damning() {
            true => 0.0,
            false => MERELY_AUTOMATED,
        };
        Some((UNREMARKABLE * left).max(floor))
    }

    /// One part is enough: in a mean, a person's signup would hide the script that came after it.
    pub fn is_suspicious(&self, settings: &Settings) -> bool {
        let mut parts = [Component::Navigation, Component::Api].into_iter();
        parts.any(|part| (self.humanness(part)).is_some_and(|it| it < settings.review_below))
    }

    /// Something that no person does, and a second signal that agrees.
    pub fn is_damning(&self) -> bool {
        let firm = (self.fired.iter().filter(|(_, strength)| *strength >= FIRM))
            .map(|(signal, _)| signal.nature)
            .filter(|nature| *nature != Nature::Ambiguous);
        firm.clone().any(|nature| nature == Nature::Inhuman) && firm.count() >= 2
    }
}

impl Component {
    pub fn name(self) -> &'static str {
        match self {
            Self::Navigation => "navigation",
            Self::Api => "api",
        }
    }
}

impl<T> PerComponent<T> {
    fn each(self) -> [T; 4] {
        [self.pointer, self.typing, self.navigation, self.api]
    }
}

impl PerComponent<Option<f32>> {
    /// Over the parts that have data.
    pub(super) fn mean(self, weights: PerComponent<f32>) -> Option<f32> {
        let known = (self.each().into_iter().zip(weights.each()))
            .filter_map(|(value, weight)| Some((value? * weight, weight)));
        let (sum, weight) = known.fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        (weight > 0.0).then(|| sum / weight)
    }
}
