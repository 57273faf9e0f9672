//! The `account_news` table: what has been stored for an account, and not yet judged.

use std::collections::BTreeMap;

use kinesic_detect::account::Step;
use kinesic_wire::SiteId;

use super::accounts;
use crate::sql::{Row, Tx, Value, insert_rows, sql};
use crate::{AccountKey, Result, Store, StoreError, Vault};

const INSERT: &str = "INSERT INTO account_news (account_hash, site, name, due_unix_ms, steps)";
/// How long news that cannot be taken in waits, for a repair or for a newer Kinesic.
const PUT_OFF_MS: u64 = 3_600_000;

pub struct News {
    pub account: AccountKey,
    pub sealed_name: Vec<u8>,
    pub steps: Vec<Step>,
}

impl Store {
    /// Accounts that have waited since before this time for [`Store::update_accounts`].
    pub async fn waiting_accounts(
        &self,
        before_unix_ms: u64,
        limit: u32,
    ) -> Result<Vec<(SiteId, AccountKey)>> {
        let text = "SELECT site, account_hash FROM account_news WHERE due_unix_ms < $1
                    ORDER BY due_unix_ms LIMIT $2";
        let query = sql(text).bind(before_unix_ms).bind(limit);
        let read = |row: &Row| Ok((row.get("site")?, row.get("account_hash")?));
        query.all(&self.db).await?.iter().map(read).collect()
    }
}

/// `news` has each account's id and steps.
pub async fn add(
    tx: &mut Tx,
    vault: &Vault,
    site: SiteId,
    news: &BTreeMap<AccountKey, (&str, Vec<Step>)>,
    now_unix_ms: u64,
) -> Result<()> {
    let mut rows = Vec::with_capacity(news.len());
    for (&account, (id, steps)) in news {
        let name = accounts::seal_name(vault, account, id)?;
        let steps = Some(Step::encode_all(steps));
        rows.push(values(site, account, name, now_unix_ms, steps));
    }
    insert_rows(tx, INSERT, rows, "").await.map(drop)
}

/// Takes each account with its sealed id, and the time at which to judge it again.
pub async fn remind(
    tx: &mut Tx,
    site: SiteId,
    reminders: Vec<(AccountKey, Vec<u8>, u64)>,
) -> Result<()> {
    let row = |(account, name, due_unix_ms)| values(site, account, name, due_unix_ms, None);
    (insert_rows(tx, INSERT, reminders.into_iter().map(row).collect(), "").await).map(drop)
}

/// Those of `accounts` that have more than a reminder.
pub async fn with_steps(tx: &mut Tx, accounts: &[AccountKey]) -> Result<Vec<AccountKey>> {
    let select = "SELECT DISTINCT account_hash FROM account_news
                  WHERE steps IS NOT NULL AND account_hash IN (";
    let listed = accounts.iter().map(|key| [Value::from(*key)]).collect();
    let rows = insert_rows(tx, select, listed, ")").await?;
    rows.iter().map(|row| row.get("account_hash")).collect()
}

/// News that cannot be read is kept, and put off.
pub async fn take(
    tx: &mut Tx,
    site: SiteId,
    accounts: Vec<[Value; 1]>,
    now_unix_ms: u64,
) -> Result<Vec<News>> {
    let delete = "DELETE FROM account_news WHERE account_hash IN (";
    let returning = ") RETURNING account_hash, name, steps";
    let (mut news, mut unread) = (Vec::new(), Vec::new());
    for row in insert_rows(tx, delete, accounts, returning).await? {
        let (account, sealed_name) = (row.get("account_hash")?, row.get("name")?);
        let bytes: Option<Vec<u8>> = row.get("steps")?;
        match bytes.as_deref().map(Step::decode_all).transpose() {
            Ok(steps) => news.push(News {
                account,
                sealed_name,
                steps: steps.unwrap_or_default(),
            }),
            Err(_) => {
                accounts::log_damage(site, account, &StoreError::Damaged("news"));
                let due_unix_ms = now_unix_ms.saturating_add(PUT_OFF_MS);
                unread.push(values(site, account, sealed_name, due_unix_ms, bytes));
            }
        }
    }
    insert_rows(tx, INSERT, unread, "").await?;
    Ok(news)
}

/// Moves what is due out of the way of other accounts' news.
pub async fn put_off(tx: &mut Tx, account: AccountKey, now_unix_ms: u64) -> Result<()> {
    let text =
        "UPDATE account_news SET due_unix_ms = $1 WHERE account_hash = $2 AND due_unix_ms <= $3";
    let query = sql(text).bind(now_unix_ms.saturating_add(PUT_OFF_MS));
    query
        .bind(account)
        .bind(now_unix_ms)
        .run(tx)
        .await
        .map(drop)
}

fn values(
    site: SiteId,
    account: AccountKey,
    sealed_name: Vec<u8>,
    due_unix_ms: u64,
    steps: Option<Vec<u8>>,
) -> [Value; 5] {
    [
        account.into(),
        site.into(),
        sealed_name.into(),
        due_unix_ms.into(),
        steps.into(),
    ]
}
