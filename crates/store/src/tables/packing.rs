//! Puts waiting alerts into deliveries. The first of a kind goes at once; its repeats wait for the
//! end of a window, and then go together.

use kinesic_wire::SiteId;

use crate::alert::new_id;
use crate::sql::{Query, Row, Tx, sql};
use crate::{AlertKind, Channel, Named, Parcel, Result, Store, StoreError, Windows};

/// Few enough rows and statements to let assessments in between.
const ALERTS_PER_TRANSACTION: u64 = 500;
const DELIVERIES_PER_TRANSACTION: u64 = 10;
/// A mail is held back while it is being filled, but not for ever if its replica dies.
const FILLING_MS: u64 = 60_000;

/// The alerts of one kind that wait for one destination.
struct Pile {
    destination: String,
    site: SiteId,
    channel: Channel,
    kind: AlertKind,
}

impl Store {
    pub async fn pack_alerts(&self, now_unix_ms: u64, windows: Windows) -> Result<()> {
        for row in ready(now_unix_ms, windows, "").all(&self.db).await? {
            let pile = Pile::read(&row)?;
            let mut tx = self.lock_pile(&pile).await?;
            // Another replica may have packed it meanwhile, and so begun a window.
            let this = ready(now_unix_ms, windows, "AND d.id = $4 AND k.column1 = $5");
            let this = this.bind(&pile.destination).bind(pile.kind.name());
            if this.optional(&mut tx).await?.is_none() {
                continue;
            }
            let digest = new_id("msg", now_unix_ms)?;
            while pile.pack_some(&mut tx, &digest, now_unix_ms).await? {
                tx.commit().await?;
                tx = self.lock_pile(&pile).await?;
            }
            tx.commit().await?;
        }
        Ok(())
    }

    async fn lock_pile(&self, pile: &Pile) -> Result<Tx> {
        let mut tx = self.db.begin().await?;
        tx.lock(&format!("outbox {}", pile.destination)).await?;
        Ok(tx)
    }
}

/// The window reaches both ways, as clocks differ and are set back.
fn ready(now_unix_ms: u64, windows: Windows, filter: &'static str) -> Query {
    let kind = |kind: AlertKind| format!("('{}', {})", kind.name(), u8::from(kind.is_grouped()));
    let kinds = Vec::from_iter(AlertKind::choices().map(kind)).join(", ");
    let window = "k.column2 * CASE d.channel WHEN 'mail' THEN $3 ELSE $2 END";
    let text = format!(
        "SELECT d.id, d.site, d.channel, k.column1 AS kind
         FROM destinations d CROSS JOIN (VALUES {kinds}) AS k
         WHERE d.gone_unix_ms IS NULL {filter}
         AND EXISTS (SELECT 1 FROM alerts
                     WHERE destination = d.id AND kind = k.column1 AND delivery IS NULL)
         AND NOT EXISTS (SELECT 1 FROM deliveries WHERE destination = d.id AND kind = k.column1
                         AND created_unix_ms > $1 - {window} AND created_unix_ms < $1 + {window})"
    );
    (sql(text).bind(now_unix_ms))
        .bind(windows.webhook_ms)
        .bind(windows.mail_ms)
}

impl Pile {
    fn read(row: &Row) -> Result<Self> {
        Ok(Self {
            destination: row.get("id")?,
            site: row.get("site")?,
            channel: row
                .named("channel")?
                .ok_or(StoreError::Damaged("channel"))?,
            kind: row.named("kind")?.ok_or(StoreError::Damaged("kind"))?,
        })
    }

    /// Returns whether more may wait. However many repeats there are, they make one mail: `digest`.
    async fn pack_some(&self, tx: &mut Tx, digest: &str, now_unix_ms: u64) -> Result<bool> {
        let size = match (self.kind.is_grouped(), self.channel) {
            (false, _) => 1,
            (true, Channel::Webhook) => Parcel::MAX_ALERTS,
            (true, Channel::Mail) => {
                let taken = self.take(tx, digest, ALERTS_PER_TRANSACTION).await?;
                let has_more = taken == ALERTS_PER_TRANSACTION;
                let held_ms = if has_more { FILLING_MS } else { 0 };
                self.post(tx, digest, taken, now_unix_ms, held_ms).await?;
                return Ok(has_more);
            }
        };
        for _ in 0..DELIVERIES_PER_TRANSACTION {
            let id = new_id("msg", now_unix_ms)?;
            let taken = self.take(tx, &id, size).await?;
            if taken > 0 {
                self.post(tx, &id, taken, now_unix_ms, 0).await?;
            }
            if taken < size {
                return Ok(false);
            }
        }
        Ok(true)
    }

    async fn take(&self, tx: &mut Tx, delivery: &str, most: u64) -> Result<u64> {
        let text = "UPDATE alerts SET delivery = $1 WHERE (id, destination) IN
                    (SELECT id, destination FROM alerts
                     WHERE destination = $2 AND kind = $3 AND delivery IS NULL
                     ORDER BY id LIMIT $4)";
        let query = sql(text).bind(delivery).bind(&self.destination);
        query.bind(self.kind.name()).bind(most).run(tx).await
    }

    async fn post(
        &self,
        tx: &mut Tx,
        id: &str,
        alerts: u64,
        now_unix_ms: u64,
        held_ms: u64,
    ) -> Result<()> {
        let text = "INSERT INTO deliveries (id, destination, site, kind, alerts, created_unix_ms,
                                            status, attempts, due_unix_ms)
                    VALUES ($1, $2, $3, $4, $5, $6, 'pending', 0, $7)
                    ON CONFLICT (id) DO UPDATE
                    SET alerts = deliveries.alerts + $5, due_unix_ms = $7";
        (sql(text).bind(id).bind(&self.destination).bind(self.site))
            .bind(self.kind.name())
            .bind(alerts)
            .bind(now_unix_ms)
            .bind(now_unix_ms.saturating_add(held_ms))
            .run(tx)
            .await
            .map(drop)
    }
}
