//! A bounded cache of lookups. Visitors who ask the same share one lookup, and one that misses
//! its deadline runs on, so that the next visitor finds the answer.

use std::sync::Arc;
use std::time::Duration;

use moka::ops::compute::Op;
use moka::sync::Cache;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::{Instant, timeout, timeout_at};

use super::breaker::Breaker;

const MAX_ENTRIES: u64 = 50_000;
const MAX_RUNNING: usize = 128;
const KEEP_FAILURE: Duration = Duration::from_secs(30);
pub const GIVE_UP_AFTER: Duration = Duration::from_secs(10);

/// What a server said, and how long that holds.
pub struct Answer<T> {
    pub value: Option<T>,
    pub keep: Duration,
}

impl<T> Answer<T> {
    pub fn failed() -> Self {
        Self {
            value: None,
            keep: KEEP_FAILURE,
        }
    }
}

pub struct LookupCache<T> {
    slots: Cache<String, Slot<T>>,
    running: Arc<Semaphore>,
}

#[derive(Clone)]
struct Slot<T> {
    done: watch::Receiver<Option<Done<T>>>,
    /// That of the visitor who asked first: no one waits for an overdue lookup.
    deadline: Instant,
}

struct Done<T> {
    value: Option<T>,
    expires: Instant,
}

impl<T: Clone + Send + Sync + 'static> LookupCache<T> {
    pub fn new() -> Self {
        Self {
            slots: Cache::builder()
                .max_capacity(MAX_ENTRIES)
                // The default policy may turn a new key away, and with it a running lookup.
                .eviction_policy(moka::policy::EvictionPolicy::lru())
                .build(),
            running: Arc::new(Semaphore::new(MAX_RUNNING)),
        }
    }

    /// The value for `key`, if it is cached or `lookup` gives it by the deadline.
    pub async fn get<F>(
        &self,
        key: &str,
        deadline: Instant,
        breaker: &Arc<Breaker>,
        lookup: impl FnOnce() -> F,
    ) -> Option<T>
    where
        F: Future<Output = Answer<T>> + Send + 'static,
    {
        let mut slot = match self.slots.get(key).filter(Slot::is_live) {
            Some(slot) => slot,
            None => self.start(key, deadline, breaker, lookup)?,
        };
        let deadline = deadline.min(slot.deadline);
        if slot.done.borrow().is_none() && !breaker.is_open() && Instant::now() < deadline {
            timeout_at(deadline, slot.done.wait_for(Option::is_some))
                .await
                .ok()?
                .ok()?;
        }
        slot.done.borrow().as_ref()?.value.clone()
    }

    fn start<F>(
        &self,
        key: &str,
        deadline: Instant,
        breaker: &Arc<Breaker>,
        lookup: impl FnOnce() -> F,
    ) -> Option<Slot<T>>
    where
        F: Future<Output = Answer<T>> + Send + 'static,
    {
        let permit = Arc::clone(&self.running)
            .try_acquire_owned()
            .ok()
            .filter(|_| breaker.admit())?;
        let entry = self.slots.entry_by_ref(key).and_compute_with(|entry| {
            if entry.is_some_and(|entry| entry.value().is_live()) {
                return Op::Nop;
            }
            let (sender, done) = watch::channel(None);
            tokio::spawn(run(lookup(), deadline, Arc::clone(breaker), sender, permit));
            Op::Put(Slot { done, deadline })
        });
        Some(entry.into_entry()?.into_value())
    }
}

impl<T> Slot<T> {
    /// A lookup dies unanswered when the runtime that ran it stops.
    fn is_live(&self) -> bool {
        let running = self.done.has_changed().is_ok();
        let done = self.done.borrow();
        done.as_ref()
            .map_or(running, |done| Instant::now() < done.expires)
    }
}

async fn run<T>(
    lookup: impl Future<Output = Answer<T>>,
    deadline: Instant,
    breaker: Arc<Breaker>,
    sender: watch::Sender<Option<Done<T>>>,
    _permit: OwnedSemaphorePermit,
) {
    let mut lookup = std::pin::pin!(lookup);
    let answer = match timeout_at(deadline, &mut lookup).await {
        // A quick failure keeps no one waiting, so it too closes the breaker.
        Ok(answer) => {
            breaker.answered();
            answer
        }
        Err(_) => {
            breaker.missed();
            timeout(GIVE_UP_AFTER, lookup)
                .await
                .unwrap_or_else(|_| Answer::failed())
        }
    };
    sender.send_replace(Some(Done {
        value: answer.value,
        expires: Instant::now() + answer.keep,
    }));
}
