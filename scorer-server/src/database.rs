//! Opens the database, for the scorer or for a command.

use std::sync::Arc;

use anyhow::Context;
use kinesic_store::{DatabaseUrl, KeySource, Store};

pub async fn open(url: &DatabaseUrl, key: &KeySource) -> anyhow::Result<Arc<Store>> {
    let store = kinesic_store::open_with(url, key).await;
    store.with_context(|| format!("cannot open the database {url}"))
}
