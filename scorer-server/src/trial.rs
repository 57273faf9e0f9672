//! Loads a week's assessments for a trial of a policy.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use kinesic_engine::outcome::Label;
use kinesic_engine::trial::Trial;
use kinesic_policy::Policy;
use kinesic_store::Store;
use kinesic_wire::SiteId;

use crate::http::Problem;
use crate::policies;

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
    now_unix_ms: u64,
) -> Result<LastWeek, Problem> {
    let since_unix_ms = now_unix_ms.saturating_sub(WEEK_MS);
    let (ids, is_sample) = (store.sample_assessments(site, since_unix_ms, MAX_TRIED)).await?;
    let (mut records, mut earlier) = (Vec::new(), HashMap::new());
    for id in ids {
        records.extend(store.readable_record(site, &id).await?);
    }
    for record in records.iter().filter(|it| !it.is_complete()) {
        if let Entry::Vacant(place) = earlier.entry(record.policy.version) {
            place.insert(policies::text(store, site, record.policy.version).await?);
        }
    }
    let trial = tokio::task::spawn_blocking(move || {
        let mut trial = Trial::default();
        // One earlier policy at a time, since each may be large.
        for group in records.chunk_by(|a, b| a.policy.version == b.policy.version) {
            let text = (group.first()).and_then(|it| earlier.get(&it.policy.version)?.as_ref());
            let then = text
                .and_then(|it| Policy::parse(it).ok())
                .unwrap_or_default();
            (group.iter()).for_each(|record| trial.add(record, &draft, &then));
        }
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
