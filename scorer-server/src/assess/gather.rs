//! Looks up all that the engine needs for one call.

use kinesic_engine::request::AssessRequest;
use kinesic_engine::velocity::{Counts, Submission};
use kinesic_engine::{Context, Gathered, Origin, Visit, campaign, tab, token};
use kinesic_intel::EmailFacts;
use kinesic_store::{Result, VisitKey};
use kinesic_wire::OpenToken;
use kinesic_wire::work::Puzzle;

use super::Assessor;

impl Assessor {
    pub(super) async fn gather<'a>(
        &self,
        context: &Context<'_>,
        request: &'a AssessRequest,
    ) -> Result<Gathered<'a>> {
        let (site, now_unix_ms) = (context.site, context.now_unix_ms);
        let token = token::check(request, site, context.keys, now_unix_ms);
        let origin = Origin {
            ip: request.ip.map(|address| self.intel.ip(address)),
            email: match &request.email {
                // Only a token pays for online lookups.
                Some(text) if token.is_ok() => Some(self.intel.email(text).await),
                text => text.as_deref().map(EmailFacts::offline),
            },
        };
        let visit = match token {
            Ok(token) => Ok(self.visit(context, request, &origin, token).await?),
            Err(refused) => Err(refused),
        };
        let (store, settings) = (&self.store, context.policy.accounts());
        let mut gathered = Gathered {
            account_state: match &request.account {
                Some(id) => store.account_state(site, id, settings, now_unix_ms).await?,
                None => None,
            },
            is_isolated: self.memories.is_isolated(),
            request,
            origin,
            visit,
        };
        self.read_what_commits_change(context, &mut gathered)
            .await?;
        if let Ok(visit) = &mut gathered.visit {
            self.look_up(context, request, visit).await?;
        }
        Ok(gathered)
    }

    /// It is read again if another commit overtakes this call's.
    pub(super) async fn read_what_commits_change(
        &self,
        context: &Context<'_>,
        gathered: &mut Gathered<'_>,
    ) -> Result<()> {
        let Ok(visit) = &mut gathered.visit else {
            return Ok(());
        };
        let (store, site, token) = (&self.store, context.site, &visit.token);
        let key = VisitKey::from(&token.batch.ticket);
        visit.earlier_tokens_ms = store.earlier_tokens_ms(key, &token.action).await?;
        let proof = token.proof.as_deref();
        if let Some(puzzle) = proof.and_then(|proof| Puzzle::answered_by(proof, context.keys)) {
            visit.proof_is_spent = store.is_proof_spent(&puzzle.id).await?;
        }
        let Some(account) = &gathered.request.account else {
            return Ok(());
        };
        if !visit.earlier_tokens_ms.is_empty() {
            visit.account_tokens = store.earlier_tokens_of(key, &token.action, account).await?;
        }
        if context.policy.takeover().is_some() {
            visit.baseline = store.baseline(site, account).await?.map(|it| it.baseline);
        }
        if let Some(tab) = tab::of(&visit.records) {
            visit.tab_tie = store.tab_tie(site, tab, context.now_unix_ms).await?;
        }
        Ok(())
    }

    async fn visit(
        &self,
        context: &Context<'_>,
        request: &AssessRequest,
        origin: &Origin,
        token: OpenToken,
    ) -> Result<Visit> {
        let (ticket, now_unix_ms) = (&token.batch.ticket, context.now_unix_ms);
        let held = self.memories.visits.held(ticket, now_unix_ms).await;
        let records = held.log.as_of(&token);
        let paid = (&token, &records);
        let submission = Submission::new(request, origin, paid, context.hasher, now_unix_ms);
        let counts = self.count(submission).await?;
        Ok(Visit {
            may_be_lost: held.may_be_lost,
            ..Visit::new(token, records, counts)
        })
    }

    /// Enters the submission in the counters as it asks them, so that of two calls at once, one sees
    /// the other. The same token is counted only once.
    async fn count(&self, submission: Submission) -> Result<Counts> {
        let (counters, sighting) = (&self.memories.counters, &submission.sighting);
        let counts = (counters.add_describing(sighting, &submission.described())).await?;
        let abusers = counters.totals(sighting.site, &submission.abuse_keys, sighting.time_unix_ms);
        let abusers = abusers.await?;
        Ok(submission.with_counts(&counts, &abusers))
    }

    /// The same for the site's memory of visits, which a spent token must not change. Nothing
    /// durable is written but a new campaign, whose id must outlast a crash.
    async fn look_up(
        &self,
        context: &Context<'_>,
        request: &AssessRequest,
        visit: &mut Visit,
    ) -> Result<()> {
        let (ticket, counter) = (&visit.token.batch.ticket, visit.token.counter);
        if !visit.earlier_tokens_ms.is_empty()
            && self.store.is_token_spent(ticket.into(), counter).await?
        {
            return Ok(());
        }
        let recent = &self.memories.recent;
        visit.arrival = campaign::arrival(context, request, ticket.visit, &visit.records.records);
        if let Some(arrival) = visit.arrival.clone() {
            visit.look_up = recent.look_up(context.site, arrival).await;
        }
        if visit.look_up.formed {
            recent.save(&self.store).await?;
        }
        Ok(())
    }
}
