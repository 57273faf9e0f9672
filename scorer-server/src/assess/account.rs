//! An assessment and the account that it names.

use kinesic_detect::account::{self, Assessed};
use kinesic_detect::{Decision, Facts};
use kinesic_store::AccountEffect;
use kinesic_wire::OpenToken;

use super::Case;
use super::decide::Decided;
use super::token::TokenReport;
use crate::accounts;
use crate::http::Problem;

impl Case<'_> {
    pub(super) async fn account_state(&self) -> Result<Option<account::State>, Problem> {
        let Some(id) = &self.request.account else {
            return Ok(None);
        };
        let (store, site) = (&self.state.store, self.site.id);
        let settings = accounts::settings(self.state, site);
        Ok((store.account_state(site, id, &settings, self.now_unix_ms)).await?)
    }

    /// See [`Facts::routine_tokens`]. Only an account in good standing has a routine.
    pub(super) async fn routine_tokens(
        &self,
        token: Option<&OpenToken>,
        facts: &Facts,
    ) -> Result<usize, Problem> {
        let (Some(token), Some(id)) = (token, &self.request.account) else {
            return Ok(0);
        };
        if facts.earlier_tokens_ms.is_empty()
            || facts.account_state.is_none_or(account::State::is_flagged)
            || !accounts::settings(self.state, self.site.id).is_routine(&token.action)
        {
            return Ok(0);
        }
        let visit = (&token.batch.ticket).into();
        Ok((self.state.store.earlier_tokens_of(visit, &token.action, id)).await?)
    }

    pub(super) fn account_effect(
        &self,
        decided: &Decided,
        facts: &Facts,
        token: &TokenReport,
    ) -> Option<AccountEffect> {
        self.request.account.as_ref()?;
        let settings = accounts::settings(self.state, self.site.id);
        let action = (self.request.action.as_deref()).or(token.action.as_deref());
        let is_signup = action.is_some_and(|action| settings.is_signup(action));
        let decision = (decided.for_account(facts.account_state)).filter(|_| token.error.is_none());
        let mut assessed = Assessed::of(&decided.verdict, decision, is_signup, self.now_unix_ms);
        if decided.ruled < decided.earned && !decided.ruled.stops() {
            assessed = assessed.excused();
        }
        Some(AccountEffect {
            assessed: Assessed {
                takeover: decided.lets_a_stranger_in(),
                ..assessed
            },
            settings,
        })
    }
}

impl Decided {
    /// A visit that the policy stops has not got through, however clean it is. But only evidence
    /// can suspend, and a rule that stops a suspended account must not thereby free it.
    fn for_account(&self, before: Option<account::State>) -> Option<Decision> {
        let is_suspended = before == Some(account::State::Suspended);
        match self.ruled {
            Decision::Challenge if is_suspended && self.earned == Decision::Block => None,
            ruled if ruled <= self.blame || !ruled.stops() => Some(self.blame.min(ruled)),
            _ if self.work.as_ref().is_some_and(|it| it.accepted) => Some(Decision::Monitor),
            Decision::Challenge if !is_suspended => Some(Decision::Challenge),
            _ => None,
        }
    }
}
