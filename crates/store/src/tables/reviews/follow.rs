//! How cases follow verdicts, outcomes, accounts and time, with no reviewer.

use kinesic_engine::review::{self, AccountCase};
use kinesic_wire::SiteId;

use super::{close, read, select, set_closing};
use crate::sql::{ROWS_PER_DELETE, Row, Tx, Value, insert_rows};
use crate::tables::group_commit::Write;
use crate::tables::outcomes;
use crate::{
    AccountKey, CaseKind, CaseStatus, ClosedBy, Closing, Named, Outcome, Result, StateChange,
    Store, Vault, alert,
};

const INSERT: &str =
    "INSERT INTO review_cases (site, id, kind, account_hash, opened_unix_ms, status)";

impl Store {
    /// Closes the challenges that were opened before the time. No other kind lapses by age.
    pub async fn lapse_challenges(&self, before_unix_ms: u64, now_unix_ms: u64) -> Result<()> {
        let oldest = "id IN (SELECT id FROM review_cases WHERE site = $1 AND kind = 'challenged'
                      AND closed_unix_ms IS NULL AND opened_unix_ms < $6 ORDER BY opened_unix_ms LIMIT $7)";
        let closing = Closing::new(CaseStatus::Lapsed, ClosedBy::Age, now_unix_ms);
        for site in self.sites().await? {
            let lapse = close(site.id, closing, oldest)
                .bind(before_unix_ms)
                .bind(ROWS_PER_DELETE);
            let mut lapsed = u64::MAX;
            while lapsed >= u64::from(ROWS_PER_DELETE) {
                let mut tx = self.db.begin().await?;
                tx.lock(outcomes::LOCK).await?;
                lapsed = lapse.clone().run(&mut tx).await?;
                tx.commit().await?;
            }
        }
        Ok(())
    }
}

pub async fn verdicts(tx: &mut Tx, stored: &[&Write]) -> Result<()> {
    let case = |write: &&Write| {
        let it = &write.assessment;
        Some(row(
            it.site,
            it.id.clone(),
            write.effects.review?,
            None,
            it.time_unix_ms,
        ))
    };
    (insert_rows(tx, INSERT, stored.iter().filter_map(case).collect(), "").await).map(drop)
}

/// Under the lock on outcomes.
pub async fn outcome(
    tx: &mut Tx,
    vault: &Vault,
    site: SiteId,
    id: &str,
    report: Outcome,
) -> Result<()> {
    let row = select("id = $2")
        .bind(site)
        .bind(id)
        .optional(&mut *tx)
        .await?;
    let case = row.map(|row| read(vault, &row)).transpose()?;
    if let Some(closing) = case.and_then(|case| review::settle(&case, report)) {
        (set_closing(site, closing, "id = $6").bind(id).run(tx)).await?;
    }
    Ok(())
}

pub async fn accounts(
    tx: &mut Tx,
    site: SiteId,
    changes: &[(AccountKey, u64, StateChange)],
) -> Result<()> {
    let mut opened = Vec::new();
    for (account, _, change) in changes {
        match review::account_case(change) {
            Some(AccountCase::Open) => {
                let (kind, unix_ms) = (CaseKind::Account, change.time_unix_ms);
                let id = alert::new_id("case", unix_ms)?;
                opened.push(row(site, id, kind, Some(*account), unix_ms));
            }
            Some(AccountCase::Close(closing)) => {
                let of_account = "id IN (SELECT id FROM review_cases WHERE account_hash = $6)";
                (close(site, closing, of_account)
                    .bind(*account)
                    .run(&mut *tx))
                .await?;
            }
            None => {}
        }
    }
    insert_rows(tx, INSERT, opened, "").await.map(drop)
}

/// Those of the assessments that these rows name by `site` and `id`.
pub async fn remove(tx: &mut Tx, assessments: &[Row]) -> Result<()> {
    let key = |row: &Row| Ok([row.get("site")?, row.get("id")?]);
    let keys: Vec<[Value; 2]> = assessments.iter().map(key).collect::<Result<_>>()?;
    for delete in [
        "DELETE FROM review_notes WHERE (site, id) IN (SELECT column1, column2 FROM (",
        "DELETE FROM review_cases WHERE (site, id) IN (SELECT column1, column2 FROM (",
    ] {
        insert_rows(tx, delete, keys.clone(), ") AS gone)").await?;
    }
    Ok(())
}

pub async fn remove_of_accounts(tx: &mut Tx, accounts: &[[Value; 1]]) -> Result<()> {
    for delete in [
        "DELETE FROM review_notes WHERE account_hash IN (",
        "DELETE FROM review_cases WHERE account_hash IN (",
    ] {
        insert_rows(tx, delete, accounts.to_vec(), ")").await?;
    }
    Ok(())
}

fn row(
    site: SiteId,
    id: String,
    kind: CaseKind,
    account: Option<AccountKey>,
    time_unix_ms: u64,
) -> [Value; 6] {
    [
        site.into(),
        id.into(),
        kind.name().into(),
        account.into(),
        time_unix_ms.into(),
        "open".into(),
    ]
}
