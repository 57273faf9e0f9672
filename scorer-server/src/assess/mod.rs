//! From a token to a durable verdict: parse, gather facts, detect, apply policy, record, reply.

mod account;
mod alerts;
mod decide;
mod document;
pub mod reply;
mod request;
pub mod retry;
mod signing;
pub mod signup;
pub mod takeover;
mod test_site;
mod token;
mod work;

use std::sync::Arc;
use std::time::Instant;

use kinesic_detect::{Facts, Verdict};
use kinesic_store::{Assessment, Effects, Recorded, Site, Spend, VisitKey};
use kinesic_wire::{OpenToken, VisitRecords};

use crate::http::Problem;
use crate::journey::Tab;
use crate::random;
use crate::state::State;
pub use request::AssessRequest;
use signup::Signup;
use takeover::Compared;
use token::{TokenError, TokenReport};

/// Returns the reply as JSON, once it is stored.
pub async fn assess(
    state: &State,
    site: &Site,
    request: &AssessRequest,
    now_unix_ms: u64,
) -> Result<String, Problem> {
    let started = Instant::now();
    let case = Case {
        state,
        site,
        request,
        now_unix_ms,
        // Time first, so that new rows land together in the index.
        id: format!(
            "{now_unix_ms:012x}{}",
            random::hex::<10>().map_err(Problem::internal)?
        ),
    };
    let (mut token, mut report) = token::check(request, site.id, &state.keys.get(), now_unix_ms);
    let mut seen = case.seen(token.as_ref()).await;
    let paid = token.as_ref().map(|token| (token, &*seen.visit));
    let signup = Signup::gather(state, site, request, paid, now_unix_ms).await?;
    let account_state = case.account_state().await?;
    loop {
        let mut evidence = case.gather(token.as_ref(), &seen).await?;
        signup.describe(&mut evidence.facts);
        evidence.facts.account_state = account_state;
        evidence.facts.routine_tokens =
            case.routine_tokens(token.as_ref(), &evidence.facts).await?;
        evidence.facts.transaction = request.transaction.clone();
        let compared = case.compare(token.as_ref(), &evidence, &signup).await?;
        evidence.facts.takeover_risk = compared.as_ref().and_then(Compared::risk);
        let decided = case
            .decide(&evidence, compared.as_ref(), token.as_ref(), &report)
            .await?;
        (signup.settle(decided.blame, evidence.spend.as_mut())).await?;
        let reply = reply::assessed(&case, &decided, &report, signup.report(&evidence.facts))?;
        let assessment = case.assessment(&evidence, &report, &decided.model, &reply);
        let effects = Effects {
            account: case.account_effect(&decided, &evidence.facts, &report),
            alerts: case.alerts(&decided, &evidence.facts, &report),
            review: decided.review(),
            baseline: compared.map(|it| it.effect(&decided)),
            evidence: case.document(&reply, &evidence).await?,
            shadow_score: decided.shadow_score.clone(),
            tallied: decided.tallied(started.elapsed()),
        };
        match state
            .store
            .record_with(assessment, evidence.spend, effects)
            .await?
        {
            Recorded::Stored => {
                case.count(&decided, &report);
                case.tie_tab(&evidence.visit, &decided.verdict).await;
                case.log(&decided.verdict, &report);
                return Ok(reply);
            }
            Recorded::AlreadySpent => {
                (token, report.error) = (None, Some(TokenError::Reused));
                seen = Evidence::default();
            }
            Recorded::Overtaken => {}
            Recorded::NoSite => return Err(kinesic_store::StoreError::NoSuchSite.into()),
            Recorded::Repeated => return retry::first_reply(state, site, request).await,
        }
    }
}

/// One call to `POST /v1/assess`.
struct Case<'a> {
    state: &'a State,
    site: &'a Site,
    request: &'a AssessRequest,
    now_unix_ms: u64,
    id: String,
}

/// What the detectors are given, and the token to spend for it.
#[derive(Clone, Default)]
struct Evidence {
    visit: Arc<VisitRecords>,
    facts: Facts,
    spend: Option<Spend>,
}

impl Case<'_> {
    /// The visit's behaviour, which stays the same however often the call is judged.
    async fn seen(&self, token: Option<&OpenToken>) -> Evidence {
        let mut seen = Evidence::default();
        if let Some(token) = token {
            let (state, ticket) = (self.state, &token.batch.ticket);
            let held = state.visits.held(ticket, self.now_unix_ms).await;
            seen.visit = held.log.as_of(token).into();
            seen.facts.records_lost = held.may_be_lost && !seen.visit.complete;
            let records = &seen.visit.records;
            seen.facts.near_copies = state.recent.near_copies(ticket.into(), records).await;
        }
        seen
    }

    async fn gather(
        &self,
        token: Option<&OpenToken>,
        seen: &Evidence,
    ) -> Result<Evidence, Problem> {
        let mut evidence = seen.clone();
        evidence.facts.token_refused = token.is_none();
        if let Some(token) = token {
            let visit = VisitKey::from(&token.batch.ticket);
            let earlier_ms = (self.state.store.earlier_tokens_ms(visit, &token.action)).await?;
            evidence.spend = Some(Spend::of(token, earlier_ms.len()));
            evidence.facts.earlier_tokens_ms = earlier_ms;
        }
        Ok(evidence)
    }

    fn assessment(
        &self,
        evidence: &Evidence,
        token: &TokenReport,
        model: &str,
        reply: &str,
    ) -> Assessment {
        Assessment {
            site: self.site.id,
            id: self.id.clone(),
            time_unix_ms: self.now_unix_ms,
            action: self.request.action.clone().or_else(|| token.action.clone()),
            ip: self.request.ip.map(|ip| ip.to_string()),
            email: self.request.email.clone(),
            account: self.request.account.clone(),
            model: model.into(),
            reply: reply.into(),
            records: evidence.visit.encode(),
            retry_key: self.request.retry_key,
        }
    }

    /// The verdict is stored already, so a failure here must not keep it from the caller.
    async fn tie_tab(&self, visit: &VisitRecords, verdict: &Verdict) {
        let tab = Tab::of(
            &self.state.store,
            self.site.id,
            &visit.records,
            self.now_unix_ms,
        );
        if let Some((tab, account)) = tab.zip(self.request.account.as_ref())
            && let Err(cause) = tab.note_assessment(account, verdict.decision).await
        {
            tracing::error!(%cause, "cannot tie a tab to its account");
        }
    }

    fn log(&self, verdict: &Verdict, token: &TokenReport) {
        tracing::debug!(
            id = self.id,
            site = self.site.name,
            risk = verdict.risk,
            token_error = token.error.map(TokenError::code),
            "assessed"
        );
    }
}
