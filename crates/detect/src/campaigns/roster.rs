//! A site's recognised campaigns, which are kept apart from its history so that no flood of visits
//! can push them out.

use super::library::Libraries;
use super::style::{Cluster, MEMBER, MEMBER_AMONG_OTHERS, NEARLY, Style};
use super::traits::Vector;
use super::{CampaignId, Signature, Snapshot, Ties};

const CAPACITY: usize = 48;
/// The oldest so many leave only by expiry, so no flood of campaigns can push them out either.
/// Of the others, the smallest that formed here makes room.
const PROTECTED: usize = 32;

#[derive(Clone, Default)]
pub struct Roster {
    /// In the order in which they were recognised.
    entries: Vec<Entry>,
    pub libraries: Libraries,
    next_serial: u64,
}

#[derive(Clone)]
pub struct Entry {
    pub serial: u64,
    pub id: CampaignId,
    pub ties: Ties,
    pub size: u32,
    pub is_adopted: bool,
    pub formed_unix_ms: u64,
    pub active_unix_ms: u64,
    /// Visits with lower numbers in the history came before it was recognised.
    pub formed_at: u64,
    pub style: Option<Recogniser>,
}

#[derive(Clone)]
pub struct Recogniser {
    style: Style,
    cluster: Cluster,
}

impl Roster {
    /// Returns its serial number.
    pub fn add(&mut self, id: CampaignId, now_unix_ms: u64, formed_at: u64) -> u64 {
        if self.entries.len() >= CAPACITY {
            let unprotected = self.entries.iter().skip(PROTECTED);
            let least = unprotected.min_by_key(|it| (it.is_adopted, it.size, it.active_unix_ms));
            let least = least.map(|it| it.id);
            self.remove(|entry| Some(entry.id) == least);
        }
        let serial = self.next_serial;
        self.next_serial += 1;
        self.entries.push(Entry {
            serial,
            id,
            ties: Ties::default(),
            size: 0,
            is_adopted: false,
            formed_unix_ms: now_unix_ms,
            active_unix_ms: now_unix_ms,
            formed_at,
            style: None,
        });
        serial
    }

    pub fn remove(&mut self, is_removed: impl Fn(&Entry) -> bool) {
        for entry in self.entries.extract_if(.., |entry| is_removed(entry)) {
            self.libraries.remove(entry.serial);
        }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn get(&self, serial: u64) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.serial == serial)
    }

    pub fn get_mut(&mut self, serial: u64) -> Option<&mut Entry> {
        self.entries.iter_mut().find(|entry| entry.serial == serial)
    }

    pub fn named(&self, id: CampaignId) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.id == id)
    }

    /// Shows every style a visitor who belongs to no campaign.
    pub fn note_other(&mut self, visit: &Vector) {
        for it in self.entries.iter_mut().filter_map(|it| it.style.as_mut()) {
            if it.cluster.likeness(visit) < NEARLY {
                it.style.others.add(visit);
            }
        }
    }

    pub fn snapshot(&self, entry: &Entry) -> Snapshot {
        Snapshot {
            signature: Signature {
                id: entry.id,
                ties: entry.ties,
                strokes: self.libraries.strokes(entry.serial).to_vec(),
                style: entry.style.as_ref().map(|it| it.style.clone()),
            },
            size: entry.size,
            is_adopted: entry.is_adopted,
            formed_unix_ms: entry.formed_unix_ms,
            active_unix_ms: entry.active_unix_ms,
        }
    }
}

impl Recogniser {
    pub fn new(style: Style) -> Self {
        let cluster = style.members.cluster();
        Self { style, cluster }
    }

    /// What ties the visit to the style, if it has it.
    pub fn recognise(&self, visit: &Vector) -> Option<Ties> {
        (self.cluster.likeness(visit) >= MEMBER
            && self.style.against_others(visit) >= MEMBER_AMONG_OTHERS)
            .then(|| self.cluster.ties(visit))
    }

    /// A style settles after its first members, so that later ones cannot lead it away from them.
    pub fn learn(&mut self, visit: &Vector) {
        if !self.style.members.is_full() {
            self.style.members.add(visit);
            self.cluster = self.style.members.cluster();
        }
    }
}
