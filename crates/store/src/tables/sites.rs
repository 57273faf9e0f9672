//! The `sites` table.

use std::time::Duration;

use kinesic_detect::Decision;
use kinesic_wire::SiteId;

use super::{group_commit, outcomes};
use crate::ledger::kind;
use crate::sql::{ROWS_PER_DELETE, Row, Tx, sql};
use crate::{Entry, NewSite, Result, SecretHash, Site, Store, StoreError, Vault};

/// Sealed, because it is also the key of account claims.
const SECRET_HASH: &str = "sites.secret_hash";

/// The tables that are emptied of a removed site, each with the columns that tell its rows apart.
/// What the others hold of it is keyed hashes, and expires within days.
const OF_A_SITE: &[(&str, &str)] = &[
    ("events", "id_hash"),
    ("account_news", "account_hash"),
    ("account_history", "account_hash"),
    ("accounts", "account_hash"),
    ("destinations", "id"),
    ("deliveries", "id"),
    ("alerts", "id, destination"),
    ("block_counts", "slot_unix_ms"),
    ("tallies", "hour_unix_ms, kind, name"),
    ("operator_roles", "operator"),
    ("first_visits", "site"),
    ("tabs", "tab"),
    ("baselines", "account_hash"),
    ("unconfirmed_visits", "assessment"),
    ("evidence", "assessment"),
    ("policies", "version"),
    ("review_notes", "id, number"),
    ("review_cases", "id"),
    ("model_choices", "site"),
    ("models", "version"),
    ("drift", "site"),
    ("recent_visits", "assessment"),
    ("campaign_snapshots", "id"),
    ("shadow_scores", "assessment"),
    ("outcomes", "assessment"),
    ("assessments", "id"),
];

impl Store {
    pub async fn add_site(&self, site: NewSite) -> Result<Site> {
        let text = "INSERT INTO sites
                    (name, sitekey, secret_hash, origins, always_decision, created_unix_ms)
                    VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (name) DO NOTHING RETURNING *";
        let mut tx = self.db.begin().await?;
        let row = sql(text)
            .bind(&site.name)
            .bind(&site.sitekey)
            .bind(self.vault.seal(SECRET_HASH, &site.secret_hash)?)
            .bind(site.origins.join(" "))
            .bind(site.always.map(Decision::name))
            .bind(site.created_unix_ms)
            .optional(&mut tx)
            .await?;
        let site = read(&row.ok_or(StoreError::NameTaken(site.name))?, &self.vault)?;
        self.ledger.append(&mut tx, added(&site)).await?;
        tx.commit().await?;
        Ok(site)
    }

    pub async fn set_origins(&self, site: SiteId, origins: &[String]) -> Result<()> {
        let query = sql("UPDATE sites SET origins = $1 WHERE id = $2");
        let mut tx = self.db.begin().await?;
        found(
            query
                .bind(origins.join(" "))
                .bind(site)
                .run(&mut tx)
                .await?,
        )?;
        let entry = Entry::new("origins_set")
            .site(site)
            .with("origins", origins);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await
    }

    /// Oldest first.
    pub async fn sites(&self) -> Result<Vec<Site>> {
        let rows = sql("SELECT * FROM sites ORDER BY id").all(&self.db).await?;
        rows.iter().map(|row| read(row, &self.vault)).collect()
    }

    pub async fn set_secret(&self, site: SiteId, secret_hash: SecretHash) -> Result<()> {
        let query = sql("UPDATE sites SET secret_hash = $1 WHERE id = $2");
        let sealed = self.vault.seal(SECRET_HASH, &secret_hash)?;
        let mut tx = self.db.begin().await?;
        found(query.bind(sealed).bind(site).run(&mut tx).await?)?;
        let entry = Entry::new("secret_rotated").site(site);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await
    }

    /// Deletes the site and all that is kept for it. Its id is never given to another.
    pub async fn remove_site(&self, site: SiteId) -> Result<()> {
        let query = sql("DELETE FROM sites WHERE id = $1");
        let mut tx = self.db.begin().await?;
        // No verdict or outcome of the site is on its way in once this commits.
        tx.lock(group_commit::LOCK).await?;
        tx.lock(outcomes::LOCK).await?;
        found(query.bind(site).run(&mut tx).await?)?;
        let entry = Entry::new(kind::SITE_REMOVED).site(site);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await?;
        self.empty_site(site).await
    }

    /// Finishes removals that were cut short. Assessments go last, so they show which.
    pub async fn finish_site_removals(&self) -> Result<()> {
        let text = "SELECT site, site IN (SELECT id FROM sites) AS is_kept FROM assessments
                    WHERE site > $1 ORDER BY site LIMIT 1";
        let mut last = SiteId(0);
        while let Some(row) = sql(text).bind(last).optional(&self.db).await? {
            last = row.get("site")?;
            if !row.get::<bool>("is_kept")? {
                self.empty_site(last).await?;
            }
        }
        Ok(())
    }

    async fn empty_site(&self, site: SiteId) -> Result<()> {
        for (table, key) in OF_A_SITE {
            let delete = sql(format!(
                "DELETE FROM {table} WHERE site = $1 AND ({key}) IN
                 (SELECT {key} FROM {table} WHERE site = $1 LIMIT $2)"
            ));
            let delete = delete.bind(site).bind(ROWS_PER_DELETE);
            while delete.clone().run(&self.db).await? > 0 {
                // SQLite's lock has no queue: a scorer in another process needs a gap to get it.
                tokio::time::sleep(Duration::from_millis(20)).await;
            }
        }
        Ok(())
    }
}

pub fn added(site: &Site) -> Entry {
    (Entry::new("site_added")
        .at(site.created_unix_ms)
        .site(site.id))
    .with("sitekey", site.sitekey.as_str())
    .word("always", site.always.map(Decision::name))
}

fn found(rows_changed: u64) -> Result<()> {
    match rows_changed {
        0 => Err(StoreError::NoSuchSite),
        _ => Ok(()),
    }
}

/// For a database from before the vault.
pub async fn seal_all(tx: &mut Tx, vault: &Vault) -> Result<()> {
    for row in sql("SELECT id, secret_hash FROM sites")
        .all(&mut *tx)
        .await?
    {
        let sealed = vault.seal(SECRET_HASH, &row.get::<SecretHash>("secret_hash")?)?;
        let update = sql("UPDATE sites SET secret_hash = $1 WHERE id = $2").bind(sealed);
        update.bind(row.get::<SiteId>("id")?).run(&mut *tx).await?;
    }
    Ok(())
}

pub fn read(row: &Row, vault: &Vault) -> Result<Site> {
    let secret_hash = vault.open(SECRET_HASH, &row.get::<Vec<u8>>("secret_hash")?)?;
    let origins: String = row.get("origins")?;
    let always: Option<String> = row.get("always_decision")?;
    let decision = |name| Decision::named(name).ok_or(StoreError::Damaged("always_decision"));
    Ok(Site {
        id: row.get("id")?,
        name: row.get("name")?,
        sitekey: row.get("sitekey")?,
        secret_hash: (secret_hash.try_into()).map_err(|_| StoreError::Damaged(SECRET_HASH))?,
        origins: origins.split_whitespace().map(String::from).collect(),
        always: always.as_deref().map(decision).transpose()?,
        created_unix_ms: row.get("created_unix_ms")?,
    })
}
