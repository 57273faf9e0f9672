//! Each site's memory of recent behaviour, by which replayed recordings are recognised.
//!
//! It lives in this process only: after a restart, each recording works once more.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use kinesic_detect::copies::{Memory, Sketch, VISITS_PER_SITE};
use kinesic_wire::{Record, SiteId};

use crate::VisitKey;

#[derive(Default)]
pub struct RecentBehaviour {
    sites: Mutex<HashMap<SiteId, Arc<Mutex<Memory>>>>,
}

impl RecentBehaviour {
    /// How many of the site's other visits these records nearly copy. They are remembered in the
    /// same step, so that of several copies sent at once only one is taken for the original.
    pub fn near_copies(&self, key: VisitKey, records: &[Record]) -> u32 {
        let Some(sketch) = Sketch::of(records) else {
            return 0;
        };
        let site = self.site(key.site);
        let mut memory = site.lock().unwrap_or_else(PoisonError::into_inner);
        memory.visit(key.visit, sketch)
    }

    fn site(&self, site: SiteId) -> Arc<Mutex<Memory>> {
        let mut sites = self.sites.lock().unwrap_or_else(PoisonError::into_inner);
        let new = || Arc::new(Mutex::new(Memory::new(VISITS_PER_SITE)));
        sites.entry(site).or_insert_with(new).clone()
    }
}
