//! The bounded table of live visits, which knows how it differs from its saved copy.

use std::net::IpAddr;

use hashlink::{LinkedHashMap, LinkedHashSet};
use kinesic_wire::{Ack, OpenBatch, limits};

use super::holdings::{Holdings, Place};
use super::{OVERHEAD_BYTES, SavedVisit, VisitLimits, decode_log};
use crate::VisitKey;

pub struct Table {
    /// Least recently seen first.
    visits: LinkedHashMap<VisitKey, Visit>,
    /// Visits that changed, and forgotten ones that the store may still hold.
    unsaved: LinkedHashSet<VisitKey>,
    holdings: Holdings,
    bytes: usize,
    limits: VisitLimits,
}

#[derive(Default)]
struct Visit {
    /// Encoded, as it is saved: one allocation, and half the memory.
    log: Box<[u8]>,
    seen_unix_ms: u64,
    maybe_stored: bool,
    place: Option<Place>,
}

impl Table {
    pub fn new(limits: VisitLimits) -> Self {
        Self {
            visits: LinkedHashMap::new(),
            unsaved: LinkedHashSet::new(),
            holdings: Holdings::new(limits),
            bytes: 0,
            limits,
        }
    }

    pub fn restore(&mut self, saved: SavedVisit) {
        let visit = Visit {
            log: saved.log.into(),
            seen_unix_ms: saved.seen_unix_ms,
            maybe_stored: true,
            place: None,
        };
        self.insert(saved.key, visit);
    }

    pub fn add(&mut self, batch: &OpenBatch, network: Option<IpAddr>, now_unix_ms: u64) -> Ack {
        let key = VisitKey::from(&batch.ticket);
        let mut visit = self.remove(key).unwrap_or_else(|| Visit {
            maybe_stored: self.unsaved.contains(&key),
            ..Visit::default()
        });
        let mut log = decode_log(&visit.log);
        let ack = log.add(batch);
        visit.log = log.encode().as_slice().into();
        visit.seen_unix_ms = now_unix_ms;
        visit.place = network.map(|network| self.holdings.insert(network, key, visit.bytes()));
        self.mark_unsaved(key);
        self.insert(key, visit);
        ack
    }

    pub fn log(&self, key: VisitKey) -> &[u8] {
        self.visits.get(&key).map_or(&[], |visit| &visit.log)
    }

    pub fn expire(&mut self, now_unix_ms: u64) {
        let cutoff_unix_ms = now_unix_ms.saturating_sub(limits::VISIT_IDLE_MS);
        while let Some((key, visit)) = self.visits.front()
            && visit.seen_unix_ms < cutoff_unix_ms
        {
            self.forget(*key);
        }
    }

    pub fn count(&self) -> usize {
        self.visits.len()
    }

    pub fn unsaved(&self) -> usize {
        self.unsaved.len()
    }

    /// The longest-waiting changes: visits to write, and visits to delete.
    pub fn take_unsaved(&mut self, at_most: usize) -> (Vec<SavedVisit>, Vec<VisitKey>) {
        let (mut changed, mut gone) = (Vec::new(), Vec::new());
        for key in std::iter::from_fn(|| self.unsaved.pop_front()).take(at_most) {
            let Some(visit) = self.visits.get_mut(&key) else {
                gone.push(key);
                continue;
            };
            visit.maybe_stored = true;
            changed.push(SavedVisit {
                key,
                seen_unix_ms: visit.seen_unix_ms,
                log: visit.log.to_vec(),
            });
        }
        (changed, gone)
    }

    /// At the front, so that a store that keeps failing is offered the same visits each time.
    pub fn put_back(&mut self, keys: impl Iterator<Item = VisitKey>) {
        for key in keys {
            self.unsaved.insert(key);
            self.unsaved.to_front(&key);
            if let Some(visit) = self.visits.get_mut(&key) {
                visit.maybe_stored = true;
            }
        }
    }

    /// A visit that is already waiting keeps its place, or a busy one would never be saved.
    fn mark_unsaved(&mut self, key: VisitKey) {
        self.unsaved.replace(key);
    }

    fn insert(&mut self, key: VisitKey, visit: Visit) {
        self.bytes += visit.bytes();
        self.visits.insert(key, visit);
        while (self.visits.len() > self.limits.count || self.bytes > self.limits.bytes)
            && let Some((oldest, _)) = self.visits.front()
        {
            self.forget(self.holdings.first_to_go().unwrap_or(*oldest));
        }
    }

    fn remove(&mut self, key: VisitKey) -> Option<Visit> {
        let visit = self.visits.remove(&key)?;
        self.bytes -= visit.bytes();
        if let Some(place) = visit.place {
            self.holdings.remove(place, visit.bytes());
        }
        Some(visit)
    }

    fn forget(&mut self, key: VisitKey) {
        let Some(visit) = self.remove(key) else {
            return;
        };
        if visit.maybe_stored {
            // Deletions go first, so that the saved copy never outgrows the limits.
            self.put_back(std::iter::once(key));
        } else {
            self.unsaved.remove(&key);
        }
    }
}

impl Visit {
    fn bytes(&self) -> usize {
        OVERHEAD_BYTES + self.log.len()
    }
}
