//! The `events` table.

use std::collections::BTreeMap;

use kinesic_detect::account::{Settings, Step};
use kinesic_wire::SiteId;

use super::{account_news, accounts};
use crate::sql::{Row, Value, insert_rows, sql};
use crate::{AccountKey, Bookmark, Event, Result, Store, StoreError, StoredEvents, Vault};

impl Store {
    /// Stores all that are new, or none. Of two with one id, the first counts. Their accounts have
    /// news until [`Store::update_accounts`] or a reading takes it in.
    pub async fn store_events(
        &self,
        site: SiteId,
        events: &[Event],
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<StoredEvents> {
        let vault = self.vault();
        // Sorted, so that two batches that overlap wait for each other in one direction only.
        let mut by_id = BTreeMap::new();
        for event in events {
            let id = vault.hash_named(site, "event", &event.body.id);
            let account = || accounts::key(vault, site, &event.account);
            (by_id.entry(id)).or_insert_with(|| (account(), event, event.step(settings)));
        }
        let row = |(id, (account, event, _)): (&[u8; 16], &(AccountKey, &Event, Step))| {
            values(vault, site, *id, *account, event, now_unix_ms)
        };
        let rows = by_id.iter().map(row).collect::<Result<_>>()?;
        let insert = "INSERT INTO events
                      (id_hash, site, account_hash, time_unix_ms, received_unix_ms, body, ip)";
        let only_new = "ON CONFLICT (id_hash) DO NOTHING RETURNING id_hash";

        let mut tx = self.db.begin().await?;
        let inserted = insert_rows(&mut tx, insert, rows, only_new).await?;
        let mut news: BTreeMap<_, (&str, Vec<_>)> = BTreeMap::new();
        for row in &inserted {
            if let Some((account, event, step)) = by_id.get(&row.get::<[u8; 16]>("id_hash")?) {
                let entry = news.entry(*account).or_insert((&event.account, Vec::new()));
                entry.1.push(*step);
            }
        }
        account_news::add(&mut tx, vault, site, &news, now_unix_ms).await?;
        tx.commit().await?;
        Ok(StoredEvents {
            accepted: inserted.len(),
            accounts: news.into_keys().collect(),
        })
    }

    /// Oldest first.
    pub async fn account_events(
        &self,
        site: SiteId,
        account: &str,
        after: Option<Bookmark>,
        limit: u32,
    ) -> Result<Vec<(Event, Bookmark)>> {
        let text = "SELECT * FROM events WHERE site = $1 AND account_hash = $2
                    AND (time_unix_ms, id_hash) > ($3, $4) ORDER BY time_unix_ms, id_hash LIMIT $5";
        let rows = sql(text)
            .bind(site)
            .bind(accounts::key(self.vault(), site, account))
            .bind(after.map_or(0, |it| it.unix_ms))
            .bind(after.map_or(Vec::new(), |it| it.key.into()))
            .bind(limit)
            .all(&self.db)
            .await?;
        let read = |row| read(self.vault(), row, account);
        rows.iter().map(read).collect()
    }

    /// Newest first.
    pub async fn latest_events(
        &self,
        site: SiteId,
        account: &str,
        limit: u32,
    ) -> Result<Vec<Event>> {
        let text = "SELECT * FROM events WHERE site = $1 AND account_hash = $2
                    ORDER BY time_unix_ms DESC, id_hash DESC LIMIT $3";
        let query = sql(text)
            .bind(site)
            .bind(accounts::key(self.vault(), site, account));
        let rows = query.bind(limit).all(&self.db).await?;
        rows.iter()
            .map(|row| Ok(read(self.vault(), row, account)?.0))
            .collect()
    }
}

fn values(
    vault: &Vault,
    site: SiteId,
    id: [u8; 16],
    account: AccountKey,
    event: &Event,
    now_unix_ms: u64,
) -> Result<[Value; 7]> {
    let body = serde_json::to_vec(&event.body).map_err(std::io::Error::other)?;
    let ip = (event.ip.as_ref()).map(|ip| vault.seal(&place("ip", id), ip.as_bytes()));
    Ok([
        id.into(),
        site.into(),
        account.into(),
        event.time_unix_ms.into(),
        now_unix_ms.into(),
        vault.seal(&place("body", id), &body)?.into(),
        ip.transpose()?.into(),
    ])
}

fn read(vault: &Vault, row: &Row, account: &str) -> Result<(Event, Bookmark)> {
    let (key, unix_ms) = (row.get("id_hash")?, row.get("time_unix_ms")?);
    let body = vault.open(&place("body", key), &row.get::<Vec<u8>>("body")?)?;
    let ip = (row.get::<Option<Vec<u8>>>("ip")?).map(|ip| vault.open_text(&place("ip", key), &ip));
    let event = Event {
        account: account.into(),
        time_unix_ms: unix_ms,
        ip: ip.transpose()?,
        body: serde_json::from_slice(&body).map_err(|_| StoreError::Damaged("event"))?,
    };
    Ok((event, Bookmark { unix_ms, key }))
}

fn place(column: &str, id: [u8; 16]) -> String {
    format!("events.{column} {:032x}", u128::from_be_bytes(id))
}
