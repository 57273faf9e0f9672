//! The `baselines` and `unconfirmed_visits` tables.

use std::collections::BTreeMap;

use kinesic_detect::baseline::{Baseline, Observation};
use kinesic_engine::baseline::{self, LatestVisit};
use kinesic_wire::SiteId;

use super::accounts;
use super::group_commit::Write;
use crate::sql::{Row, Tx, Value, insert_rows, sql};
use crate::{AccountBaseline, AccountKey, Result, Store, StoreError, Vault, population};

/// Held to change a baseline: after the locks on accounts and outcomes, and before the ledger's.
pub const LOCK: &str = "baselines";

const SELECT: &str = "SELECT * FROM baselines WHERE account_hash = $1";

impl Store {
    /// An account's baseline, and its latest visit against it.
    pub async fn baseline(&self, site: SiteId, account: &str) -> Result<Option<AccountBaseline>> {
        let key = accounts::key(&self.vault, site, account);
        let Some(row) = sql(SELECT).bind(key).optional(&self.db).await? else {
            return Ok(None);
        };
        let latest = (self.vault).open(&place("latest", key), &row.get::<Vec<u8>>("latest")?)?;
        Ok(Some(AccountBaseline {
            baseline: open(&self.vault, &row)?,
            latest: serde_json::from_slice(&latest).ok(),
        }))
    }

    /// What the baseline would learn if this assessment were confirmed.
    pub async fn unconfirmed_visit(&self, site: SiteId, id: &str) -> Result<Option<Observation>> {
        let query = sql("SELECT * FROM unconfirmed_visits WHERE site = $1 AND assessment = $2");
        let row = query.bind(site).bind(id).optional(&self.db).await?;
        (row.map(|row| open_visit(&self.vault, site, id, &row))).transpose()
    }

    pub(crate) async fn expire_baselines(&self, before_unix_ms: u64, limit: u32) -> Result<u64> {
        let text = "DELETE FROM baselines WHERE seen_unix_ms < $1 AND account_hash IN
                    (SELECT account_hash FROM baselines WHERE seen_unix_ms < $1 LIMIT $2)";
        let mut tx = self.db.begin().await?;
        tx.lock(LOCK).await?;
        let rows = (sql(text).bind(before_unix_ms).bind(limit).run(&mut tx)).await?;
        tx.commit().await?;
        Ok(rows)
    }

    pub(crate) async fn expire_unconfirmed(&self, before_unix_ms: u64, limit: u32) -> Result<u64> {
        let text = "DELETE FROM unconfirmed_visits WHERE (site, assessment) IN
                    (SELECT site, assessment FROM unconfirmed_visits WHERE time_unix_ms < $1 LIMIT $2)";
        (sql(text).bind(before_unix_ms).bind(limit).run(&self.db)).await
    }
}

/// Each baseline is read again under the lock, so visits that were judged at once are all learned.
pub async fn learn(tx: &mut Tx, vault: &Vault, stored: &[&Write]) -> Result<()> {
    let visits = Vec::from_iter(stored.iter().filter_map(|write| {
        let (assessment, effect) = (&write.assessment, write.effects.baseline.as_ref()?);
        let key = accounts::key(vault, assessment.site, assessment.account.as_ref()?);
        Some((key, assessment, effect))
    }));
    if visits.is_empty() {
        return Ok(());
    }
    let mut baselines = lock_all(tx, vault, visits.iter().map(|(key, ..)| *key)).await?;
    let (mut rows, mut unconfirmed) = (BTreeMap::new(), Vec::new());
    for (key, assessment, effect) in visits {
        let (site, id, time_unix_ms) = (assessment.site, &assessment.id, assessment.time_unix_ms);
        let baseline = baselines.entry(key).or_default();
        if let Some(visit) = effect.teach(baseline, population()?) {
            let sealed = vault.seal(&visit_place(site, id), &visit.to_bytes())?;
            unconfirmed.push([
                site.into(),
                id.into(),
                key.into(),
                time_unix_ms.into(),
                sealed.into(),
            ]);
        }
        let latest = effect.latest_visit(assessment);
        rows.insert(key, row(vault, site, key, baseline, &latest)?);
    }
    let insert = "INSERT INTO baselines (account_hash, site, seen_unix_ms, baseline, latest)";
    let or_update = "ON CONFLICT (account_hash) DO UPDATE SET seen_unix_ms = excluded.seen_unix_ms,
                     baseline = excluded.baseline, latest = excluded.latest";
    insert_rows(tx, insert, rows.into_values().collect(), or_update).await?;
    let insert = "INSERT INTO unconfirmed_visits (site, assessment, account_hash, time_unix_ms, observation)";
    insert_rows(tx, insert, unconfirmed, "").await.map(drop)
}

/// Learns a stopped visit that was the owner's. It is taken out, so it is learned only once.
pub async fn confirm(tx: &mut Tx, vault: &Vault, site: SiteId, id: &str) -> Result<()> {
    tx.lock(LOCK).await?;
    let take =
        sql("DELETE FROM unconfirmed_visits WHERE site = $1 AND assessment = $2 RETURNING *");
    let Some(visit) = take.bind(site).bind(id).optional(&mut *tx).await? else {
        return Ok(());
    };
    let key: AccountKey = visit.get("account_hash")?;
    let Some(row) = sql(SELECT).bind(key).optional(&mut *tx).await? else {
        return Ok(());
    };
    let (mut baseline, visit) = (open(vault, &row)?, open_visit(vault, site, id, &visit)?);
    baseline::confirm(&mut baseline, &visit, population()?);
    let update = sql("UPDATE baselines SET baseline = $1 WHERE account_hash = $2");
    let update = update.bind(seal(vault, key, &baseline)?).bind(key);
    update.run(tx).await.map(drop)
}

/// The unconfirmed visits of the assessments that these rows name by `site` and `id`.
pub async fn remove_unconfirmed(tx: &mut Tx, assessments: &[Row]) -> Result<()> {
    let delete = "DELETE FROM unconfirmed_visits
                  WHERE (site, assessment) IN (SELECT column1, column2 FROM (";
    let key = |row: &Row| Ok([row.get("site")?, row.get("id")?]);
    let keys = assessments.iter().map(key).collect::<Result<_>>()?;
    insert_rows(tx, delete, keys, ") AS gone)").await.map(drop)
}

async fn lock_all(
    tx: &mut Tx,
    vault: &Vault,
    keys: impl Iterator<Item = AccountKey>,
) -> Result<BTreeMap<AccountKey, Baseline>> {
    let keys = keys.map(|key| [Value::from(key)]).collect();
    tx.lock(LOCK).await?;
    let select = "SELECT account_hash, baseline FROM baselines WHERE account_hash IN (";
    let rows = insert_rows(tx, select, keys, ")").await?;
    let read = |row: &Row| Ok((row.get("account_hash")?, open(vault, row)?));
    rows.iter().map(read).collect()
}

fn row(
    vault: &Vault,
    site: SiteId,
    key: AccountKey,
    baseline: &Baseline,
    latest: &LatestVisit,
) -> Result<[Value; 5]> {
    let json = serde_json::to_vec(latest).map_err(std::io::Error::from)?;
    Ok([
        key.into(),
        site.into(),
        latest.time_unix_ms.into(),
        seal(vault, key, baseline)?.into(),
        vault.seal(&place("latest", key), &json)?.into(),
    ])
}

fn seal(vault: &Vault, key: AccountKey, baseline: &Baseline) -> Result<Vec<u8>> {
    vault.seal(&place("baseline", key), &baseline.to_bytes())
}

fn open(vault: &Vault, row: &Row) -> Result<Baseline> {
    let place = place("baseline", row.get("account_hash")?);
    let bytes = vault.open(&place, &row.get::<Vec<u8>>("baseline")?)?;
    Baseline::from_bytes(&bytes).map_err(|_| StoreError::Damaged("baseline"))
}

fn open_visit(vault: &Vault, site: SiteId, id: &str, row: &Row) -> Result<Observation> {
    let bytes = vault.open(&visit_place(site, id), &row.get::<Vec<u8>>("observation")?)?;
    Observation::from_bytes(&bytes).map_err(|_| StoreError::Damaged("unconfirmed visit"))
}

fn place(column: &str, key: AccountKey) -> String {
    format!("baselines.{column} {:032x}", u128::from_be_bytes(key))
}

fn visit_place(site: SiteId, id: &str) -> String {
    format!("unconfirmed_visits.observation {} {id}", site.0)
}
