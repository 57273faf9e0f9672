//! An account as JSON.

use kinesic_detect::account::signals;
use kinesic_engine::request::schema::AccountState;
use kinesic_store::{Account, StateChange};
use serde::Serialize;
use utoipa::ToSchema;

use crate::clock::rfc3339;

#[derive(Serialize, ToSchema)]
#[schema(as = Account)]
pub struct ShownAccount {
    pub id: String,
    /// `trusted`, `watch`, `review`, `suspended` or `takeover`.
    #[schema(value_type = AccountState)]
    pub state: &'static str,
    /// From 0 to 1; 0.5 while no part has data.
    pub humanness: f64,
    /// Strongest first.
    pub reasons: Vec<AccountReason>,
    pub parts: HumannessParts,
    pub clean_days: u64,
    pub events: u64,
    pub signup: ShownSignup,
    pub first_seen: Option<String>,
    pub last_seen: Option<String>,
    /// Newest first.
    pub history: Vec<ShownChange>,
}

#[derive(Serialize, ToSchema)]
pub struct AccountReason {
    pub code: &'static str,
    pub family: &'static str,
    pub message: &'static str,
}

/// A part with no data is null.
#[derive(Serialize, ToSchema)]
pub struct HumannessParts {
    pub pointer: Option<f64>,
    pub typing: Option<f64>,
    pub navigation: Option<f64>,
    pub api: Option<f64>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = AccountSignup)]
pub struct ShownSignup {
    pub time: Option<String>,
    /// Null if it was not assessed.
    pub decision: Option<&'static str>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = StateChange)]
pub struct ShownChange {
    pub time: String,
    pub from: Option<&'static str>,
    pub to: &'static str,
    /// Codes.
    pub reasons: Vec<String>,
    /// `evidence` or `operator`.
    pub by: &'static str,
}

impl From<Account> for ShownAccount {
    fn from(account: Account) -> Self {
        let (standing, trail) = (account.standing, account.trail);
        let (first_seen, last_seen) = trail.seen_unix_ms().unzip();
        Self {
            id: account.id,
            state: standing.state.name(),
            humanness: rounded(standing.humanness),
            reasons: standing.reasons.into_iter().filter_map(reason).collect(),
            parts: HumannessParts {
                pointer: standing.parts.pointer.map(rounded),
                typing: standing.parts.typing.map(rounded),
                navigation: standing.parts.navigation.map(rounded),
                api: standing.parts.api.map(rounded),
            },
            clean_days: standing.clean_days,
            events: trail.events(),
            signup: ShownSignup {
                time: trail.signup_unix_ms().map(rfc3339),
                decision: trail.signup_decision().map(|it| it.name()),
            },
            first_seen: first_seen.map(rfc3339),
            last_seen: last_seen.map(rfc3339),
            history: account.history.into_iter().map(Into::into).collect(),
        }
    }
}

impl From<StateChange> for ShownChange {
    fn from(change: StateChange) -> Self {
        Self {
            time: rfc3339(change.time_unix_ms),
            from: change.from.map(|it| it.name()),
            to: change.to.name(),
            reasons: change.reasons,
            by: match change.by_operator {
                true => "operator",
                false => "evidence",
            },
        }
    }
}

fn reason(code: &'static str) -> Option<AccountReason> {
    let (family, message) = signals::explain(code)?;
    Some(AccountReason {
        code,
        family,
        message,
    })
}

fn rounded(humanness: f32) -> f64 {
    (f64::from(humanness) * 1000.0).round() / 1000.0
}
