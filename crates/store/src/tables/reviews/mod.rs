//! The `review_cases` and `review_notes` tables. A case lasts as long as its assessment or account.

mod decide;
pub mod follow;
mod notes;

use kinesic_wire::SiteId;

use super::{account_updates, accounts, outcomes};
use crate::sql::{Query, Row, Tx, sql};
use crate::{CaseKind, Closing, Named, Result, ReviewCase, Store, StoreError, Vault};

/// A time and an id in a list, after which the next page starts.
pub type Place<'a> = (u64, &'a str);

impl Store {
    pub async fn review_case(&self, site: SiteId, id: &str) -> Result<Option<ReviewCase>> {
        Ok(self
            .cases(select("id = $2").bind(site).bind(id))
            .await?
            .pop())
    }

    /// Oldest first.
    pub async fn open_cases(
        &self,
        site: SiteId,
        kind: CaseKind,
        after: Option<Place<'_>>,
        limit: usize,
    ) -> Result<Vec<ReviewCase>> {
        let (time, id) = after.unwrap_or_default();
        let query = select(
            "closed_unix_ms IS NULL AND (opened_unix_ms, id) > ($2, $3) AND kind = $4
             ORDER BY opened_unix_ms, id LIMIT $5",
        );
        self.cases(
            query
                .bind(site)
                .bind(time)
                .bind(id)
                .bind(kind.name())
                .bind(limit),
        )
        .await
    }

    /// The last to be closed first.
    pub async fn closed_cases(
        &self,
        site: SiteId,
        after: Option<Place<'_>>,
        limit: usize,
    ) -> Result<Vec<ReviewCase>> {
        let (time, id) = after.unwrap_or((u64::MAX, ""));
        let query = select(
            "closed_unix_ms IS NOT NULL AND (closed_unix_ms, id) < ($2, $3)
             ORDER BY closed_unix_ms DESC, id DESC LIMIT $4",
        );
        self.cases(query.bind(site).bind(time).bind(id).bind(limit))
            .await
    }

    /// Stops at `most`, so that a long queue costs no more than a short one.
    pub async fn count_open_cases(
        &self,
        site: SiteId,
        kind: CaseKind,
        most: usize,
    ) -> Result<usize> {
        let text = "SELECT count(*) AS cases FROM (SELECT 1 FROM review_cases
                    WHERE site = $1 AND kind = $2 AND closed_unix_ms IS NULL
                    ORDER BY opened_unix_ms LIMIT $3) AS found";
        let query = sql(text).bind(site).bind(kind.name()).bind(most);
        query.one(&self.db).await?.get("cases")
    }

    /// The account's own cases, not its assessments'. Oldest first.
    pub async fn account_cases(&self, site: SiteId, account: &str) -> Result<Vec<ReviewCase>> {
        let query = select("account_hash = $2 ORDER BY opened_unix_ms").bind(site);
        self.cases(query.bind(accounts::key(&self.vault, site, account)))
            .await
    }

    async fn cases(&self, query: Query) -> Result<Vec<ReviewCase>> {
        let rows = query.all(&self.db).await?;
        rows.iter().map(|row| read(&self.vault, row)).collect()
    }
}

/// Keeps out whatever else closes or deletes one of the site's cases.
async fn lock(tx: &mut Tx, site: SiteId) -> Result<()> {
    tx.lock(outcomes::LOCK).await?;
    account_updates::lock(tx, site).await
}

fn select(rest: &'static str) -> Query {
    sql(format!(
        "SELECT *, (SELECT name FROM accounts WHERE account_hash = review_cases.account_hash) AS name
         FROM review_cases WHERE site = $1 AND {rest}"
    ))
}

/// Closes those of the site's open cases that meet `condition`, whose parameters start at `$6`.
fn close(site: SiteId, closing: Closing, condition: &str) -> Query {
    set_closing(site, closing, &format!("status = 'open' AND {condition}"))
}

/// The same, for closed cases too.
fn set_closing(site: SiteId, closing: Closing, condition: &str) -> Query {
    let query = sql(format!(
        "UPDATE review_cases SET status = $2, closed_by = $3, operator = $4, closed_unix_ms = $5
         WHERE site = $1 AND {condition}"
    ));
    (query
        .bind(site)
        .bind(closing.status.name())
        .bind(closing.by.name()))
    .bind(closing.operator)
    .bind(closing.time_unix_ms)
}

fn read(vault: &Vault, row: &Row) -> Result<ReviewCase> {
    let damaged = || StoreError::Damaged("review case");
    let closing = |time_unix_ms| {
        Ok::<_, StoreError>(Closing {
            status: row.named("status")?.ok_or_else(damaged)?,
            by: row.named("closed_by")?.ok_or_else(damaged)?,
            operator: row.get("operator")?,
            time_unix_ms,
        })
    };
    let name = |sealed: Vec<u8>| accounts::open_name(vault, row.get("account_hash")?, &sealed);
    Ok(ReviewCase {
        site: row.get("site")?,
        id: row.get("id")?,
        kind: row.named("kind")?.ok_or_else(damaged)?,
        account: row.get::<Option<_>>("name")?.map(name).transpose()?,
        opened_unix_ms: row.get("opened_unix_ms")?,
        closing: row
            .get::<Option<_>>("closed_unix_ms")?
            .map(closing)
            .transpose()?,
    })
}
