//! Measures a site's recent visits against its earlier ones, and raises the drift alert.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use kinesic_detect::Model;
use kinesic_lab::drift::{MIN_VISITS, Sample, Shift};
use kinesic_store::{Alert, AlertCause, Store};
use kinesic_wire::{SiteId, VisitRecords};
use serde::{Deserialize, Serialize};

use super::Models;
use crate::clock;

const LOOK_EVERY: Duration = Duration::from_secs(300);
const MEASURE_EVERY_MS: u64 = 3_600_000;
const DAY_MS: u64 = 86_400_000;
/// Recent days, and the days before them. The second pair is for a quiet site.
const PERIODS: [(u64, u64); 2] = [(1, 7), (7, 28)];
const MAX_SAMPLED: usize = 1000;

#[derive(Serialize, Deserialize)]
pub struct Drift {
    pub measured_unix_ms: u64,
    pub model: String,
    pub recent: Period,
    pub reference: Period,
    /// Largest first.
    pub features: Vec<Shift>,
}

#[derive(Serialize, Deserialize)]
pub struct Period {
    pub days: u64,
    pub visits: usize,
}

impl Drift {
    /// `None` if there are too few visits.
    pub async fn measure(
        store: &Store,
        site: SiteId,
        model: Arc<Model>,
        now_unix_ms: u64,
    ) -> anyhow::Result<Option<Self>> {
        for (recent_days, reference_days) in PERIODS {
            let split = now_unix_ms.saturating_sub(recent_days * DAY_MS);
            let start = split.saturating_sub(reference_days * DAY_MS);
            let recent = sample(store, site, split..now_unix_ms).await?;
            let reference = sample(store, site, start..split).await?;
            if recent.len().min(reference.len()) < MIN_VISITS {
                continue;
            }
            let period = |days, visits| Period { days, visits };
            let measuring = tokio::task::spawn_blocking(move || Self {
                measured_unix_ms: now_unix_ms,
                model: model.version().into(),
                recent: period(recent_days, recent.len()),
                reference: period(reference_days, reference.len()),
                features: Sample::of(&recent, &model).shifts_from(&Sample::of(&reference, &model)),
            });
            return Ok(Some(measuring.await?));
        }
        Ok(None)
    }

    /// The last that a scorer measured.
    pub async fn latest(store: &Store, site: SiteId) -> kinesic_store::Result<Option<Self>> {
        let report = store.drift(site).await?;
        Ok(report.and_then(|json| serde_json::from_str(&json).ok()))
    }

    pub fn drifted(&self, threshold: f64) -> impl Iterator<Item = &Shift> {
        self.features.iter().filter(move |it| it.exceeds(threshold))
    }

    /// What was compared, as a sentence.
    pub fn basis(&self) -> String {
        let recent = match self.recent.days {
            1 => "24 hours".into(),
            days => format!("{days} days"),
        };
        format!(
            "{} visits of the last {recent}, against {} of the {} days before.",
            self.recent.visits, self.reference.visits, self.reference.days
        )
    }
}

pub fn too_few() -> String {
    format!(
        "Drift needs {MIN_VISITS} recent visits with behaviour records, and as many earlier ones."
    )
}

pub async fn watch(store: Arc<Store>, models: Models, threshold: f64) {
    loop {
        // Another chore reports a database that cannot be read.
        for site in store.sites().await.unwrap_or_default() {
            if let Err(cause) = check(&store, site.id, models.of(site.id).in_force, threshold).await
            {
                tracing::error!(site = site.name, %cause, "cannot measure drift");
            }
        }
        tokio::time::sleep(LOOK_EVERY).await;
    }
}

/// One alert names the feature that moved most: a new population moves dozens at once.
async fn check(
    store: &Store,
    site: SiteId,
    model: Arc<Model>,
    threshold: f64,
) -> anyhow::Result<()> {
    let now_unix_ms = clock::now_unix_ms();
    if !store
        .claim_drift(site, now_unix_ms, MEASURE_EVERY_MS)
        .await?
    {
        return Ok(());
    }
    let Some(drift) = Drift::measure(store, site, model, now_unix_ms).await? else {
        return Ok(store.set_drift(site, None).await?);
    };
    if let Some(most) = drift.drifted(threshold).next() {
        let cause = AlertCause::Drift {
            model: drift.model.clone(),
            input: most.feature.clone(),
            distance: (most.psi * 1e3).round() / 1e3,
            threshold,
        };
        let alert = Alert {
            site,
            time_unix_ms: now_unix_ms,
            cause,
        };
        store.raise_alert(&alert).await?;
    }
    let report = serde_json::to_string(&drift)?;
    Ok(store.set_drift(site, Some(&report)).await?)
}

/// One visit of each account, or a busy one would pass for a change in everybody.
async fn sample(
    store: &Store,
    site: SiteId,
    period: Range<u64>,
) -> anyhow::Result<Vec<VisitRecords>> {
    let (mut visits, mut owners) = (Vec::new(), HashSet::new());
    for id in store.sample_period(site, period, MAX_SAMPLED).await?.0 {
        if let Some(record) = store.assessment_record(site, &id).await?
            && let Some(visit) = super::behaviour(&record)
            && (record.header.account.or(record.header.email)).is_none_or(|it| owners.insert(it))
        {
            visits.push(visit);
        }
    }
    Ok(visits)
}
