//! An account's state, from its signup and from what it has done since.

use serde::{Deserialize, Serialize};

use super::humanness::FiredSignals;
use super::step::Timed;
use super::summary::ACTIVE_DAYS;
use super::{ActivitySummary, Component, DAY_MS, PerComponent, Settings, signals};
use crate::Decision;

/// The humanness of an account that has shown nothing either way.
pub(super) const UNKNOWN: f32 = 0.5;
/// Waiting alone earns no trust.
const MIN_ACTIVE_DAYS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    Trusted,
    Watch,
    Review,
    Suspended,
    Takeover,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Standing {
    pub state: State,
    pub humanness: f32,
    pub parts: PerComponent<Option<f32>>,
    /// Codes, strongest first.
    pub reasons: Vec<&'static str>,
    /// In event time.
    pub clean_days: u64,
    /// When the standing may change with no further event.
    pub recheck_unix_ms: Option<u64>,
}

/// The clock only tells whether an account has stopped. All else is in event time.
pub fn judge(summary: &ActivitySummary, settings: &Settings, now_unix_ms: u64) -> Standing {
    let case = Case::new(summary, settings, now_unix_ms);
    let state = case.state();
    let at_quota = settings.free_quota.map(u64::from) == Some(summary.successes);
    let quiet_unix_ms = summary.last_unix_ms.saturating_add(signals::QUIET_MS);
    Standing {
        state,
        humanness: case.humanness(),
        parts: case.parts,
        reasons: case.reasons(state),
        clean_days: match state.is_flagged() {
            true => 0,
            false => case.clean_days(),
        },
        recheck_unix_ms: (at_quota && now_unix_ms < quiet_unix_ms).then_some(quiet_unix_ms),
    }
}

struct Case<'a> {
    summary: &'a ActivitySummary,
    settings: &'a Settings,
    now_unix_ms: u64,
    /// Steps before this were set aside by an operator.
    lifted_unix_ms: u64,
    /// Steps before this were set aside, or have been lived down.
    horizon_unix_ms: u64,
    signals_fired: FiredSignals,
    parts: PerComponent<Option<f32>>,
}

impl<'a> Case<'a> {
    fn new(summary: &'a ActivitySummary, settings: &'a Settings, now_unix_ms: u64) -> Self {
        let lifted_unix_ms = (summary.ruling.filter(|it| !it.what.is_flagged()))
            .map_or(0, |it| it.unix_ms.saturating_add(1));
        let oldest_day =
            (summary.active_days.first()).filter(|_| summary.active_days.len() == ACTIVE_DAYS);
        let trust_ms = u64::from(settings.trust_days) * DAY_MS;
        let horizon_unix_ms = (oldest_day.map_or(0, |day| day.saturating_mul(DAY_MS)))
            .max(summary.last_unix_ms.saturating_sub(trust_ms))
            .max(lifted_unix_ms);
        let signals_fired =
            FiredSignals::of(summary, horizon_unix_ms..u64::MAX, settings, now_unix_ms);
        let current = |hand: Option<Timed<f32>>| {
            hand.filter(|it| it.unix_ms.saturating_add(trust_ms) >= summary.last_unix_ms)
        };
        let parts = PerComponent {
            pointer: current(summary.pointer).map(|it| it.what),
            typing: current(summary.typing).map(|it| it.what),
            navigation: signals_fired.humanness(Component::Navigation),
            api: signals_fired.humanness(Component::Api),
        };
        let mut case = Self {
            summary,
            settings,
            now_unix_ms,
            lifted_unix_ms,
            horizon_unix_ms,
            signals_fired,
            parts,
        };
        if case.admission().is_none() && summary.signup_decision().is_some() {
            (case.parts.pointer, case.parts.typing) = (None, None);
        }
        case
    }

    fn humanness(&self) -> f32 {
        self.parts.mean(self.settings.weights).unwrap_or(UNKNOWN)
    }

    fn state(&self) -> State {
        let ruled = self.summary.ruling.map(|it| it.what);
        let suspicious = self.signals_fired.is_suspicious(self.settings)
            || (self.parts.mean(self.settings.weights))
                .is_some_and(|it| it < self.settings.review_below);
        match (ruled, self.admission()) {
            (Some(state), _) if state.is_flagged() => state,
            _ if self.summary.taken_over => State::Takeover,
            (_, Some(Decision::Block)) if self.summary.events == 0 => State::Suspended,
            (_, Some(Decision::Allow)) if suspicious => State::Takeover,
            _ if suspicious && self.may_suspend() => State::Suspended,
            _ if suspicious || self.summary.in_campaign => State::Review,
            (Some(State::Trusted), _) | (None, Some(Decision::Allow)) => State::Trusted,
            _ if self.has_earned_trust() => State::Trusted,
            // The site let it in all the same.
            (_, Some(Decision::Block)) => State::Review,
            _ => State::Watch,
        }
    }

    /// A stopped signup in the name of an account that was there before is somebody else's.
    fn admission(&self) -> Option<Decision> {
        let was_there = |unix_ms: u64| {
            (self.summary.first_unix_ms).is_some_and(|first| unix_ms.saturating_sub(first) > DAY_MS)
        };
        let is_foreign = |it: &Timed<Decision>| {
            (it.what.stops() && was_there(it.unix_ms))
                || (it.what == Decision::Block && self.summary.let_in)
        };
        Some(self.summary.admission.filter(|it| !is_foreign(it))?.what)
    }

    /// Never an account that may have been a customer for long, or that an operator has cleared.
    fn may_suspend(&self) -> bool {
        let trust_ms = u64::from(self.settings.trust_days) * DAY_MS;
        let is_young = |(first, last): (u64, u64)| last.saturating_sub(first) < trust_ms;
        self.humanness() < self.settings.suspend_below
            && self.signals_fired.is_damning()
            && self
                .summary
                .ruling
                .is_none_or(|it| it.what != State::Trusted)
            && (self.summary.signup_unix_ms().is_some() || self.admission().is_some())
            && self.summary.seen_unix_ms().is_some_and(is_young)
    }

    fn has_earned_trust(&self) -> bool {
        self.summary.active_days.len() >= MIN_ACTIVE_DAYS
            && self.clean_days() >= u64::from(self.settings.trust_days)
    }

    /// Since the first event, the last ruling, or the end of a suspicious opening.
    fn clean_days(&self) -> u64 {
        let summary = self.summary;
        let calls = summary.calls.windows().next().and_then(<[_]>::last);
        let views = summary.views.windows().next().and_then(<[_]>::last);
        let opened_unix_ms = (calls.map(|it| it.unix_ms)).max(views.map(|it| it.unix_ms));
        let end = (opened_unix_ms.unwrap_or(0).saturating_add(1)).min(self.horizon_unix_ms);
        let past = FiredSignals::of(
            summary,
            self.lifted_unix_ms..end,
            self.settings,
            self.now_unix_ms,
        );
        let since = match past.is_suspicious(self.settings) {
            true => end,
            false => self.lifted_unix_ms.max(summary.first_unix_ms.unwrap_or(0)),
        };
        summary.last_unix_ms.saturating_sub(since) / DAY_MS
    }

    fn reasons(&self, state: State) -> Vec<&'static str> {
        let is_low = |part: Option<f32>| part.is_some_and(|it| it < UNKNOWN);
        let admission = self.admission().filter(|_| state != State::Trusted);
        let is_risky = matches!(admission, Some(Decision::Monitor | Decision::Challenge));
        let is_held = (self.summary.ruling).is_some_and(|it| it.what.is_flagged());
        let leading = [
            (is_held, signals::OPERATOR),
            (self.summary.taken_over, signals::TAKEOVER),
            (admission == Some(Decision::Block), signals::SIGNUP_BLOCKED),
            (self.summary.in_campaign, signals::CAMPAIGN),
        ];
        let trailing = [
            (is_low(self.parts.pointer), signals::POINTER),
            (is_low(self.parts.typing), signals::TYPING),
            (is_risky, signals::SIGNUP_RISKY),
        ];
        let code = |(holds, cause): (bool, crate::signals::Cause)| holds.then_some(cause.code);
        let fired = self
            .signals_fired
            .fired
            .iter()
            .map(|(signal, _)| signal.code);
        (leading.into_iter().filter_map(code).chain(fired))
            .chain(trailing.into_iter().filter_map(code))
            .collect()
    }
}

impl State {
    pub const ALL: [Self; 5] = [
        Self::Trusted,
        Self::Watch,
        Self::Review,
        Self::Suspended,
        Self::Takeover,
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|state| state.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Trusted => "trusted",
            Self::Watch => "watch",
            Self::Review => "review",
            Self::Suspended => "suspended",
            Self::Takeover => "takeover",
        }
    }

    /// Whether the site should act.
    pub fn is_flagged(self) -> bool {
        !matches!(self, Self::Trusted | Self::Watch)
    }
}
