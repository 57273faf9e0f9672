//! The `recent_visits` and `campaign_snapshots` tables, from which sites' memories are rebuilt.

use kinesic_detect::campaigns::{Arrival, CampaignId, Reference, Signature, Snapshot};
use kinesic_engine::campaign;
use kinesic_wire::SiteId;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::group_commit::Write;
use crate::ledger::kind;
use crate::sql::{ROWS_PER_DELETE, Row, Tx, insert_rows, sql};
use crate::{Result, Store, StoreError};

impl Store {
    /// As a scorer last saved it.
    pub async fn campaign_snapshot(
        &self,
        site: SiteId,
        id: CampaignId,
    ) -> Result<Option<Snapshot>> {
        let text = "SELECT snapshot FROM campaign_snapshots WHERE site = $1 AND id = $2";
        let query = sql(text).bind(site).bind(id.to_string());
        Ok(decode_all(&query.all(&self.db).await?, "snapshot")?.pop())
    }

    /// Oldest first.
    pub(crate) async fn campaign_snapshots(&self, site: SiteId) -> Result<Vec<Snapshot>> {
        let query = sql("SELECT snapshot FROM campaign_snapshots WHERE site = $1").bind(site);
        let mut all: Vec<Snapshot> = decode_all(&query.all(&self.db).await?, "snapshot")?;
        all.sort_by_key(|it| (it.formed_unix_ms, it.signature.id));
        Ok(all)
    }

    /// Without a snapshot, the campaign is deleted.
    pub(crate) async fn save_campaign(
        &self,
        site: SiteId,
        id: CampaignId,
        snapshot: Option<&Snapshot>,
    ) -> Result<()> {
        let of_campaign = |text| sql(text).bind(site).bind(id.to_string());
        let upsert = "INSERT INTO campaign_snapshots (site, id, active_unix_ms, snapshot)
                      VALUES ($1, $2, $3, $4) ON CONFLICT (site, id)
                      DO UPDATE SET active_unix_ms = $3, snapshot = $4";
        let query = match snapshot {
            Some(it) => (of_campaign(upsert).bind(it.active_unix_ms)).bind(encode(it)?),
            None => of_campaign("DELETE FROM campaign_snapshots WHERE site = $1 AND id = $2"),
        };
        query.run(&self.db).await.map(drop)
    }

    /// The sites that have a memory to restore.
    pub(crate) async fn remembering_sites(&self) -> Result<Vec<SiteId>> {
        let text = "SELECT id FROM sites
                    WHERE EXISTS (SELECT 1 FROM recent_visits WHERE site = sites.id)
                    OR EXISTS (SELECT 1 FROM campaign_snapshots WHERE site = sites.id)";
        let rows = sql(text).all(&self.db).await?;
        rows.iter().map(|row| row.get("id")).collect()
    }

    /// The site's latest, oldest first. Assessments' ids begin with their time.
    pub(crate) async fn recent_visits(&self, site: SiteId, most: u32) -> Result<Vec<Arrival>> {
        let text = "SELECT arrival FROM recent_visits WHERE site = $1
                    ORDER BY assessment DESC LIMIT $2";
        let mut rows = sql(text).bind(site).bind(most).all(&self.db).await?;
        rows.reverse();
        decode_all(&rows, "arrival")
    }

    pub(crate) async fn forget_recent_visits(&self, before_unix_ms: u64) -> Result<()> {
        let text = "DELETE FROM recent_visits WHERE (site, assessment) IN
                    (SELECT site, assessment FROM recent_visits WHERE time_unix_ms < $1 LIMIT $2)";
        let delete = sql(text).bind(before_unix_ms).bind(ROWS_PER_DELETE);
        delete.run_until_done(&self.db).await
    }

    pub(crate) async fn forget_campaigns(&self, active_before_unix_ms: u64) -> Result<()> {
        let delete = sql("DELETE FROM campaign_snapshots WHERE active_unix_ms < $1");
        (delete.bind(active_before_unix_ms).run(&self.db).await).map(drop)
    }

    /// The number of the ledger's last entry.
    pub(crate) async fn ledger_end(&self) -> Result<u64> {
        let row = sql("SELECT number FROM ledger_head").optional(&self.db);
        row.await?.map_or(Ok(0), |row| row.get("number"))
    }

    /// The assessments whose erasure the ledger notes after one entry, and up to another.
    pub(crate) async fn erased_between(
        &self,
        after: u64,
        until: u64,
    ) -> Result<Vec<(SiteId, Reference)>> {
        let text = "SELECT site, subject FROM ledger
                    WHERE number > $1 AND number <= $2 AND kind = $3";
        let query = sql(text).bind(after).bind(until).bind(kind::ERASED);
        let mut erased = Vec::new();
        for row in query.all(&self.db).await? {
            let (site, id): (_, String) = (row.get("site")?, row.get("subject")?);
            erased.extend(campaign::reference(&id).map(|reference| (site, reference)));
        }
        Ok(erased)
    }
}

pub async fn insert(tx: &mut Tx, stored: &[&Write]) -> Result<()> {
    let mut rows = Vec::new();
    for write in stored {
        if let (of, Some(arrival)) = (&write.assessment, &write.effects.remembered) {
            let (time, arrival) = (arrival.time_unix_ms, encode(arrival)?);
            rows.push([of.site.into(), (&of.id).into(), time.into(), arrival.into()]);
        }
    }
    let into = "INSERT INTO recent_visits (site, assessment, time_unix_ms, arrival)";
    insert_rows(tx, into, rows, "").await.map(drop)
}

/// `assessments` have `site` and `id`.
pub async fn remove(tx: &mut Tx, assessments: &[Row]) -> Result<()> {
    let delete = "DELETE FROM recent_visits WHERE (site, assessment) IN
                  (SELECT column1, column2 FROM (";
    super::outcomes::delete_of(tx, delete, assessments).await
}

fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    postcard::to_allocvec(&(Signature::FORMAT, value))
        .map_err(|_| StoreError::Damaged("memory of recent visits"))
}

/// A value that is damaged or of another format is passed over: a scorer that starts with less
/// memory is better than one that does not start.
fn decode_all<T: DeserializeOwned>(rows: &[Row], column: &'static str) -> Result<Vec<T>> {
    let mut values = Vec::new();
    for row in rows {
        if let [Signature::FORMAT, body @ ..] = row.get::<Vec<u8>>(column)?.as_slice() {
            values.extend(postcard::from_bytes(body).ok());
        }
    }
    if let skipped @ 1.. = rows.len() - values.len() {
        tracing::warn!(skipped, column, "cannot read a part of a site's memory");
    }
    Ok(values)
}
