//! The `tabs` table: whose each browser tab is.

use kinesic_wire::SiteId;
use kinesic_wire::record::TabId;

use super::accounts;
use crate::sql::{ROWS_PER_DELETE, sql};
use crate::{Result, Store};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TabTie {
    pub account: String,
    pub expires_unix_ms: u64,
}

impl Store {
    /// Replaces any tie that the tab had.
    pub async fn tie_tab(&self, site: SiteId, tab: TabId, tie: &TabTie) -> Result<()> {
        let text = "INSERT INTO tabs (site, tab, account_hash, sealed_account, expires_unix_ms)
                    VALUES ($1, $2, $3, $4, $5) ON CONFLICT (site, tab) DO UPDATE
                    SET account_hash = $3, sealed_account = $4, expires_unix_ms = $5";
        let key = accounts::key(&self.vault, site, &tie.account);
        let sealed = accounts::seal_name(&self.vault, key, &tie.account)?;
        let query = sql(text).bind(site).bind(tab.0).bind(key).bind(sealed);
        query.bind(tie.expires_unix_ms).run(&self.db).await?;
        Ok(())
    }

    pub async fn untie_tab(&self, site: SiteId, tab: TabId) -> Result<()> {
        let query = sql("DELETE FROM tabs WHERE site = $1 AND tab = $2");
        query.bind(site).bind(tab.0).run(&self.db).await?;
        Ok(())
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
