//! Removing an account's data: on request, and when it is old.

use kinesic_wire::SiteId;

use super::{account_updates, accounts};
use crate::sql::{ROWS_PER_DELETE, Row, Value, insert_rows, sql};
use crate::{Entry, Personal, Result, Store};

/// The tables with a few rows for each account, under `site` and `account_hash`.
const OF_AN_ACCOUNT: &[&str] = &[
    "tabs",
    "baselines",
    "unconfirmed_visits",
    "evidence",
    "events",
    "account_news",
    "account_history",
    "review_notes",
    "review_cases",
    "accounts",
];

impl Store {
    /// Deletes all that is kept of the account. False if there was nothing. The account's own row
    /// goes last, so an erasure that was cut short can be seen, and repeated.
    pub async fn erase_account(&self, site: SiteId, id: &str) -> Result<bool> {
        let key = accounts::key(&self.vault, site, id);
        let mut rows = (self.erase_assessments(site, (Personal::Account, id))).await?;
        let events = "DELETE FROM events WHERE id_hash IN
                      (SELECT id_hash FROM events WHERE site = $1 AND account_hash = $2 LIMIT $3)";
        let events = sql(events).bind(site).bind(key).bind(ROWS_PER_DELETE);
        events.run_until_done(&self.db).await?;

        let mut tx = self.db.begin().await?;
        account_updates::lock(&mut tx, site).await?;
        tx.lock(super::baselines::LOCK).await?;
        for table in OF_AN_ACCOUNT {
            let delete = format!("DELETE FROM {table} WHERE site = $1 AND account_hash = $2");
            rows += sql(delete).bind(site).bind(key).run(&mut tx).await?;
        }
        let alerts = sql("DELETE FROM alerts WHERE site = $1 AND account = $2");
        rows += alerts.bind(site).bind(key).run(&mut tx).await?;
        if rows > 0 {
            let entry = Entry::new("account_erased").site(site);
            self.ledger.append(&mut tx, entry).await?;
        }
        tx.commit().await?;
        // One that was stored while this ran would be left with no account to erase it by.
        rows += (self.erase_assessments(site, (Personal::Account, id))).await?;
        Ok(rows > 0)
    }

    /// Up to `limit` of those that have had no news since the time. Returns how many.
    pub(crate) async fn expire_accounts(&self, before_unix_ms: u64, limit: u32) -> Result<u64> {
        let text = "DELETE FROM accounts WHERE updated_unix_ms < $1 AND account_hash IN
                    (SELECT account_hash FROM accounts WHERE updated_unix_ms < $1 LIMIT $2)
                    RETURNING account_hash";
        let mut tx = self.db.begin().await?;
        let rows = (sql(text).bind(before_unix_ms).bind(limit).all(&mut tx)).await?;
        let key = |row: &Row| Ok([row.get::<Value>("account_hash")?]);
        let keys: Vec<_> = rows.iter().map(key).collect::<Result<_>>()?;
        super::reviews::follow::remove_of_accounts(&mut tx, &keys).await?;
        let history = "DELETE FROM account_history WHERE account_hash IN (";
        insert_rows(&mut tx, history, keys, ")").await?;
        tx.commit().await?;
        Ok(rows.len() as u64)
    }

    pub(crate) async fn expire_events(&self, before_unix_ms: u64, limit: u32) -> Result<u64> {
        let text = "DELETE FROM events WHERE id_hash IN
                    (SELECT id_hash FROM events WHERE received_unix_ms < $1 LIMIT $2)";
        (sql(text).bind(before_unix_ms).bind(limit).run(&self.db)).await
    }

    pub(crate) async fn expire_event_ips(&self, before_unix_ms: u64, limit: u32) -> Result<u64> {
        let text = "UPDATE events SET ip = NULL WHERE id_hash IN (SELECT id_hash FROM events
                    WHERE received_unix_ms < $1 AND ip IS NOT NULL LIMIT $2)";
        (sql(text).bind(before_unix_ms).bind(limit).run(&self.db)).await
    }
}
