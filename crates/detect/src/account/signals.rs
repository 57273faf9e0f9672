//! The registry. A signal is one file in its part's folder and one line here.

mod api {
    pub mod clockwork;
    pub mod instant_use;
    pub mod no_errors;
    pub mod no_rests;
    pub mod one_endpoint;
    pub mod quota_stop;
    pub mod rate_limit;
    pub mod repeated_error;
}

mod navigation {
    pub mod beeline;
    pub mod hidden;
    pub mod no_scroll;
    pub mod rapid;
    pub mod uniform_scroll;
}

use super::Component;
use super::activity::Activity;
use crate::signals::Cause;
pub(super) use api::quota_stop::QUIET_MS;

pub const ALL: &[Signal] = &[
    navigation::rapid::SIGNAL,
    navigation::no_scroll::SIGNAL,
    navigation::uniform_scroll::SIGNAL,
    navigation::hidden::SIGNAL,
    navigation::beeline::SIGNAL,
    api::instant_use::SIGNAL,
    api::clockwork::SIGNAL,
    api::rate_limit::SIGNAL,
    api::quota_stop::SIGNAL,
    api::repeated_error::SIGNAL,
    api::one_endpoint::SIGNAL,
    api::no_errors::SIGNAL,
    api::no_rests::SIGNAL,
];

/// The reasons that come from assessments and operators.
pub const OTHERS: [Cause; 7] = [
    SIGNUP_BLOCKED,
    SIGNUP_RISKY,
    POINTER,
    TYPING,
    TAKEOVER,
    CAMPAIGN,
    OPERATOR,
];

pub(super) const SIGNUP_BLOCKED: Cause = Cause {
    code: "account_signup_blocked",
    message: "The signup was blocked.",
};
pub(super) const SIGNUP_RISKY: Cause = Cause {
    code: "account_signup_risky",
    message: "The signup had a medium risk.",
};
pub(super) const POINTER: Cause = Cause {
    code: "account_pointer",
    message: "In the account's visits, the pointer moved unlike a hand.",
};
pub(super) const TYPING: Cause = Cause {
    code: "account_typing",
    message: "In the account's visits, the typing was unlike a person's.",
};
pub(super) const TAKEOVER: Cause = Cause {
    code: "account_takeover",
    message: "A visit was unlike the account's owner.",
};
pub(super) const CAMPAIGN: Cause = Cause {
    code: "account_campaign",
    message: "A visit that was let in was later found to belong to a campaign.",
};
pub(super) const OPERATOR: Cause = Cause {
    code: "account_set_by_operator",
    message: "An operator set this state.",
};

#[derive(Debug)]
pub struct Signal {
    pub code: &'static str,
    pub part: Component,
    pub message: &'static str,
    pub nature: Nature,
    /// The share of its part's humanness that it takes away at full strength.
    pub weight: f32,
    /// A strength from 0 (quiet) to 1, or `None` to abstain.
    pub(super) measure: fn(&Activity<'_>) -> Option<f32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    /// Many customers cause it too. Alone it changes no state.
    Ambiguous,
    /// A program is at work, which may be a customer's. It can call for review.
    Telling,
    /// Faster or steadier than a person can be. With a second signal that is not ambiguous, it can
    /// suspend.
    Inhuman,
}

/// A reason code's family and message.
pub fn explain(code: &str) -> Option<(&'static str, &'static str)> {
    let signal = ALL.iter().find(|it| it.code == code);
    let other = || OTHERS.iter().find(|it| it.code == code);
    (signal.map(|it| (it.part.name(), it.message))).or_else(|| Some(("account", other()?.message)))
}
