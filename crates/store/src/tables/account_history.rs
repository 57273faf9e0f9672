//! The `account_history` table.

use kinesic_wire::SiteId;

use crate::sql::{Row, Tx, insert_rows, sql};
use crate::{AccountKey, Named, Result, StateChange, Store, StoreError};

/// How many changes are kept for one account.
const SLOTS: u64 = 100;

impl Store {
    /// Newest first.
    pub(super) async fn account_history(&self, account: AccountKey) -> Result<Vec<StateChange>> {
        let text = "SELECT * FROM account_history WHERE account_hash = $1 ORDER BY number DESC";
        let rows = sql(text).bind(account).all(&self.db).await?;
        rows.iter().map(read).collect()
    }
}

/// Takes each change with its account, and its number in that account's history.
pub async fn add(
    tx: &mut Tx,
    site: SiteId,
    changes: &[(AccountKey, u64, StateChange)],
) -> Result<()> {
    let row = |(account, number, change): &(AccountKey, u64, StateChange)| {
        [
            (*account).into(),
            (number % SLOTS).into(),
            site.into(),
            (*number).into(),
            change.time_unix_ms.into(),
            change.from.map(Named::name).into(),
            change.to.name().into(),
            change.reasons.join(" ").into(),
            change.by_operator.into(),
        ]
    };
    let insert = "INSERT INTO account_history (account_hash, slot, site, number, time_unix_ms,
                  from_state, to_state, reasons, by_operator)";
    let replace = "ON CONFLICT (account_hash, slot) DO UPDATE SET number = excluded.number,
                   time_unix_ms = excluded.time_unix_ms, from_state = excluded.from_state,
                   to_state = excluded.to_state, reasons = excluded.reasons,
                   by_operator = excluded.by_operator";
    (insert_rows(tx, insert, changes.iter().map(row).collect(), replace).await).map(drop)
}

pub fn reasons(row: &Row) -> Result<Vec<String>> {
    let codes: String = row.get("reasons")?;
    Ok(codes.split_whitespace().map(String::from).collect())
}

fn read(row: &Row) -> Result<StateChange> {
    Ok(StateChange {
        time_unix_ms: row.get("time_unix_ms")?,
        from: row.named("from_state")?,
        to: (row.named("to_state")?).ok_or(StoreError::Damaged("to_state"))?,
        reasons: reasons(row)?,
        by_operator: row.get("by_operator")?,
    })
}
