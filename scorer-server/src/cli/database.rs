//! Opens the database for the length of one command, and finds the site that it names.

use std::sync::Arc;

use anyhow::{Context, anyhow, bail};
use kinesic_store::{DatabaseUrl, Site, Store};

use super::output::Output;
use crate::settings::Database;
use crate::state::open_store;

/// Refuses a SQLite file that is not there, as when a command is run in the wrong folder.
pub fn with_store<T>(
    database: &Database,
    work: impl AsyncFnOnce(&Arc<Store>) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    if let DatabaseUrl::Sqlite(path) = &database.url
        && path.try_exists().is_ok_and(|exists| !exists)
    {
        let url = DatabaseUrl::Sqlite(std::path::absolute(path)?);
        bail!(
            "the database {url} does not exist; name yours with --database, \
             or make one with `kinesic site add`"
        );
    }
    with_store_made_if_missing(database, work)
}

/// Closes it even if `work` fails, because closing signs what was appended to the ledger.
pub fn with_store_made_if_missing<T>(
    Database { url, key }: &Database,
    work: impl AsyncFnOnce(&Arc<Store>) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    actix_web::rt::System::new().block_on(async {
        let store = open_store(url, key).await?;
        let done = work(&store).await;
        store.close().await;
        done
    })
}

pub fn with_site(
    (database, name): (Database, Option<String>),
    work: impl AsyncFnOnce(&Store, &Site) -> anyhow::Result<Output>,
) -> anyhow::Result<Output> {
    with_store(&database, async |store| {
        work(store, &choose_site(store, name).await?).await
    })
}

pub async fn choose_site(store: &Store, name: Option<String>) -> anyhow::Result<Site> {
    match (name, &store.sites().await?[..]) {
        (Some(name), _) => find_site(store, &name).await,
        (None, [only]) => Ok(only.clone()),
        (None, []) => Err(anyhow!(
            "the database has no site; add one with `kinesic site add`"
        )),
        (None, _) => Err(anyhow!("there are several sites; name one with --site")),
    }
}

pub async fn find_site(store: &Store, wanted: &str) -> anyhow::Result<Site> {
    let sites = store.sites().await?;
    (sites.iter().find(|site| site.sitekey == wanted.trim()))
        .or_else(|| sites.iter().find(|site| site.name == wanted.trim()))
        .cloned()
        .with_context(|| format!("no site has the name or sitekey {wanted:?}"))
}
