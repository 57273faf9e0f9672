//! The one handle that a scorer keeps.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use crate::data::{DataFolder, LiveData};
use crate::online::{Lookups, Online, OnlineError};
use crate::{EmailFacts, IpFacts};

const RELOAD_EVERY: Duration = Duration::from_secs(1);
const REFRESH_EVERY: Duration = Duration::from_secs(3600);
const STALE_AFTER: Duration = Duration::from_secs(24 * 3600);

/// Answers questions about addresses. Clones share their data and caches.
///
/// The default has no IP data and makes no request.
#[derive(Clone, Default)]
pub struct Intel {
    data: Option<Arc<LiveData>>,
    lookups: Option<Arc<Lookups>>,
}

impl Intel {
    /// Reads the folder, blocking meanwhile. What is missing or damaged stays unknown.
    pub fn open(folder: DataFolder) -> Self {
        EmailFacts::preload();
        Self {
            data: Some(Arc::new(LiveData::open(folder))),
            lookups: None,
        }
    }

    /// Allows DNS and RDAP lookups, and lets [`Intel::keep_current`] download.
    pub fn online(mut self, online: &Online) -> Result<Self, OnlineError> {
        self.lookups = Some(Arc::new(Lookups::new(online)?));
        Ok(self)
    }

    /// Answers from memory.
    pub fn ip(&self, address: IpAddr) -> IpFacts {
        let mut facts = IpFacts::unknown(address);
        if let Some(data) = &self.data {
            data.describe(&mut facts);
        }
        facts
    }

    /// Waits at most [`Online::deadline`], and not at all when offline.
    pub async fn email(&self, text: &str) -> EmailFacts {
        let mut facts = EmailFacts::offline(text);
        if let Some(lookups) = &self.lookups
            && let Some(spelling) = EmailFacts::spelling(text)
            && let Some((_, domain)) = spelling.rsplit_once('@')
        {
            (facts.mx, facts.domain_age_days) = lookups.domain(domain).await;
        }
        facts
    }

    /// The age of the oldest source in memory.
    pub fn data_age(&self) -> Option<Duration> {
        self.data.as_ref()?.age()
    }

    /// Takes up an update of the folder, if there was one, blocking while it is read.
    pub fn reload(&self) {
        if let Some(data) = &self.data {
            data.reload();
        }
    }

    /// Runs for the life of a scorer: follows the folder and, when online, renews what is stale.
    pub async fn keep_current(self) {
        let Some(data) = &self.data else { return };
        let follow = async {
            data.log_state();
            loop {
                tokio::time::sleep(RELOAD_EVERY).await;
                let shared = Arc::clone(data);
                match tokio::task::spawn_blocking(move || shared.reload()).await {
                    Ok(true) => data.log_state(),
                    Ok(false) => {}
                    Err(error) => tracing::warn!(%error, "IP data was not reloaded"),
                }
            }
        };
        let renew = async {
            while self.lookups.is_some() {
                renew(data.folder()).await;
                tokio::time::sleep(REFRESH_EVERY).await;
            }
        };
        tokio::join!(follow, renew);
    }
}

async fn renew(folder: &DataFolder) {
    let log = |name: &str, outcome: &crate::Outcome| match outcome.is_refused() {
        true => tracing::warn!(source = name, "IP data {outcome}"),
        false => tracing::info!(source = name, "IP data {outcome}"),
    };
    if let Err(error) = folder.renew(STALE_AFTER, log).await {
        tracing::warn!(%error, "IP data was not renewed");
    }
}
