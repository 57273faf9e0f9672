//! From a request to a durable verdict: gather, let the engine decide, and commit.

mod gather;
mod memories;
pub mod request;
pub mod retry;

use std::sync::Arc;
use std::time::Instant;

use kinesic_detect::Decision;
use kinesic_engine::request::AssessRequest;
use kinesic_engine::token::Refused;
use kinesic_engine::{AssessmentRecord, Context, Gathered, Hasher, view};
use kinesic_intel::Intel;
use kinesic_store::{Recorded, RetryKey, Site, Store, StoreError};

use crate::alerts::spike::BlockRates;
use crate::http::Problem;
use crate::keys::Keys;
use crate::learning::Models;
use crate::metrics::Metrics;
use crate::policies::Policies;
use crate::{evidence, random};
pub use memories::Memories;

pub struct Assessor {
    pub store: Arc<Store>,
    pub intel: Intel,
    pub memories: Arc<Memories>,
    pub keys: Arc<Keys>,
    pub policies: Policies,
    pub models: Models,
    pub hasher: Hasher,
    pub metrics: Arc<Metrics>,
    pub block_rates: Arc<BlockRates>,
}

impl Assessor {
    /// Returns the record once it is stored.
    pub async fn assess(
        &self,
        site: &Site,
        request: &AssessRequest,
        retry_key: Option<RetryKey>,
        now_unix_ms: u64,
    ) -> Result<AssessmentRecord, Problem> {
        let started = Instant::now();
        let (in_force, models) = (self.policies.in_force(site.id), self.models.of(site.id));
        let random = random::hex::<10>().map_err(Problem::internal)?;
        let context = Context {
            site: site.id,
            always: site.always,
            policy: &in_force.policy,
            policy_version: in_force.version,
            model: &models.in_force,
            shadow_model: models.shadow.as_deref(),
            population: kinesic_store::population()?,
            keys: &self.keys.get(),
            hasher: &self.hasher.of_site(site.id),
            now_unix_ms,
            // Time first, so that new rows land together in the index.
            id: &format!("{now_unix_ms:012x}{random}"),
            puzzle_id: random::bytes().map_err(Problem::internal)?,
        };
        let mut gathered = self.gather(&context, request).await?;
        loop {
            let (record, mut effects) = kinesic_engine::assess(&context, &gathered);
            effects.evidence = self.evidence(site, &record, &gathered).await?;
            effects.tallied.took = Some(started.elapsed());
            let abuse = effects.abuse.clone();
            match self.store.commit(&record, retry_key, effects).await? {
                Recorded::Stored => {
                    self.memories.counters.learn(abuse.as_slice()).await;
                    self.report(site, &record);
                    return Ok(record);
                }
                Recorded::AlreadySpent => {
                    let reused = |it: kinesic_engine::Visit| Err(Refused::Reused(it.token.into()));
                    gathered.visit = gathered.visit.and_then(reused);
                }
                Recorded::Overtaken => {
                    self.read_what_commits_change(&context, &mut gathered)
                        .await?
                }
                Recorded::NoSite => return Err(StoreError::NoSuchSite.into()),
                Recorded::Repeated => return self.first_attempt(site, retry_key).await,
            }
        }
    }

    async fn evidence(
        &self,
        site: &Site,
        record: &AssessmentRecord,
        gathered: &Gathered<'_>,
    ) -> Result<Option<String>, Problem> {
        let visit = gathered.visit.as_ref().ok();
        let Some(claims) = view::evidence::claims(record, visit, &site.name, &site.sitekey) else {
            return Ok(None);
        };
        let key = self.store.evidence_key(record.header.time_unix_ms).await?;
        Ok(Some(evidence::sign(&key, &claims)))
    }

    /// Tells the metrics, the watch on block rates and the log of a verdict that has been stored.
    fn report(&self, site: &Site, record: &AssessmentRecord) {
        let (verdict, token_error) = (&record.verdict, record.token.error.as_deref());
        self.metrics.assessed(site, verdict.decision, token_error);
        (self.block_rates).count(site.id, record.policy_decision == Decision::Block);
        let (id, risk) = (&record.header.id, verdict.risk);
        tracing::debug!(id, site = site.name, risk, token_error, "assessed");
    }
}
