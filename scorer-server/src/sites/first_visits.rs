//! Notes each site's first visit, for the dashboard's check of a new site's set-up.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kinesic_store::Store;
use kinesic_wire::{SiteId, Ticket};

/// The sites whose first visit this process need not write again.
#[derive(Clone, Default)]
pub struct FirstVisits(Arc<Mutex<HashSet<SiteId>>>);

impl FirstVisits {
    /// The page does not wait for the write. If that fails, a later batch tries again.
    pub fn note(&self, store: &Arc<Store>, ticket: &Ticket, now_unix_ms: u64) {
        if !self.noted().insert(ticket.site) {
            return;
        }
        let (visits, store, site, origin) = (
            self.clone(),
            store.clone(),
            ticket.site,
            ticket.origin.clone(),
        );
        tokio::spawn(async move {
            if store.note_visit(site, &origin, now_unix_ms).await.is_err() {
                visits.noted().remove(&site);
            }
        });
    }

    fn noted(&self) -> MutexGuard<'_, HashSet<SiteId>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
