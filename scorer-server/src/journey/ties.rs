//! Whose tab it is. Only the site's backend can say, by a claim or by an assessment.

use kinesic_detect::Decision;
use kinesic_store::{Result, Store, TabTie};
use kinesic_wire::record::TabId;
use kinesic_wire::{Record, SiteId};

const HOUR_MS: u64 = 3_600_000;
/// From when the backend last vouched for it.
pub const LIFE_MS: u64 = 12 * HOUR_MS;

pub struct Tab<'a> {
    pub store: &'a Store,
    pub site: SiteId,
    pub id: TabId,
    pub now_unix_ms: u64,
}

impl<'a> Tab<'a> {
    /// The tab that a token was made in, where the site follows tabs.
    pub fn of(
        store: &'a Store,
        site: SiteId,
        records: &[Record],
        now_unix_ms: u64,
    ) -> Option<Self> {
        records.iter().rev().find_map(|record| match record {
            Record::Tab(id) => Some(Self {
                store,
                site,
                id: *id,
                now_unix_ms,
            }),
            _ => None,
        })
    }

    pub async fn account(&self) -> Result<Option<String>> {
        Ok(self.current().await?.map(|tie| tie.account))
    }

    /// A site may vouch on every page, so a tie that stands is written again only once an hour.
    pub async fn tie(&self, account: &str) -> Result<()> {
        let tie = TabTie {
            account: account.into(),
            expires_unix_ms: self.now_unix_ms + LIFE_MS,
        };
        let stands = |old: TabTie| {
            old.account == account && old.expires_unix_ms + HOUR_MS > tie.expires_unix_ms
        };
        if self.current().await?.is_some_and(stands) {
            return Ok(());
        }
        self.store.tie_tab(self.site, self.id, &tie).await
    }

    /// Writes only if there was a tie, because anyone can ask.
    pub async fn untie(&self) -> Result<()> {
        match self.current().await? {
            Some(_) => self.store.untie_tab(self.site, self.id).await,
            None => Ok(()),
        }
    }

    /// Whoever was stopped at another account's login may not be this tab's owner either.
    pub async fn note_assessment(&self, account: &str, decision: Decision) -> Result<()> {
        if decision < Decision::Challenge {
            self.tie(account).await
        } else if self.account().await?.is_some_and(|tied| tied != account) {
            self.untie().await
        } else {
            Ok(())
        }
    }

    async fn current(&self) -> Result<Option<TabTie>> {
        (self.store.tab_tie(self.site, self.id, self.now_unix_ms)).await
    }
}
