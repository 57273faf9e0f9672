//! The `tabs` table: whose each browser tab is.

use kinesic_engine::tab::{TabChange, TabTie};
use kinesic_wire::SiteId;
use kinesic_wire::record::TabId;

use super::{Write, accounts};
use crate::sql::{Query, ROWS_PER_DELETE, Tx, sql};
use crate::{Result, Store, Vault};

impl Store {
    pub async fn change_tab(&self, site: SiteId, tab: TabId, to: &TabChange) -> Result<()> {
        let query = change(&self.vault, site, tab, to)?;
        query.run(&self.db).await.map(drop)
    }

    pub async fn tab_tie(
        &self,
        site: SiteId,
        tab: TabId,
        now_unix_ms: u64,
    ) -> Result<Option<TabTie>> {
        let text = "SELECT account_hash, sealed_account, expires_unix_ms FROM tabs
                    WHERE site = $1 AND tab = $2 AND expires_unix_ms > $3";
        let query = sql(text).bind(site).bind(tab.0).bind(now_unix_ms);
        let Some(row) = query.optional(&self.db).await? else {
            return Ok(None);
        };
        let sealed: Vec<u8> = row.get("sealed_account")?;
        Ok(Some(TabTie {
            account: accounts::open_name(&self.vault, row.get("account_hash")?, &sealed)?,
            expires_unix_ms: row.get("expires_unix_ms")?,
        }))
    }

    pub async fn forget_tabs(&self, expired_unix_ms: u64) -> Result<()> {
        let text = "DELETE FROM tabs WHERE (site, tab) IN
                    (SELECT site, tab FROM tabs WHERE expires_unix_ms < $1 LIMIT $2)";
        let delete = sql(text).bind(expired_unix_ms).bind(ROWS_PER_DELETE);
        delete.run_until_done(&self.db).await
    }
}

pub async fn follow(tx: &mut Tx, vault: &Vault, stored: &[&Write]) -> Result<()> {
    for write in stored {
        if let Some((tab, to)) = &write.effects.tab {
            (change(vault, write.assessment.site, *tab, to)?.run(&mut *tx)).await?;
        }
    }
    Ok(())
}

/// A tie replaces any that the tab had.
fn change(vault: &Vault, site: SiteId, tab: TabId, to: &TabChange) -> Result<Query> {
    let of_tab = |text| sql(text).bind(site).bind(tab.0);
    let TabChange::Tie(tie) = to else {
        return Ok(of_tab("DELETE FROM tabs WHERE site = $1 AND tab = $2"));
    };
    let text = "INSERT INTO tabs (site, tab, account_hash, sealed_account, expires_unix_ms)
                VALUES ($1, $2, $3, $4, $5) ON CONFLICT (site, tab) DO UPDATE
                SET account_hash = $3, sealed_account = $4, expires_unix_ms = $5";
    let key = accounts::key(vault, site, &tie.account);
    let sealed = accounts::seal_name(vault, key, &tie.account)?;
    Ok(of_tab(text)
        .bind(key)
        .bind(sealed)
        .bind(tie.expires_unix_ms))
}
