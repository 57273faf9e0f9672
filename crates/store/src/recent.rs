//! Each site's memory of recent visits, by which near copies and campaigns are recognised.
//!
//! Replicas apply every change in the order of one feed, and so reach the same campaigns. The
//! database holds what a memory is rebuilt from: visits are stored with their assessments, and
//! campaigns by [`RecentBehaviour::save`].

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use kinesic_detect::campaigns::{
    Arrival, CAMPAIGN_LIFE_MS, CampaignId, LookUp, Memory, Reference, Signature, Snapshot,
    VISIT_LIFE_MS,
};
use kinesic_detect::copies::VISITS_PER_SITE;
use kinesic_wire::SiteId;
use serde::{Deserialize, Serialize};
use tokio::sync::oneshot;

use crate::mutex::lock;
use crate::redis::Feed;
use crate::{Redis, Result, Store, vault};

/// A replica that starts reads the database, so the feed need only cover one that pauses.
const FEED_LENGTH: usize = VISITS_PER_SITE;

#[derive(Default)]
pub struct RecentBehaviour {
    sites: Mutex<HashMap<SiteId, Arc<Mutex<Memory>>>>,
    feed: Option<Feed>,
    /// Any call may be the one that reads another's change from the feed.
    waiting: Mutex<HashMap<[u8; 16], oneshot::Sender<LookUp>>>,
    unsaved: Mutex<BTreeSet<(SiteId, CampaignId)>>,
    /// Held while saving, so that an older snapshot cannot overwrite a newer.
    saving: tokio::sync::Mutex<()>,
    /// The last entry of the ledger that has been read for erasures.
    ledger_read: AtomicU64,
}

#[derive(Serialize, Deserialize)]
struct Message {
    /// Replicas of another format pass it over.
    format: u8,
    id: [u8; 16],
    site: SiteId,
    change: Change,
}

#[derive(Serialize, Deserialize)]
enum Change {
    Arrive(Arrival),
    Adopt(Signature, u64),
    Dismiss(CampaignId),
}

impl RecentBehaviour {
    /// With `redis`, the memories are shared with the other replicas from here on.
    pub async fn restore(store: &Store, redis: Option<Arc<Redis>>) -> Result<Self> {
        let recent = Self::following(redis);
        if let Some(feed) = &recent.feed {
            feed.skip_to_end().await;
        }
        (recent.ledger_read).store(store.ledger_end().await?, Ordering::Relaxed);
        for site in store.remembering_sites().await? {
            let visits = store.recent_visits(site, VISITS_PER_SITE as u32).await?;
            let campaigns = store.campaign_snapshots(site).await?;
            recent.with(site, |memory| {
                visits.iter().for_each(|it| memory.restore_visit(it));
                campaigns.iter().for_each(|it| memory.restore_campaign(it));
            });
        }
        Ok(recent)
    }

    pub(crate) fn following(redis: Option<Arc<Redis>>) -> Self {
        Self {
            feed: redis.map(|redis| Feed::new(redis, "sketches", FEED_LENGTH)),
            ..Self::default()
        }
    }

    /// Of several arrivals at once, at any replicas, each sees those that the feed has before it.
    pub async fn look_up(&self, site: SiteId, arrival: Arrival) -> LookUp {
        (self.submit(arrival.reference.0, site, Change::Arrive(arrival))).await
    }

    /// See [`Memory::adopt`].
    pub async fn adopt(&self, site: SiteId, it: Signature, now_unix_ms: u64) -> Vec<Reference> {
        let id = vault::random().unwrap_or_default();
        (self.submit(id, site, Change::Adopt(it, now_unix_ms)).await).earlier
    }

    /// See [`Memory::dismiss`].
    pub async fn dismiss(&self, site: SiteId, campaign: CampaignId) {
        let id = vault::random().unwrap_or_default();
        self.submit(id, site, Change::Dismiss(campaign)).await;
    }

    pub fn snapshot(&self, site: SiteId, campaign: CampaignId) -> Option<Snapshot> {
        self.with(site, |memory| memory.snapshot(campaign))
    }

    /// Learns what other replicas have seen, so that the next call has little to read.
    pub async fn catch_up(&self) {
        if let Some(feed) = &self.feed {
            feed.catch_up(|it| self.apply(&it)).await;
        }
    }

    /// Stores the campaigns that this replica's calls have changed.
    pub async fn save(&self, store: &Store) -> Result<()> {
        let _saving = self.saving.lock().await;
        let unsaved = lock(&self.unsaved).clone();
        for key @ (site, id) in unsaved {
            lock(&self.unsaved).remove(&key);
            let snapshot = self.snapshot(site, id);
            let saved = store.save_campaign(site, id, snapshot.as_ref()).await;
            saved.inspect_err(|_| lock(&self.unsaved).extend([key]))?;
        }
        Ok(())
    }

    /// Forgets the visits whose assessments have been erased, by this process or any other.
    pub async fn follow_erasures(&self, store: &Store) -> Result<()> {
        let (read, end) = (
            self.ledger_read.load(Ordering::Relaxed),
            store.ledger_end().await?,
        );
        let mut by_site = BTreeMap::<_, BTreeSet<_>>::new();
        for (site, reference) in store.erased_between(read, end).await? {
            by_site.entry(site).or_default().insert(reference);
        }
        for (site, references) in by_site {
            self.with(site, |memory| memory.erase(&references));
        }
        self.ledger_read.store(end, Ordering::Relaxed);
        Ok(())
    }

    /// Removes what has expired, here and from the database. Visits last no longer than `keep_ms`.
    pub async fn expire(&self, store: &Store, now_unix_ms: u64, keep_ms: u64) -> Result<()> {
        let before_unix_ms = now_unix_ms.saturating_sub(keep_ms.min(VISIT_LIFE_MS));
        let sites = Vec::from_iter(lock(&self.sites).keys().copied());
        for site in sites {
            self.with(site, |memory| {
                memory.drop_visits_before(before_unix_ms);
                if memory.expire(now_unix_ms) {
                    *memory = Memory::default();
                }
            });
            store.forget_surplus_visits(site, VISITS_PER_SITE).await?;
        }
        lock(&self.waiting).retain(|_, caller| !caller.is_closed());
        store.forget_recent_visits(before_unix_ms).await?;
        (store.forget_campaigns(now_unix_ms.saturating_sub(CAMPAIGN_LIFE_MS))).await
    }

    /// While Redis is away, each replica goes on by itself.
    async fn submit(&self, id: [u8; 16], site: SiteId, change: Change) -> LookUp {
        let message = Message {
            format: Signature::FORMAT,
            id,
            site,
            change,
        };
        let (caller, answer) = oneshot::channel();
        lock(&self.waiting).insert(id, caller);
        if let Some(feed) = &self.feed {
            feed.append(&message, |it| self.apply(&it)).await;
        }
        if lock(&self.waiting).contains_key(&id) {
            self.apply(&message);
        }
        answer.await.unwrap_or_default()
    }

    fn apply(&self, message: &Message) {
        if message.format != Signature::FORMAT {
            return;
        }
        let caller = lock(&self.waiting).remove(&message.id);
        let (found, changed) = self.with(message.site, |memory| message.change.apply(memory));
        if let Some(caller) = caller {
            lock(&self.unsaved).extend(changed.into_iter().map(|id| (message.site, id)));
            // The call may have been given up.
            let _ = caller.send(found);
        }
    }

    fn with<T>(&self, site: SiteId, work: impl FnOnce(&mut Memory) -> T) -> T {
        let memory = lock(&self.sites).entry(site).or_default().clone();
        work(&mut lock(&memory))
    }
}

impl Change {
    /// Also returns the campaigns that it changed or pushed out.
    fn apply(&self, memory: &mut Memory) -> (LookUp, Vec<CampaignId>) {
        let mut changed = Vec::from_iter(memory.campaigns());
        let mut found = LookUp::default();
        let touched = match self {
            Self::Arrive(arrival) => {
                found = memory.look_up(arrival);
                found.campaign.map(|campaign| campaign.id)
            }
            Self::Adopt(signature, now_unix_ms) => {
                found.earlier = memory.adopt(signature, *now_unix_ms);
                Some(signature.id)
            }
            Self::Dismiss(id) => {
                memory.dismiss(*id);
                Some(*id)
            }
        };
        changed.retain(|id| memory.campaigns().all(|kept| kept != *id));
        changed.extend(touched);
        (found, changed)
    }
}
