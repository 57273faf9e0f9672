//! The `spent_tokens` table.

use super::group_commit::Write;
use super::{proofs, sightings};
use crate::sql::{ROWS_PER_DELETE, Tx, insert_rows, sql};
use crate::{MAX_EARLIER_TOKENS, Result, Store, Vault, VisitKey};

impl Store {
    pub async fn is_token_spent(&self, visit: VisitKey, counter: u32) -> Result<bool> {
        let text = "SELECT 1 FROM spent_tokens WHERE site = $1 AND visit = $2 AND counter = $3";
        let query = sql(text).bind(visit.site).bind(visit.visit).bind(counter);
        Ok(query.optional(&self.db).await?.is_some())
    }

    /// The page times of the visit's latest spent tokens for `action`, oldest first, and at most
    /// [`MAX_EARLIER_TOKENS`] of them.
    pub async fn earlier_tokens_ms(&self, visit: VisitKey, action: &str) -> Result<Vec<u32>> {
        let text = "SELECT page_ms FROM spent_tokens WHERE site = $1 AND visit = $2 AND action = $3
                    ORDER BY counter DESC LIMIT $4";
        let query = sql(text).bind(visit.site).bind(visit.visit).bind(action);
        let rows = query.bind(MAX_EARLIER_TOKENS).all(&self.db).await?;
        let times = rows.iter().map(|row| row.get("page_ms"));
        let mut times = times.collect::<Result<Vec<u32>>>()?;
        times.sort_unstable();
        Ok(times)
    }

    /// How many of [`Store::earlier_tokens_ms`] were spent on this account.
    pub async fn earlier_tokens_of(
        &self,
        visit: VisitKey,
        action: &str,
        account: &str,
    ) -> Result<usize> {
        let text = "SELECT count(*) AS tokens FROM
                    (SELECT spender FROM spent_tokens WHERE site = $1 AND visit = $2 AND action = $3
                     ORDER BY counter DESC LIMIT $4) AS latest WHERE spender = $5";
        let query = sql(text).bind(visit.site).bind(visit.visit).bind(action);
        let query = (query.bind(MAX_EARLIER_TOKENS)).bind(spender(&self.vault, visit, account));
        query.one(&self.db).await?.get("tokens")
    }

    /// Forgets spent tokens and proofs whose tickets and puzzles expired before this time.
    pub async fn forget_spent_tokens(&self, before_unix_ms: u64) -> Result<()> {
        proofs::forget(&self.db, before_unix_ms).await?;
        let text = "DELETE FROM spent_tokens WHERE (site, visit, counter) IN
                    (SELECT site, visit, counter FROM spent_tokens
                     WHERE expires_unix_ms < $1 LIMIT $2)";
        let delete = sql(text).bind(before_unix_ms).bind(ROWS_PER_DELETE);
        delete.run_until_done(&self.db).await
    }
}

pub async fn spend(tx: &mut Tx, vault: &Vault, stored: &[&Write]) -> Result<()> {
    let into = "INSERT INTO spent_tokens
                (site, visit, counter, action, page_ms, expires_unix_ms, spender)";
    let spends =
        || (stored.iter()).filter_map(|it| Some((it.effects.spend.as_ref()?, &it.assessment)));
    let rows = spends().map(|(spend, assessment)| {
        let account = assessment.account.as_deref();
        [
            spend.visit.site.into(),
            spend.visit.visit.into(),
            spend.counter.into(),
            spend.action.as_str().into(),
            spend.page_ms.into(),
            spend.expires_unix_ms.into(),
            account.map(|id| spender(vault, spend.visit, id)).into(),
        ]
    });
    insert_rows(tx, into, rows.collect(), "").await?;
    proofs::spend(tx, stored).await?;
    let sightings = stored.iter().flat_map(|write| {
        let counted = write.effects.spend.iter().flat_map(|it| &it.sightings);
        counted.chain(&write.effects.abuse)
    });
    sightings::insert(tx, &Vec::from_iter(sightings)).await
}

/// It differs from visit to visit, so it does not link an account's visits.
fn spender(vault: &Vault, visit: VisitKey, account: &str) -> [u8; 16] {
    let text = format!("{:02x?} {account}", visit.visit.0);
    vault.hash_named(visit.site, "spender", &text)
}
