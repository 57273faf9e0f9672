//! What an assessment tells the account that it names.

use kinesic_detect::Decision;
use kinesic_detect::account::{Assessed, State};

use super::{Call, Decided};
use crate::AssessmentRecord;
use crate::account::{self, AccountEffect};

impl Call<'_> {
    pub(super) fn account_effect(
        &self,
        decided: &Decided<'_>,
        record: &AssessmentRecord,
    ) -> Option<AccountEffect> {
        let (header, settings) = (&record.header, self.context.policy.accounts().clone());
        header.account.as_ref()?;
        let is_signup = account::is_signup(header, &settings);
        let decision = account_decision(decided, record).filter(|_| record.token.valid);
        let mut assessed = Assessed::of(&record.verdict, decision, is_signup, header.time_unix_ms);
        if record.policy_decision < decided.tier_decision() && !record.policy_decision.stops() {
            assessed = assessed.excused();
        }
        assessed.takeover = lets_a_stranger_in(decided, record);
        Some(AccountEffect { assessed, settings })
    }
}

/// A visit that the policy stops has not got through, however clean it is. But only evidence can
/// suspend, and a rule that stops a suspended account must not thereby free it.
fn account_decision(decided: &Decided<'_>, record: &AssessmentRecord) -> Option<Decision> {
    let is_suspended = record.facts.account_state == Some(State::Suspended);
    let abuse_decision = decided.abuse_decision();
    match record.policy_decision {
        Decision::Challenge if is_suspended && decided.tier_decision() == Decision::Block => None,
        ruled if ruled <= abuse_decision || !ruled.stops() => Some(abuse_decision.min(ruled)),
        _ if record.work.as_ref().is_some_and(|it| it.accepted) => Some(Decision::Monitor),
        Decision::Challenge if !is_suspended => Some(Decision::Challenge),
        _ => None,
    }
}

/// A stranger is a visitor whose takeover risk would block, if it could. One who was stopped has
/// taken nothing, and must not cost the owner the account.
fn lets_a_stranger_in(decided: &Decided<'_>, record: &AssessmentRecord) -> bool {
    let risk = record.takeover.as_ref().and_then(|it| it.risk);
    let is_stranger = risk.is_some_and(|risk| risk >= decided.tuning.tiers.block);
    is_stranger && !record.policy_decision.stops() && record.shadow.is_none() && !record.test
}
