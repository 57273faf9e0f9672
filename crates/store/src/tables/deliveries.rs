//! The `deliveries` table: the outbox's way out.

use kinesic_wire::SiteId;

use super::alerts;
use crate::alert::{first_id, new_id};
use crate::sql::{ROWS_PER_DELETE, Row, sql};
use crate::{
    Alert, AlertCause, Attempt, Delivery, DeliveryStatus, Destination, Ending, Named, OutboxDepth,
    Parcel, Result, SentAlert, Store, StoreError, Vault,
};

/// Whether the destination `d` may be sent anything at the time `$1`.
const IS_OPEN: &str = "d.gone_unix_ms IS NULL AND d.paused_until_unix_ms <= $1";
const IS_DUE: &str = "status = 'pending' AND due_unix_ms <= $1";

impl Store {
    /// The ids of the destinations that have a delivery to claim.
    pub async fn destinations_due(&self, now_unix_ms: u64) -> Result<Vec<String>> {
        let query = sql(format!(
            "SELECT id FROM destinations d WHERE {IS_OPEN}
             AND EXISTS (SELECT 1 FROM deliveries WHERE destination = d.id AND {IS_DUE})"
        ));
        let rows = query.bind(now_unix_ms).all(&self.db).await?;
        rows.iter().map(|row| row.get("id")).collect()
    }

    /// Leases the delivery that has been due longest. Unless its attempt is ended within
    /// `lease_ms`, it is due again.
    pub async fn claim_delivery(
        &self,
        destination: &str,
        now_unix_ms: u64,
        lease_ms: u64,
    ) -> Result<Option<Parcel>> {
        // PostgreSQL checks the outer condition again after it has waited for another claimant.
        let query = sql(format!(
            "UPDATE deliveries SET due_unix_ms = $3, attempts = attempts + 1
             WHERE {IS_DUE} AND id = (SELECT id FROM deliveries WHERE destination = $2 AND {IS_DUE}
                                      ORDER BY due_unix_ms, id LIMIT 1)
             AND EXISTS (SELECT 1 FROM destinations d WHERE d.id = $2 AND {IS_OPEN})
             RETURNING *"
        ));
        let query = query.bind(now_unix_ms).bind(destination);
        let query = query.bind(now_unix_ms.saturating_add(lease_ms));
        while let Some(row) = query.clone().optional(&self.db).await? {
            let parcel = self.parcel(&row).await?;
            if !parcel.alerts.is_empty() {
                return Ok(Some(parcel));
            }
            // All that it held has been erased with an account.
            let delete = sql("DELETE FROM deliveries WHERE id = $1");
            delete.bind(parcel.delivery.id).run(&self.db).await?;
        }
        Ok(None)
    }

    /// Makes a delivery of one test alert, already leased to the caller.
    pub async fn test_delivery(
        &self,
        to: &Destination,
        now_unix_ms: u64,
        lease_ms: u64,
    ) -> Result<Parcel> {
        let (id, alert_id) = (new_id("msg", now_unix_ms)?, new_id("alert", now_unix_ms)?);
        let alert = Alert {
            site: to.site,
            time_unix_ms: now_unix_ms,
            cause: AlertCause::Test {},
        };
        let text = "INSERT INTO deliveries (id, destination, site, kind, alerts, created_unix_ms,
                                            status, attempts, due_unix_ms)
                    VALUES ($1, $2, $3, $4, 1, $5, 'pending', 1, $6) RETURNING *";
        let query = (sql(text).bind(&id).bind(&to.id).bind(to.site))
            .bind(alert.cause.kind().name())
            .bind(now_unix_ms)
            .bind(now_unix_ms.saturating_add(lease_ms));
        let mut tx = self.db.begin().await?;
        let row = query.one(&mut tx).await?;
        let rows = vec![alerts::row(
            &self.vault,
            &alert_id,
            &to.id,
            &alert,
            Some(&id),
        )?];
        alerts::insert(&mut tx, rows).await?;
        tx.commit().await?;
        self.parcel(&row).await
    }

    /// `claimed` is as it was leased. A holder whose lease has passed to another changes nothing.
    pub async fn end_attempt(&self, claimed: &Delivery, attempt: &Attempt) -> Result<()> {
        let (status, due_unix_ms) = match attempt.ending {
            Ending::Delivered => (DeliveryStatus::Delivered, 0),
            Ending::RetryAt { unix_ms } => (DeliveryStatus::Pending, unix_ms),
            Ending::GivenUp | Ending::Gone => (DeliveryStatus::Failed, 0),
        };
        let text = "UPDATE deliveries
                    SET status = $3, due_unix_ms = $4, attempted_unix_ms = $5, result = $6
                    WHERE id = $1 AND due_unix_ms = $2";
        let query = (sql(text).bind(&claimed.id).bind(claimed.due_unix_ms))
            .bind(status.name())
            .bind(due_unix_ms)
            .bind(attempt.time_unix_ms)
            .bind(attempt.result.replace(char::is_control, " "));
        let text = "UPDATE destinations SET paused_until_unix_ms = $2,
                    gone_unix_ms = CASE WHEN $4 = 1 THEN NULL ELSE coalesce(gone_unix_ms, $3) END
                    WHERE id = $1";
        let mark = (sql(text).bind(&claimed.destination))
            .bind(attempt.pause_until_unix_ms)
            .bind((attempt.ending == Ending::Gone).then_some(attempt.time_unix_ms))
            .bind(attempt.ending == Ending::Delivered);
        let mut tx = self.db.begin().await?;
        if query.run(&mut tx).await? > 0 {
            mark.run(&mut tx).await?;
        }
        tx.commit().await
    }

    /// Sends it again now, under the same id and with all its retries. False if there is none.
    pub async fn redeliver(&self, site: SiteId, id: &str, now_unix_ms: u64) -> Result<bool> {
        let text = "UPDATE deliveries SET status = 'pending', attempts = 0, due_unix_ms = $3
                    WHERE site = $1 AND id = $2 RETURNING destination";
        let query = sql(text).bind(site).bind(id).bind(now_unix_ms);
        let Some(row) = query.optional(&self.db).await? else {
            return Ok(false);
        };
        let text = "UPDATE destinations SET paused_until_unix_ms = 0, gone_unix_ms = NULL
                    WHERE id = $1";
        let destination: String = row.get("destination")?;
        sql(text).bind(destination).run(&self.db).await?;
        Ok(true)
    }

    /// After an outage: starts afresh all that has failed or is backing off. Returns how many.
    pub async fn redeliver_failed(&self, site: SiteId, now_unix_ms: u64) -> Result<u64> {
        let text = "UPDATE deliveries SET status = 'pending', attempts = 0, due_unix_ms = $2,
                                          result = NULL
                    WHERE id IN (SELECT id FROM deliveries WHERE site = $1
                                 AND status IN ('pending', 'failed') AND result IS NOT NULL
                                 AND attempted_unix_ms <= $2 AND kind <> 'alert.test' LIMIT $3)";
        let query = sql(text).bind(site).bind(now_unix_ms).bind(ROWS_PER_DELETE);
        let mut count = 0;
        while let changed @ 1.. = query.clone().run(&self.db).await? {
            count += changed;
        }
        if count > 0 {
            let text = "UPDATE destinations SET paused_until_unix_ms = 0, gone_unix_ms = NULL
                        WHERE id IN (SELECT destination FROM deliveries
                                     WHERE site = $1 AND status = 'pending')";
            sql(text).bind(site).run(&self.db).await?;
        }
        Ok(count)
    }

    /// Newest first, from below the id `before`.
    pub async fn deliveries(
        &self,
        site: SiteId,
        status: Option<DeliveryStatus>,
        before: Option<&str>,
        limit: u32,
    ) -> Result<Vec<Delivery>> {
        let filter = status.map_or("", |_| "AND status = $4");
        let text = format!(
            "SELECT * FROM deliveries WHERE site = $1 AND id < $2 {filter} ORDER BY id DESC LIMIT $3"
        );
        let mut query = sql(text).bind(site).bind(before.unwrap_or("z")).bind(limit);
        if let Some(status) = status {
            query = query.bind(status.name());
        }
        query.all(&self.db).await?.iter().map(read).collect()
    }

    pub async fn outbox_depth(&self) -> Result<OutboxDepth> {
        let live = "destination IN (SELECT id FROM destinations WHERE gone_unix_ms IS NULL)";
        let query = sql(format!(
            "SELECT CAST(coalesce(sum(alerts), 0) AS BIGINT)
                    + (SELECT count(*) FROM alerts WHERE delivery IS NULL AND {live}) AS alerts,
                    min(created_unix_ms) AS oldest
             FROM deliveries WHERE status = 'pending' AND {live}"
        ));
        let row = query.one(&self.db).await?;
        Ok(OutboxDepth {
            alerts: row.get("alerts")?,
            oldest_unix_ms: row.get("oldest")?,
        })
    }

    /// Deletes older alerts and deliveries, whatever became of them.
    pub(crate) async fn expire_alerts(&self, before_unix_ms: u64, most: u32) -> Result<u64> {
        let mut deleted = 0;
        for (table, prefix) in [("deliveries", "msg"), ("alerts", "alert")] {
            let delete = sql(format!(
                "DELETE FROM {table} WHERE id IN (SELECT id FROM {table} WHERE id < $1 LIMIT $2)"
            ));
            let delete = delete.bind(first_id(prefix, before_unix_ms)).bind(most);
            deleted += delete.run(&self.db).await?;
        }
        Ok(deleted)
    }

    async fn parcel(&self, row: &Row) -> Result<Parcel> {
        let delivery = read(row)?;
        let text = "SELECT id, time_unix_ms, data FROM alerts WHERE delivery = $1
                    ORDER BY id LIMIT $2";
        let query = sql(text).bind(&delivery.id).bind(Parcel::MAX_ALERTS);
        let rows = query.all(&self.db).await?;
        let alerts = rows
            .iter()
            .map(|row| sent_alert(row, &self.vault))
            .collect::<Result<_>>()?;
        Ok(Parcel { delivery, alerts })
    }
}

fn sent_alert(row: &Row, vault: &Vault) -> Result<SentAlert> {
    let id: String = row.get("id")?;
    let data = vault.open_text(&alerts::place(&id), &row.get::<Vec<u8>>("data")?)?;
    Ok(SentAlert {
        id,
        time_unix_ms: row.get("time_unix_ms")?,
        data: serde_json::from_str(&data).map_err(|_| StoreError::Damaged("alert"))?,
    })
}

fn read(row: &Row) -> Result<Delivery> {
    Ok(Delivery {
        id: row.get("id")?,
        destination: row.get("destination")?,
        kind: row.named("kind")?.ok_or(StoreError::Damaged("kind"))?,
        alerts: row.get("alerts")?,
        created_unix_ms: row.get("created_unix_ms")?,
        status: row.named("status")?.ok_or(StoreError::Damaged("status"))?,
        attempts: row.get("attempts")?,
        due_unix_ms: row.get("due_unix_ms")?,
        attempted_unix_ms: row.get("attempted_unix_ms")?,
        result: row.get("result")?,
    })
}
