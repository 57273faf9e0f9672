//! How much of the table of live visits each network holds, so that a flood evicts only its own.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::IpAddr;

use super::{FAIR_SHARE, VisitLimits};
use crate::VisitKey;

pub struct Holdings {
    /// By network, and in each the least recently seen first.
    visits: BTreeMap<Place, VisitKey>,
    loads: HashMap<IpAddr, usize>,
    by_load: BTreeSet<(usize, IpAddr)>,
    turns: u64,
    /// However small, a visit weighs its share of the bytes, since their number is limited too.
    least_load: usize,
    fair_load: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(IpAddr, u64);

impl Holdings {
    pub fn new(limits: VisitLimits) -> Self {
        Self {
            visits: BTreeMap::new(),
            loads: HashMap::new(),
            by_load: BTreeSet::new(),
            turns: 0,
            least_load: limits.bytes / limits.count.max(1),
            fair_load: limits.bytes / FAIR_SHARE,
        }
    }

    pub fn insert(&mut self, network: IpAddr, key: VisitKey, bytes: usize) -> Place {
        self.turns += 1;
        let place = Place(network, self.turns);
        self.visits.insert(place, key);
        let load = bytes.max(self.least_load);
        self.change(network, |held| held.saturating_add(load));
        place
    }

    pub fn remove(&mut self, place: Place, bytes: usize) {
        self.visits.remove(&place);
        let load = bytes.max(self.least_load);
        self.change(place.0, |held| held.saturating_sub(load));
    }

    /// The oldest visit of the network that holds most, if that is more than its share.
    pub fn first_to_go(&self) -> Option<VisitKey> {
        let (_, network) = (self.by_load.last()).filter(|(load, _)| *load > self.fair_load)?;
        let (_, key) = self.visits.range(Place(*network, 0)..).next()?;
        Some(*key)
    }

    fn change(&mut self, network: IpAddr, change: impl FnOnce(usize) -> usize) {
        let before = self.loads.remove(&network).unwrap_or(0);
        self.by_load.remove(&(before, network));
        let after = change(before);
        if after > 0 {
            self.loads.insert(network, after);
            self.by_load.insert((after, network));
        }
    }
}
