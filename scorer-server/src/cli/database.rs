//! Opens the database for the length of one command, and finds the site that it names.

use std::sync::Arc;

use anyhow::{Context, anyhow, ensure};
use kinesic_store::{DatabaseUrl, Site, Store};

use super::output::Output;
use crate::database;
use crate::settings::Database;

/// Closes it even if `work` fails, because closing signs what was appended to the ledger.
pub fn with_store<T>(
    Database { url, key }: &Database,
    work: impl AsyncFnOnce(&Arc<Store>) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let made = match url {
        DatabaseUrl::Sqlite(path) if !path.exists() => std::path::absolute(path).ok(),
        _ => None,
    };
    actix_web::rt::System::new().block_on(async {
        let store = database::open(url, key).await?;
        // In the wrong folder, a command would else seem to find the real database empty.
        if let Some(path) = made {
            let path = path.display();
            eprintln!("Made a new database at {path}. To use another, name it with --database.");
        }
        let done = work(&store).await;
        store.close().await;
        done
    })
}

/// Opening a database that is not there would make it.
pub fn with_existing_store<T>(
    database: &Database,
    work: impl AsyncFnOnce(&Store) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    if let url @ DatabaseUrl::Sqlite(path) = &database.url {
        // One that cannot be reached fails to open, with its own cause.
        let is_missing = path.try_exists().is_ok_and(|exists| !exists);
        ensure!(!is_missing, "the database {url} does not exist");
    }
    with_store(database, async |store| work(store).await)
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
