//! Opens the database for the length of one command.

use std::sync::Arc;

use kinesic_store::Store;

use crate::settings::Database;
use crate::state::open_store;

/// Closes it even if `work` fails, because closing signs what was appended to the ledger.
pub fn with_store<T>(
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
