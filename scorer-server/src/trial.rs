//! Loads a week's assessments for a trial of a policy.

use std::sync::Arc;

use kinesic_engine::outcome::Label;
use kinesic_engine::trial::Trial;
use kinesic_policy::Policy;
use kinesic_store::Store;
use kinesic_wire::SiteId;

use crate::http::Problem;
use crate::policies::InForce;

const WEEK_MS: u64 = 7 * 86_400_000;
const MAX_TRIED: usize = 2000;

pub struct LastWeek {
    pub trial: Trial,
    /// The week had more assessments than were tried.
    pub is_sample: bool,
    /// One for each of the trial's changes.
    pub labels: Vec<Option<Label>>,
}

pub async fn last_week(
    store: &Store,
    site: SiteId,
    draft: Policy,
    in_force: Arc<InForce>,
    now_unix_ms: u64,
) -> Result<LastWeek, Problem> {
    let since_unix_ms = now_unix_ms.saturating_sub(WEEK_MS);
    let (ids, is_sample) = (store.sample_assessments(site, since_unix_ms, MAX_TRIED)).await?;
    let mut records = Vec::new();
    for id in ids {
        records.extend(store.assessment_record(site, &id).await?);
    }
    let trial = tokio::task::spawn_blocking(move || {
        let mut trial = Trial::default();
        (records.iter()).for_each(|record| trial.add(record, &draft, &in_force.policy));
        trial
    });
    let (trial, mut labels) = (trial.await.map_err(Problem::internal)?, Vec::new());
    for change in &trial.changes {
        let outcome = store.outcome(site, &change.assessment.id).await?;
        labels.push(outcome.and_then(|it| it.label));
    }
    Ok(LastWeek {
        trial,
        is_sample,
        labels,
    })
}
