//! Reading the `accounts` table. `account_updates` writes it.

use kinesic_detect::account::{ActivitySummary, Settings, State, judge};
use kinesic_wire::SiteId;

use super::account_history;
use crate::sql::{Row, sql};
use crate::{
    Account, AccountFilter, AccountKey, AccountSummary, Bookmark, Personal, Result, Store,
    StoreError, Vault,
};

impl Store {
    /// As of every event that has been stored, and under these settings.
    pub async fn account(
        &self,
        site: SiteId,
        id: &str,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<Option<Account>> {
        let key = key(self.vault(), site, id);
        let Some(trail) = self
            .current_summary(site, key, settings, now_unix_ms)
            .await?
        else {
            return Ok(None);
        };
        Ok(Some(Account {
            id: id.into(),
            standing: judge(&trail, settings, now_unix_ms),
            history: self.account_history(key).await?,
            trail,
        }))
    }

    /// An account whose trail is damaged keeps its last state, so that its owner's visits are still
    /// assessed.
    pub async fn account_state(
        &self,
        site: SiteId,
        id: &str,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<Option<State>> {
        let key = key(self.vault(), site, id);
        match self.current_summary(site, key, settings, now_unix_ms).await {
            Err(StoreError::Damaged(_)) => {
                let query = sql("SELECT state FROM accounts WHERE account_hash = $1").bind(key);
                Ok((query.optional(&self.db).await?).and_then(|row| state(&row).ok()))
            }
            trail => Ok(trail?.map(|trail| judge(&trail, settings, now_unix_ms).state)),
        }
    }

    /// Those whose state changed last come first.
    pub async fn accounts(
        &self,
        site: SiteId,
        filter: AccountFilter<'_>,
        limit: u32,
    ) -> Result<Vec<AccountSummary>> {
        let condition = |wanted: bool, column, parameter| match wanted {
            true => format!("{column} = {parameter}"),
            false => format!("{parameter} IS NULL"),
        };
        let text = format!(
            "SELECT account_hash, name, state, humanness, reasons, events, changed_unix_ms
             FROM accounts WHERE site = $1 AND {} AND {}
             AND (changed_unix_ms, account_hash) < ($4, $5)
             ORDER BY changed_unix_ms DESC, account_hash DESC LIMIT $6",
            condition(filter.id.is_some(), "account_hash", "$2"),
            condition(filter.state.is_some(), "state", "$3"),
        );
        let rows = sql(text)
            .bind(site)
            .bind(filter.id.map(|id| key(self.vault(), site, id)))
            .bind(filter.state.map(State::name))
            .bind(filter.after.map_or(u64::MAX, |it| it.unix_ms))
            .bind(filter.after.map(|it| it.key).unwrap_or_default())
            .bind(limit)
            .all(&self.db)
            .await?;
        rows.iter().map(|row| summary(self.vault(), row)).collect()
    }

    /// A state that no account has is left out.
    pub async fn count_accounts(&self, site: SiteId) -> Result<Vec<(State, u64)>> {
        let text = "SELECT state, count(*) AS accounts FROM accounts WHERE site = $1
                    GROUP BY state ORDER BY state";
        let rows = sql(text).bind(site).all(&self.db).await?;
        let read = |row: &Row| Ok((state(row)?, row.get("accounts")?));
        rows.iter().map(read).collect()
    }

    /// Writes only if there is news, or if the settings or the time have changed the state.
    async fn current_summary(
        &self,
        site: SiteId,
        key: AccountKey,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<Option<ActivitySummary>> {
        // One statement, since every assessment that names an account asks. News is an empty row.
        let text = "SELECT state, trail FROM accounts WHERE account_hash = $1
                    UNION ALL SELECT NULL, NULL FROM account_news
                    WHERE account_hash = $1 AND steps IS NOT NULL LIMIT 2";
        let mut rows = sql(text).bind(key).all(&self.db).await?;
        let Some(row) = rows.pop() else {
            return Ok(None);
        };
        if rows.is_empty() && row.get::<Option<String>>("state")?.is_some() {
            let trail = trail(&row)?;
            if judge(&trail, settings, now_unix_ms).state == state(&row)? {
                return Ok(Some(trail));
            }
        }
        (self.update_accounts(site, &[key], settings, now_unix_ms)).await?;
        let query = sql("SELECT trail FROM accounts WHERE account_hash = $1").bind(key);
        (query.optional(&self.db).await?.as_ref().map(trail)).transpose()
    }
}

pub fn key(vault: &Vault, site: SiteId, id: &str) -> AccountKey {
    vault.hash(site, Personal::Account, id)
}

pub fn seal_name(vault: &Vault, key: AccountKey, id: &str) -> Result<Vec<u8>> {
    vault.seal(&place(key), id.as_bytes())
}

pub fn open_name(vault: &Vault, key: AccountKey, sealed: &[u8]) -> Result<String> {
    vault.open_text(&place(key), sealed)
}

pub fn state(row: &Row) -> Result<State> {
    row.named("state")?.ok_or(StoreError::Damaged("state"))
}

pub fn trail(row: &Row) -> Result<ActivitySummary> {
    ActivitySummary::decode(&row.get::<Vec<u8>>("trail")?)
        .map_err(|_| StoreError::Damaged("account"))
}

pub fn log_damage(site: SiteId, key: AccountKey, cause: &StoreError) {
    let account_hash = format!("{:032x}", u128::from_be_bytes(key));
    tracing::error!(%cause, site = site.0, account_hash, "cannot read all of an account");
}

fn place(key: AccountKey) -> String {
    format!("accounts.name {:032x}", u128::from_be_bytes(key))
}

fn summary(vault: &Vault, row: &Row) -> Result<AccountSummary> {
    let (key, unix_ms) = (row.get("account_hash")?, row.get("changed_unix_ms")?);
    Ok(AccountSummary {
        id: open_name(vault, key, &row.get::<Vec<u8>>("name")?)?,
        state: state(row)?,
        humanness: row.get("humanness")?,
        reasons: account_history::reasons(row)?,
        events: row.get("events")?,
        bookmark: Bookmark { unix_ms, key },
    })
}
