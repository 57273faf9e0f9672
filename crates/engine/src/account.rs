//! How events, assessments, labels and operators change an account. All go through one [`Draft`].

use std::sync::Arc;

use kinesic_detect::account::{ActivitySummary, Assessed, Settings, Standing, State, judge};

use crate::alert::AlertCause;
use crate::record::Header;

/// What an assessment does to the account that it names.
#[derive(Debug, Clone)]
pub struct AccountEffect {
    pub assessed: Assessed,
    pub settings: Arc<Settings>,
}

/// What was learned of one of the account's visits after it was assessed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Amendment {
    /// One of the tries at signing up was a person's.
    ExcuseSignup,
    /// The visit at this time was a person's. It may have been the signup under an earlier policy.
    ClearVisit { unix_ms: u64 },
    /// A challenged visitor passed the site's own check.
    PassStepUp { is_signup: bool, is_clean: bool },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StateChange {
    pub time_unix_ms: u64,
    pub from: Option<State>,
    pub to: State,
    pub reasons: Vec<String>,
    pub by_operator: bool,
}

/// An account as it is stored, with what one transaction has added.
#[derive(Default)]
pub struct Draft {
    /// As stored. `None` for a new account.
    pub state: Option<State>,
    pub summary: ActivitySummary,
    assessment: Option<String>,
    by_operator: bool,
    /// The assessment raises the takeover alert itself, with its score.
    is_announced: bool,
}

impl Draft {
    pub fn stored(state: State, summary: ActivitySummary) -> Self {
        Self {
            state: Some(state),
            summary,
            ..Self::default()
        }
    }

    pub fn assess(&mut self, id: &str, assessed: Assessed) {
        self.summary.assess(assessed);
        self.is_announced |= assessed.takeover;
        self.assessment = Some(id.into());
    }

    pub fn amend(&mut self, amendment: Amendment) {
        let summary = &mut self.summary;
        match amendment {
            Amendment::ExcuseSignup => summary.excuse_signup(),
            Amendment::ClearVisit { unix_ms } => summary.clear_signup(unix_ms),
            Amendment::PassStepUp {
                is_signup,
                is_clean,
            } => summary.pass_step_up(is_signup, is_clean),
        };
    }

    /// An operator's ruling.
    pub fn rule(&mut self, state: State) {
        self.summary.rule(state);
        self.by_operator = true;
    }

    /// The account's standing, and the entry for its history. A ruling is history even where it
    /// leaves the state as it was.
    pub fn judge(&self, settings: &Settings, now_unix_ms: u64) -> (Standing, Option<StateChange>) {
        let standing = judge(&self.summary, settings, now_unix_ms);
        let is_change = self.state != Some(standing.state) || self.by_operator;
        let change = is_change.then(|| StateChange {
            time_unix_ms: now_unix_ms,
            from: self.state,
            to: standing.state,
            reasons: standing.reasons.iter().map(|it| it.to_string()).collect(),
            by_operator: self.by_operator,
        });
        (standing, change)
    }

    /// A site hears when it should act, and when it may stop. A blocked signup made no account to
    /// act on. `name` gives the account's id, and is called only for an alert.
    pub fn alert(
        &self,
        change: &StateChange,
        name: impl FnOnce() -> Option<String>,
    ) -> Option<AlertCause> {
        let (from, to) = (change.from.unwrap_or(State::Watch), change.to);
        let never_let_in = to == State::Suspended && self.summary.seen_unix_ms().is_none();
        let is_announced = to == State::Takeover && self.is_announced;
        if from == to || !(from.is_flagged() || to.is_flagged()) || never_let_in || is_announced {
            return None;
        }
        let (account, reasons) = (name()?, change.reasons.clone());
        Some(match to {
            State::Takeover => AlertCause::Takeover {
                account,
                assessment: self.assessment.clone(),
                takeover: None,
                reasons,
                tags: Vec::new(),
            },
            _ => AlertCause::AccountState {
                account,
                from: from.name().into(),
                to: to.name().into(),
                reasons,
            },
        })
    }
}

pub(crate) fn is_signup(assessment: &Header, settings: &Settings) -> bool {
    (assessment.action.as_deref()).is_some_and(|action| settings.is_signup(action))
}
