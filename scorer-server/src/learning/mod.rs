//! Learning from outcomes: a site's own models, the labels that they are fitted on, and drift.

pub mod comparison;
pub mod drift;
pub mod labels;
mod models;

use anyhow::Context;
use kinesic_detect::Model;
use kinesic_engine::AssessmentRecord;
use kinesic_store::Store;
use kinesic_wire::{SiteId, VisitRecords};

pub use models::Models;

pub async fn stored(store: &Store, site: SiteId, version: &str) -> anyhow::Result<Model> {
    let context = || format!("cannot load the model {version:?}");
    let file = store
        .model_file(site, version)
        .await
        .with_context(context)?;
    let file = file.with_context(|| format!("the site has no model {version:?}"))?;
    Model::from_bytes(&file).with_context(context)
}

/// For a command: the site's promoted model, or else the one in `file`, or else the built-in one.
pub async fn in_force(
    store: &Store,
    site: SiteId,
    file: Option<&std::path::Path>,
) -> anyhow::Result<Model> {
    match store.model_choice(site).await?.in_force() {
        Some(version) => stored(store, site, version).await,
        None => crate::model::load(file),
    }
}

/// `None` if it had no valid token, or its records have expired.
fn behaviour(record: &AssessmentRecord) -> Option<VisitRecords> {
    record.visit().filter(|visit| !visit.records.is_empty())
}
