//! The `vault` table, which ties a database to its key.

use std::path::PathBuf;

use super::{KeyError, KeySource, Vault, random};
use crate::sql::{On, Tx, sql};
use crate::{DatabaseUrl, Result, Store};

const KEY_CHECK: &str = "key check";

/// `None` if the database has no key yet.
pub async fn unlock(on: On<'_>, url: &DatabaseUrl, source: &KeySource) -> Result<Option<Vault>> {
    let Some(row) = sql("SELECT * FROM vault").optional(on).await? else {
        return Ok(None);
    };
    let salt: Vec<u8> = row.get("salt")?;
    let (key, place) = source.existing(url, &salt)?;
    let vault = Vault::new(&key, &salt);
    if vault.derive(KEY_CHECK) != row.get::<[u8; 32]>("key_check")? {
        return Err(KeyError::Wrong(place).into());
    }
    Ok(Some(vault))
}

pub async fn create(tx: &mut Tx, url: &DatabaseUrl, source: &KeySource) -> Result<Vault> {
    let salt: [u8; 16] = random()?;
    let vault = Vault::new(&source.existing_or_new(url, &salt)?, &salt);
    let insert = sql("INSERT INTO vault (id, salt, key_check, scrubbed) VALUES (1, $1, $2, 1)");
    (insert.bind(salt).bind(vault.derive(KEY_CHECK)).run(tx)).await?;
    Ok(vault)
}

impl Store {
    /// This database's key in a form that also opens its copies, wherever they are.
    pub async fn key(&self, url: &DatabaseUrl, source: &KeySource) -> Result<KeySource> {
        let (key, _) = source.existing(url, &self.salt().await?)?;
        Ok(KeySource::Given(key))
    }

    /// Where the key is in its usual place for `url`, puts it in the usual place for `copy` too.
    pub async fn hand_key_over(
        &self,
        url: &DatabaseUrl,
        source: &KeySource,
        copy: &DatabaseUrl,
    ) -> Result<Option<PathBuf>> {
        if *source != KeySource::Usual {
            return Ok(None);
        }
        let salt = self.salt().await?;
        let (key, _) = source.existing(url, &salt)?;
        Ok(Some(KeySource::keep(&key, copy, &salt)?))
    }

    async fn salt(&self) -> Result<Vec<u8>> {
        sql("SELECT salt FROM vault")
            .one(&self.db)
            .await?
            .get("salt")
    }
}
