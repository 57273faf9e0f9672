//! Looks up all that the engine needs for one call.

use kinesic_detect::campaigns::{Arrival, LookUp};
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
        let arrival = campaign::arrival(context, request, ticket.visit, &records.records);
        let (look_up, counts) = self.reserve(arrival.as_ref(), submission).await?;
        Ok(Visit {
            may_be_lost: held.may_be_lost,
            look_up,
            arrival,
            ..Visit::new(token, records, counts)
        })
    }

    /// Enters the visit in the memories as it asks them, so that of two calls at once, one sees the
    /// other. The same token is entered only once. Nothing durable is written but a new campaign,
    /// whose id must outlast a crash.
    async fn reserve(
        &self,
        arrival: Option<&Arrival>,
        submission: Submission,
    ) -> Result<(LookUp, Counts)> {
        let (counters, sighting) = (&self.memories.counters, &submission.sighting);
        let recent = &self.memories.recent;
        let look_up = match arrival {
            Some(arrival) => recent.look_up(sighting.site, arrival.clone()).await,
            None => LookUp::default(),
        };
        if look_up.formed {
            recent.save(&self.store).await?;
        }
        let counts = (counters.add_describing(sighting, &submission.described())).await?;
        let abusers = counters.totals(sighting.site, &submission.abuse_keys, sighting.time_unix_ms);
        let abusers = abusers.await?;
        Ok((look_up, submission.with_counts(&counts, &abusers)))
    }
}
