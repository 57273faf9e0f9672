//! The `policies` table. The text is sealed, because its lists name addresses and accounts.

use kinesic_wire::SiteId;

use crate::sql::{Row, Tx, sql};
use crate::{Entry, PolicyVersion, Result, Store, StoreError, Vault};

impl Store {
    /// Returns the new version's number.
    pub async fn add_policy(&self, site: SiteId, text: &str, now_unix_ms: u64) -> Result<u32> {
        let added = self.replace_policy(site, None, text, now_unix_ms).await?;
        added.ok_or(StoreError::NoSuchSite)
    }

    /// As [`Store::add_policy`], but adds nothing if `replaces` is not the newest version.
    pub async fn replace_policy(
        &self,
        site: SiteId,
        replaces: Option<u32>,
        text: &str,
        now_unix_ms: u64,
    ) -> Result<Option<u32>> {
        let next = "SELECT 1 + (SELECT coalesce(max(version), 0) FROM policies WHERE site = $1)
                    AS version FROM sites WHERE id = $1";
        let mut tx = self.db.begin().await?;
        tx.lock("policies").await?;
        let row = sql(next).bind(site).optional(&mut tx).await?;
        let version = PolicyVersion {
            number: row.ok_or(StoreError::NoSuchSite)?.get("version")?,
            applied_unix_ms: now_unix_ms,
        };
        if replaces.is_some_and(|it| it.checked_add(1) != Some(version.number)) {
            return Ok(None);
        }
        let entry = insert(&mut tx, &self.vault, site, version, text).await?;
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await?;
        Ok(Some(version.number))
    }

    pub async fn policy(&self, site: SiteId, version: u32) -> Result<Option<String>> {
        let query = sql("SELECT text FROM policies WHERE site = $1 AND version = $2");
        let row = query.bind(site).bind(version).optional(&self.db).await?;
        let open = |sealed: Vec<u8>| self.vault.open_text(&place(site, version), &sealed);
        row.map(|row| open(row.get("text")?)).transpose()
    }

    /// Oldest first.
    pub async fn policy_history(&self, site: SiteId) -> Result<Vec<PolicyVersion>> {
        let text = "SELECT version, applied_unix_ms FROM policies WHERE site = $1 ORDER BY version";
        let rows = sql(text).bind(site).all(&self.db).await?;
        rows.iter().map(version).collect()
    }

    /// The newest version of each site that has a policy.
    pub async fn latest_policies(&self) -> Result<Vec<(SiteId, u32)>> {
        let text = "SELECT site, max(version) AS latest FROM policies GROUP BY site ORDER BY site";
        let rows = sql(text).all(&self.db).await?;
        let read = |row: &Row| Ok((row.get("site")?, row.get("latest")?));
        rows.iter().map(read).collect()
    }
}

/// Returns the entry to append.
pub async fn insert(
    tx: &mut Tx,
    vault: &Vault,
    site: SiteId,
    version: PolicyVersion,
    text: &str,
) -> Result<Entry> {
    let sealed = vault.seal(&place(site, version.number), text.as_bytes())?;
    let insert =
        "INSERT INTO policies (site, version, applied_unix_ms, text) VALUES ($1, $2, $3, $4)";
    let insert = sql(insert).bind(site).bind(version.number);
    (insert.bind(version.applied_unix_ms).bind(sealed).run(tx)).await?;
    let entry = Entry::new("policy_applied").at(version.applied_unix_ms);
    Ok(entry
        .site(site)
        .number("version", u64::from(version.number)))
}

pub fn version(row: &Row) -> Result<PolicyVersion> {
    Ok(PolicyVersion {
        number: row.get("version")?,
        applied_unix_ms: row.get("applied_unix_ms")?,
    })
}

fn place(site: SiteId, version: u32) -> String {
    format!("policies.text {} {version}", site.0)
}
