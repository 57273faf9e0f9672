//! The work on campaigns between requests: following what operators and other sites have decided,
//! and looking at the accounts of members that were found after their verdicts.

use std::sync::Arc;
use std::time::Duration;

use kinesic_detect::campaigns::CAMPAIGN_LIFE_MS;
use kinesic_engine::campaign::{self, Sharing, Source, Status};
use kinesic_store::{Result, Store};

use crate::assess::Memories;
use crate::clock;
use crate::policies::Policies;

const LOOK_EVERY: Duration = Duration::from_secs(1);
const MEMBERS_AT_ONCE: u32 = 500;

pub struct Campaigns {
    pub store: Arc<Store>,
    pub memories: Arc<Memories>,
    pub policies: Policies,
}

impl Campaigns {
    /// Each step may be cut off or repeated, and any number of replicas may take it.
    pub async fn keep_current(self) {
        let mut failing = false;
        loop {
            tokio::time::sleep(LOOK_EVERY).await;
            let steps = [
                self.share().await,
                self.follow_news().await,
                self.settle_members().await,
            ];
            let cause = steps.into_iter().find_map(Result::err);
            if let (Some(cause), false) = (&cause, failing) {
                tracing::error!(%cause, "cannot bring campaigns up to date");
            }
            failing = cause.is_some();
        }
    }

    async fn share(&self) -> Result<()> {
        let (store, sites) = (&self.store, self.policies.sharing_campaigns());
        if sites.len() < 2 {
            return Ok(());
        }
        let now = clock::now_unix_ms();
        let cases = store.campaigns_active_since(now.saturating_sub(CAMPAIGN_LIFE_MS));
        let cases = cases.await?;
        for step in campaign::sharing(&sites, &cases) {
            match step {
                Sharing::Offer(case, site) => {
                    if let Some(known) = self.memories.recent.snapshot(case.site, case.id) {
                        let source = (Source::Shared, case.size);
                        (store.offer_campaign(site, &known.signature, source, now)).await?;
                    }
                }
                Sharing::Withdraw(case) => {
                    let (status, settings) = (Status::Dismissed, self.policies.accounts(case.site));
                    (store.decide_campaign(case.site, case.id, status, &settings, now)).await?;
                }
            }
        }
        Ok(())
    }

    async fn follow_news(&self) -> Result<()> {
        let (recent, now) = (&self.memories.recent, clock::now_unix_ms());
        for news in self.store.campaign_news().await? {
            let mut members = Vec::new();
            match news.signature.clone() {
                Some(signature) => members = recent.adopt(news.site, signature, now).await,
                None => recent.dismiss(news.site, news.id).await,
            }
            recent.save(&self.store).await?;
            if !self.policies.in_force(news.site).policy.campaigns().enabled {
                members.clear();
            }
            let members = Vec::from_iter(members.into_iter().map(campaign::assessment_id));
            (self.store.settle_campaign_news(&news, &members, now)).await?;
        }
        Ok(())
    }

    async fn settle_members(&self) -> Result<()> {
        let now = clock::now_unix_ms();
        for (site, id) in self.store.waiting_members(now, MEMBERS_AT_ONCE).await? {
            let settings = self.policies.accounts(site);
            self.store.settle_member(site, &id, &settings, now).await?;
        }
        Ok(())
    }
}
