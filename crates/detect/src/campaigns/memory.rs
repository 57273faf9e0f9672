//! One site's memory of recent visits and of the campaigns among them.

mod joining;

use std::collections::BTreeSet;

use super::history::History;
use super::peers::{Peer, Peers};
use super::reuse::Reuse;
use super::roster::{Recogniser, Roster};
use super::stroke::Descriptor;
use super::traits::{Traits, Vector};
use super::{Arrival, Campaign, CampaignId, Reference, Signature, Snapshot};
use crate::Facts;
use crate::copies::{self, VISITS_PER_SITE};

const DAY_MS: u64 = 86_400_000;
/// How long a visit is remembered, at most.
pub const VISIT_LIFE_MS: u64 = 7 * DAY_MS;
/// How long a campaign is remembered after its latest member.
pub const CAMPAIGN_LIFE_MS: u64 = 30 * DAY_MS;

/// Its size is bounded whatever arrives, and an empty one allocates nothing.
#[derive(Clone)]
pub struct Memory {
    copies: copies::Memory,
    history: History,
    peers: Peers,
    roster: Roster,
}

/// What a site's memory made of one arrival.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LookUp {
    /// For [`Facts::near_copies`].
    pub near_copies: u32,
    /// For [`Facts::campaign`].
    pub campaign: Option<Campaign>,
    /// This arrival formed the campaign.
    pub formed: bool,
    /// Earlier arrivals that were in no campaign, and are now found to be in this one.
    pub earlier: Vec<Reference>,
    /// The arrival entered the history. Members of campaigns do not, and so push nothing out.
    pub remembered: bool,
}

impl LookUp {
    /// What [`Memory::restore_visit`] needs of the arrival after a restart.
    pub fn kept_of(&self, arrival: &Arrival) -> Option<Arrival> {
        let mut kept = self.remembered.then(|| arrival.clone())?;
        if self.near_copies > 0 {
            (kept.sample.sketch, kept.sample.traits) = (None, None);
        }
        Some(kept)
    }

    /// For a visit of which nothing else is known.
    pub fn facts(&self) -> Facts {
        Facts {
            near_copies: self.near_copies,
            campaign: self.campaign,
            ..Facts::default()
        }
    }
}

impl Memory {
    /// Remembers up to that many visits.
    pub fn new(capacity: usize) -> Self {
        Self {
            copies: copies::Memory::new(capacity.min(VISITS_PER_SITE)),
            history: History::new(capacity),
            peers: Peers::default(),
            roster: Roster::default(),
        }
    }

    /// Compares the arrival with those before it, and then remembers it.
    pub fn look_up(&mut self, arrival: &Arrival) -> LookUp {
        self.trim(arrival.time_unix_ms);
        let (actor, sample) = (arrival.actor(), &arrival.sample);
        let copies = (sample.sketch.as_ref()).and_then(|it| self.copies.copies(actor.visit, it, 0));
        let near_copies = copies.unwrap_or(0);
        let reuses = self.reuses(&sample.strokes, &actor);
        // A copy has its victim's traits, and must not make a style of them.
        let traits = (sample.traits.as_ref().filter(|_| near_copies == 0)).map(Traits::vector);
        if let Some(found) = self.join(arrival, &reuses, traits.as_ref()) {
            return LookUp {
                near_copies,
                ..found
            };
        }
        let fresh = sample.strokes.iter().zip(&reuses);
        let fresh = fresh.filter(|(_, reuse): &(_, &Reuse)| !reuse.is_repeated);
        let strokes: Box<[_]> = fresh.map(|(stroke, _)| stroke.clone()).collect();
        let is_new = match sample.sketch {
            Some(_) => copies.is_none(),
            None => !self.history.has_page_load(&actor),
        };
        let remembered = is_new || !strokes.is_empty();
        if remembered {
            traits.iter().for_each(|it| self.roster.note_other(it));
            self.remember(arrival, strokes, traits, copies.is_none());
        }
        LookUp {
            near_copies,
            remembered,
            ..LookUp::default()
        }
    }

    /// The campaigns that it recognises, oldest first.
    pub fn campaigns(&self) -> impl Iterator<Item = CampaignId> {
        self.roster.entries().iter().map(|entry| entry.id)
    }

    pub fn snapshot(&self, id: CampaignId) -> Option<Snapshot> {
        Some(self.roster.snapshot(self.roster.named(id)?))
    }

    /// Recognises another memory's campaign from now on, under the same id, and returns the
    /// remembered arrivals that are its members. One that is already known learns what it lacked.
    pub fn adopt(&mut self, signature: &Signature, now_unix_ms: u64) -> Vec<Reference> {
        let serial = self.install(signature, now_unix_ms, self.history.next());
        let earlier = self.gather_members(serial);
        if let Some(entry) = self.roster.get_mut(serial) {
            entry.size = entry.size.saturating_add(earlier.len() as u32);
            entry.is_adopted = true;
        }
        earlier
    }

    /// Stops recognising a campaign. Its earlier members cannot form it again, but new ones can.
    pub fn dismiss(&mut self, id: CampaignId) {
        self.roster.remove(|entry| entry.id == id);
    }

    /// Removes all that it holds of those arrivals. What they added to a campaign names nobody,
    /// and stays.
    pub fn erase(&mut self, references: &BTreeSet<Reference>) {
        self.peers.take(|peer| references.contains(&peer.reference));
        let erased = self.history.erase(|it| references.contains(it));
        for mark in erased.iter().filter_map(|visit| visit.sketch_mark) {
            self.copies.erase(mark);
        }
    }

    /// Removes the visits that came before that time, for a site that keeps them less long.
    pub fn drop_visits_before(&mut self, unix_ms: u64) {
        self.history.trim(unix_ms, |visit| {
            if let Some(mark) = visit.sketch_mark {
                self.copies.erase(mark);
                self.copies.drop_until(mark + 1);
            }
        });
        self.peers.drop_before(unix_ms);
    }

    /// Removes what has outlived [`VISIT_LIFE_MS`] or [`CAMPAIGN_LIFE_MS`], and says whether the
    /// memory is then empty. A look-up also drops it, so only a quiet site needs this.
    pub fn expire(&mut self, now_unix_ms: u64) -> bool {
        self.trim(now_unix_ms);
        self.history.is_empty() && self.peers.is_empty() && self.roster.entries().is_empty()
    }

    /// Puts back what was [kept](LookUp::kept_of) of an arrival, without looking it up. They must come
    /// in their first order, and before any campaign.
    pub fn restore_visit(&mut self, arrival: &Arrival) {
        self.trim(arrival.time_unix_ms);
        let traits = arrival.sample.traits.as_ref().map(Traits::vector);
        self.remember(arrival, arrival.sample.strokes.clone(), traits, true);
    }

    /// Puts back a campaign. They must come oldest first.
    pub fn restore_campaign(&mut self, snapshot: &Snapshot) {
        let formed_at = self.history.first_after(snapshot.formed_unix_ms);
        let serial = self.install(&snapshot.signature, snapshot.formed_unix_ms, formed_at);
        self.gather_members(serial);
        if let Some(entry) = self.roster.get_mut(serial) {
            (entry.size, entry.active_unix_ms) = (snapshot.size, snapshot.active_unix_ms);
            entry.is_adopted = snapshot.is_adopted;
        }
    }

    fn remember(
        &mut self,
        arrival: &Arrival,
        strokes: Box<[Descriptor]>,
        traits: Option<Vector>,
        is_original: bool,
    ) {
        let sketch = arrival.sample.sketch.as_ref().filter(|_| is_original);
        let sketch_mark = sketch.map(|sketch| {
            let mark = self.copies.mark();
            self.copies.remember(arrival.visit, sketch.clone());
            mark
        });
        if let Some(traits) = traits {
            let number = Some(self.history.next());
            self.peers.push(Peer::new(arrival, traits, number));
        }
        self.history.push(arrival, strokes, sketch_mark);
    }

    fn trim(&mut self, now_unix_ms: u64) {
        self.drop_visits_before(now_unix_ms.saturating_sub(VISIT_LIFE_MS));
        let before_unix_ms = now_unix_ms.saturating_sub(CAMPAIGN_LIFE_MS);
        self.roster
            .remove(|entry| entry.active_unix_ms < before_unix_ms);
    }

    /// Returns the campaign's serial number.
    fn install(&mut self, signature: &Signature, now_unix_ms: u64, formed_at: u64) -> u64 {
        let known = self.roster.named(signature.id).map(|entry| entry.serial);
        let serial = known.unwrap_or_else(|| self.roster.add(signature.id, now_unix_ms, formed_at));
        let own = self.roster.libraries.strokes(serial).to_vec();
        for (stroke, uses) in &signature.strokes {
            if !own.iter().any(|(other, _)| other == stroke) {
                self.roster.libraries.add(serial, stroke, *uses);
            }
        }
        if let Some(entry) = self.roster.get_mut(serial) {
            entry.ties = entry.ties.union(signature.ties);
            entry.active_unix_ms = entry.active_unix_ms.max(now_unix_ms);
            let offered = || signature.style.clone().map(Recogniser::new);
            entry.style = entry.style.take().or_else(offered);
        }
        serial
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self::new(VISITS_PER_SITE)
    }
}
