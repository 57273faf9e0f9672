//! The `vault` table, which ties a database to its key.

use super::{KeyError, KeySource, Vault, random};
use crate::sql::{On, Tx, sql};
use crate::{DatabaseUrl, Result};

const KEY_CHECK: &str = "key check";

/// `None` if the database has no key yet.
pub async fn unlock(on: On<'_>, url: &DatabaseUrl, source: &KeySource) -> Result<Option<Vault>> {
    let Some(row) = sql("SELECT * FROM vault").optional(on).await? else {
        return Ok(None);
    };
    let (key, place) = source.existing(url)?;
    let vault = Vault::new(&key, &row.get::<Vec<u8>>("salt")?);
    if vault.derive(KEY_CHECK) != row.get::<[u8; 32]>("key_check")? {
        return Err(KeyError::Wrong(place).into());
    }
    Ok(Some(vault))
}

pub async fn create(tx: &mut Tx, url: &DatabaseUrl, source: &KeySource) -> Result<Vault> {
    let salt: [u8; 16] = random()?;
    let vault = Vault::new(&source.existing_or_new(url)?, &salt);
    let insert = sql("INSERT INTO vault (id, salt, key_check, scrubbed) VALUES (1, $1, $2, 1)");
    (insert.bind(salt).bind(vault.derive(KEY_CHECK)).run(tx)).await?;
    Ok(vault)
}
