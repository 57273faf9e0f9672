//! An account's state, from its signup and from what it has done since.

use serde::{Deserialize, Serialize};

use super::humanness::Findings;
use super::step::Timed;
use super::trail::ACTIVE_DAYS;
use super::{DAY_MS, Part, Parts, Settings, Trail, signals};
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
    pub parts: Parts<Option<f32>>,
    /// Codes, strongest first.
    pub reasons: Vec<&'static str>,
    /// In event time.
    pub clean_days: u64,
    /// When the standing may change with no further event.
    pub recheck_unix_ms: Option<u64>,
}

/// The clock only tells whether an account has stopped. All else is in event time.
pub fn judge(trail: &Trail, settings: &Settings, now_unix_ms: u64) -> Standing {
    let case = Case::new(trail, settings, now_unix_ms);
    let state = case.state();
    let at_quota = settings.free_quota.map(u64::from) == Some(trail.successes);
    let quiet_unix_ms = trail.last_unix_ms.saturating_add(signals::QUIET_MS);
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
    trail: &'a Trail,
    settings: &'a Settings,
    now_unix_ms: u64,
    /// Steps before this were set aside by an operator.
    lifted_unix_ms: u64,
    /// Steps before this were set aside, or have been lived down.
    horizon_unix_ms: u64,
    findings: Findings,
    parts: Parts<Option<f32>>,
}

impl<'a> Case<'a> {
    fn new(trail: &'a Trail, settings: &'a Settings, now_unix_ms: u64) -> Self {
        let lifted_unix_ms = (trail.ruling.filter(|it| !it.what.is_flagged()))
            .map_or(0, |it| it.unix_ms.saturating_add(1));
        let oldest_day =
            (trail.active_days.first()).filter(|_| trail.active_days.len() == ACTIVE_DAYS);
        let trust_ms = u64::from(settings.trust_days) * DAY_MS;
        let horizon_unix_ms = (oldest_day.map_or(0, |day| day.saturating_mul(DAY_MS)))
            .max(trail.last_unix_ms.saturating_sub(trust_ms))
            .max(lifted_unix_ms);
        let findings = Findings::of(trail, horizon_unix_ms..u64::MAX, settings, now_unix_ms);
        let current = |hand: Option<Timed<f32>>| {
            hand.filter(|it| it.unix_ms.saturating_add(trust_ms) >= trail.last_unix_ms)
        };
        let parts = Parts {
            pointer: current(trail.pointer).map(|it| it.what),
            typing: current(trail.typing).map(|it| it.what),
            navigation: findings.humanness(Part::Navigation),
            api: findings.humanness(Part::Api),
        };
        let mut case = Self {
            trail,
            settings,
            now_unix_ms,
            lifted_unix_ms,
            horizon_unix_ms,
            findings,
            parts,
        };
        if case.admission().is_none() && trail.signup_decision().is_some() {
            (case.parts.pointer, case.parts.typing) = (None, None);
        }
        case
    }

    fn humanness(&self) -> f32 {
        self.parts.mean(self.settings.weights).unwrap_or(UNKNOWN)
    }

    fn state(&self) -> State {
        let ruled = self.trail.ruling.map(|it| it.what);
        let suspicious = self.findings.is_suspicious(self.settings)
            || (self.parts.mean(self.settings.weights))
                .is_some_and(|it| it < self.settings.review_below);
        match (ruled, self.admission()) {
            (Some(state), _) if state.is_flagged() => state,
            _ if self.trail.taken_over => State::Takeover,
            (_, Some(Decision::Block)) if self.trail.events == 0 => State::Suspended,
            (_, Some(Decision::Allow)) if suspicious => State::Takeover,
            _ if suspicious && self.may_suspend() => State::Suspended,
            _ if suspicious => State::Review,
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
            (self.trail.first_unix_ms).is_some_and(|first| unix_ms.saturating_sub(first) > DAY_MS)
        };
        let is_foreign = |it: &Timed<Decision>| {
            (it.what.stops() && was_there(it.unix_ms))
                || (it.what == Decision::Block && self.trail.let_in)
        };
        Some(self.trail.admission.filter(|it| !is_foreign(it))?.what)
    }

    /// Never an account that may have been a customer for long, or that an operator has cleared.
    fn may_suspend(&self) -> bool {
        let trust_ms = u64::from(self.settings.trust_days) * DAY_MS;
        let is_young = |(first, last): (u64, u64)| last.saturating_sub(first) < trust_ms;
        self.humanness() < self.settings.suspend_below
            && self.findings.is_damning()
            && self.trail.ruling.is_none_or(|it| it.what != State::Trusted)
            && (self.trail.signup_unix_ms().is_some() || self.admission().is_some())
            && self.trail.seen_unix_ms().is_some_and(is_young)
    }

    fn has_earned_trust(&self) -> bool {
        self.trail.active_days.len() >= MIN_ACTIVE_DAYS
            && self.clean_days() >= u64::from(self.settings.trust_days)
    }

    /// Since the first event, the last ruling, or the end of a suspicious opening.
    fn clean_days(&self) -> u64 {
        let trail = self.trail;
        let calls = trail.calls.windows().next().and_then(<[_]>::last);
        let views = trail.views.windows().next().and_then(<[_]>::last);
        let opened_unix_ms = (calls.map(|it| it.unix_ms)).max(views.map(|it| it.unix_ms));
        let end = (opened_unix_ms.unwrap_or(0).saturating_add(1)).min(self.horizon_unix_ms);
        let past = Findings::of(
            trail,
            self.lifted_unix_ms..end,
            self.settings,
            self.now_unix_ms,
        );
        let since = match past.is_suspicious(self.settings) {
            true => end,
            false => self.lifted_unix_ms.max(trail.first_unix_ms.unwrap_or(0)),
        };
        trail.last_unix_ms.saturating_sub(since) / DAY_MS
    }

    fn reasons(&self, state: State) -> Vec<&'static str> {
        let is_low = |part: Option<f32>| part.is_some_and(|it| it < UNKNOWN);
        let admission = self.admission().filter(|_| state != State::Trusted);
        let is_risky = matches!(admission, Some(Decision::Monitor | Decision::Challenge));
        let is_held = (self.trail.ruling).is_some_and(|it| it.what.is_flagged());
        let leading = [
            (is_held, signals::OPERATOR),
            (self.trail.taken_over, signals::TAKEOVER),
            (admission == Some(Decision::Block), signals::SIGNUP_BLOCKED),
        ];
        let trailing = [
            (is_low(self.parts.pointer), signals::POINTER),
            (is_low(self.parts.typing), signals::TYPING),
            (is_risky, signals::SIGNUP_RISKY),
        ];
        let codes = |causes: [(bool, crate::signals::Cause); 3]| {
            (causes.into_iter()).filter_map(|(holds, cause)| holds.then_some(cause.code))
        };
        let fired = self.findings.fired.iter().map(|(signal, _)| signal.code);
        codes(leading).chain(fired).chain(codes(trailing)).collect()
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
