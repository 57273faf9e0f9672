//! The `alerts` table: the outbox's way in.

use std::collections::BTreeMap;

use kinesic_wire::SiteId;

use crate::alert::new_id;
use crate::sql::{Tx, Value, insert_rows, sql};
use crate::{Alert, Named, Personal, Result, Store, StoreError, Vault};

impl Store {
    /// For an alert whose cause is not itself stored.
    pub async fn raise_alert(&self, alert: &Alert) -> Result<()> {
        let mut tx = self.db.begin().await?;
        queue(&mut tx, &self.vault, &[alert]).await?;
        tx.commit().await
    }
}

/// Adds each alert for every destination that wants it. It takes no lock, so two replicas that
/// notice a surge in the same instant may both report it.
pub async fn queue(tx: &mut Tx, vault: &Vault, alerts: &[&Alert]) -> Result<()> {
    let mut by_site = BTreeMap::<_, Vec<_>>::new();
    for &alert in alerts {
        by_site.entry(alert.site.0).or_default().push(alert);
    }
    let mut rows = Vec::new();
    for (site, alerts) in by_site {
        let mut listeners = Listener::of(tx, SiteId(site)).await?;
        for alert in alerts {
            let mut id = None;
            for listener in &mut listeners {
                if listener.wants(alert) && listener.is_news(tx, alert).await? {
                    let id = id.get_or_insert(new_id("alert", alert.time_unix_ms)?);
                    rows.push(row(vault, id, &listener.id, alert, None)?);
                }
            }
        }
    }
    insert(tx, rows).await
}

struct Listener {
    id: String,
    kinds: String,
    least_level: u8,
    /// The conditions already looked up in this transaction.
    told: Vec<String>,
}

impl Listener {
    async fn of(tx: &mut Tx, site: SiteId) -> Result<Vec<Self>> {
        let text = "SELECT id, kinds, least_level FROM destinations
                    WHERE site = $1 AND gone_unix_ms IS NULL";
        let rows = sql(text).bind(site).all(tx).await?;
        let listeners = rows.iter().map(|row| {
            Ok(Self {
                id: row.get("id")?,
                kinds: row.get("kinds")?,
                least_level: row.get("least_level")?,
                told: Vec::new(),
            })
        });
        listeners.collect()
    }

    fn wants(&self, alert: &Alert) -> bool {
        let kind = alert.cause.kind().name();
        self.kinds.split(' ').any(|wanted| wanted == kind)
            && alert.cause.level() as u8 >= self.least_level
    }

    async fn is_news(&mut self, tx: &mut Tx, alert: &Alert) -> Result<bool> {
        let Some((condition, quiet_ms)) = alert.cause.condition() else {
            return Ok(true);
        };
        if self.told.contains(&condition) {
            return Ok(false);
        }
        let text = "SELECT id FROM alerts WHERE destination = $1 AND condition = $2
                    AND time_unix_ms > $3 AND time_unix_ms < $4 LIMIT 1";
        let told = (sql(text).bind(&self.id).bind(&condition))
            .bind(alert.time_unix_ms.saturating_sub(quiet_ms))
            .bind(alert.time_unix_ms.saturating_add(quiet_ms));
        self.told.push(condition);
        Ok(told.optional(tx).await?.is_none())
    }
}

pub(super) fn row(
    vault: &Vault,
    id: &str,
    destination: &str,
    alert: &Alert,
    delivery: Option<&str>,
) -> Result<[Value; 9]> {
    let cause = &alert.cause;
    let Ok(serde_json::Value::Object(mut data)) = serde_json::to_value(cause) else {
        return Err(StoreError::Damaged("alert"));
    };
    data.insert("summary".into(), cause.summary().into());
    let data = serde_json::Value::from(data).to_string();
    let hash = |account| vault.hash(alert.site, Personal::Account, account);
    Ok([
        id.into(),
        destination.into(),
        alert.site.into(),
        cause.kind().name().into(),
        alert.time_unix_ms.into(),
        cause.account().map(hash).into(),
        cause.condition().map(|(name, _)| name).into(),
        vault.seal(&place(id), data.as_bytes())?.into(),
        delivery.into(),
    ])
}

pub(super) fn place(id: &str) -> String {
    format!("alerts.data {id}")
}

pub(super) async fn insert(tx: &mut Tx, rows: Vec<[Value; 9]>) -> Result<()> {
    let before = "INSERT INTO alerts
                  (id, destination, site, kind, time_unix_ms, account, condition, data, delivery)";
    insert_rows(tx, before, rows, "").await.map(drop)
}
