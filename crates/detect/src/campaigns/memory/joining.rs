//! How a visit joins a campaign or forms one, and how earlier members are found.

use std::collections::BTreeMap;

use super::{LookUp, Memory};
use crate::campaigns::arrival::Actor;
use crate::campaigns::library::Libraries;
use crate::campaigns::peers::Peer;
use crate::campaigns::reuse::{self, Reuse};
use crate::campaigns::roster::Recogniser;
use crate::campaigns::stroke::Descriptor;
use crate::campaigns::traits::Vector;
use crate::campaigns::{Arrival, Campaign, CampaignId, Reference, Tie, Ties};

/// The evidence of reuse at which a visit joins a campaign whose strokes it has.
const JOIN_EVIDENCE: f32 = 5.0;
/// The same for strokes that it lacks, if it has this many and has had a member this lately.
const REPEAT_EVIDENCE: f32 = 6.0;
const LIBRARY_STROKES: usize = 16;
const RUNNING_MS: u64 = 3_600_000;
/// Strokes form a campaign when this many other actors have each used them, with this evidence.
const FOUNDERS: usize = 3;
const FOUNDER_EVIDENCE: f32 = 4.0;
/// With this match between their strokes and a campaign's, they join that one instead.
const RELATED_EVIDENCE: f32 = 2.0;
/// How many earlier visits a look-up examines, when it forms a campaign and when it joins one.
const EXAMINED_ON_FORMING: usize = 64;
const EXAMINED_ON_JOINING: usize = 4;

impl Memory {
    pub(super) fn reuses(&self, strokes: &[Descriptor], actor: &Actor) -> Vec<Reuse> {
        let reuse = |stroke| Reuse::of(stroke, actor, &self.history, &self.roster.libraries);
        strokes.iter().map(reuse).collect()
    }

    /// `None` for a visit that is in no campaign.
    pub(super) fn join(
        &mut self,
        arrival: &Arrival,
        reuses: &[Reuse],
        traits: Option<&Vector>,
    ) -> Option<LookUp> {
        let actor = arrival.actor();
        let mut found = LookUp::default();
        let mut by_strokes = self.library_of(reuses, &actor);
        let mut by_style = traits.and_then(|traits| self.style_of(traits, &actor));
        if by_strokes.is_none() {
            let joined = by_style.map(|(serial, _)| serial);
            by_strokes = self.form_by_strokes(arrival, reuses, joined, &mut found);
        }
        by_strokes = by_strokes.or_else(|| self.running_library(arrival, reuses));
        if let Some(traits) = traits {
            by_style =
                by_style.or_else(|| self.form_by_style(arrival, traits, by_strokes, &mut found));
        }
        let serial = by_style.map(|(serial, _)| serial).or(by_strokes)?;
        let ties = Ties::from_iter(by_strokes.map(|_| Tie::Strokes));
        let ties = ties.union(by_style.map(|(_, ties)| ties).unwrap_or_default());

        self.learn_strokes(serial, &arrival.sample.strokes, reuses);
        let examined = if found.formed {
            EXAMINED_ON_FORMING
        } else {
            EXAMINED_ON_JOINING
        };
        found
            .earlier
            .extend(self.examine(serial, matched(reuses), examined));
        let entry = self.roster.get_mut(serial)?;
        entry.ties = entry.ties.union(ties);
        entry.size = entry.size.saturating_add(1 + found.earlier.len() as u32);
        entry.active_unix_ms = entry.active_unix_ms.max(arrival.time_unix_ms);
        let (id, size) = (entry.id, entry.size);
        match (traits, entry.style.as_mut().filter(|_| by_style.is_some())) {
            (Some(traits), Some(style)) => style.learn(traits),
            (Some(traits), None) => self.peers.push(Peer {
                campaign: Some(id),
                ..Peer::new(arrival, traits.clone(), None)
            }),
            (None, _) => {}
        }
        found.campaign = Some(Campaign { id, ties, size });
        Some(found)
    }

    /// Finds the remembered members of a campaign that came from elsewhere.
    pub(super) fn gather_members(&mut self, serial: u64) -> Vec<Reference> {
        const NEAREST: usize = 4;
        let strokes = self.roster.libraries.strokes(serial).iter();
        let near = strokes.flat_map(|(stroke, _)| self.history.nearest(stroke, NEAREST));
        let same = near.filter(|it| it.distance < reuse::SAME_DISTANCE);
        let candidates = Vec::from_iter(same.map(|it| it.tag));
        let examined = candidates.len() + EXAMINED_ON_FORMING;
        let mut members = self.examine(serial, candidates, examined);
        if let Some(style) = self.roster.get(serial).and_then(|it| it.style.as_ref()) {
            let peers = self.peers.take(|it| style.recognise(&it.traits).is_some());
            members.extend(self.tie_peers(serial, peers));
        }
        members
    }

    /// The campaign whose strokes these are.
    fn library_of(&self, reuses: &[Reuse], actor: &Actor) -> Option<u64> {
        if reuses.iter().map(Reuse::evidence).sum::<f32>() < JOIN_EVIDENCE {
            return None;
        }
        // The oldest, so that a campaign which formed twice grows under one id.
        let matches = reuses.iter().filter_map(|it| it.library);
        let serial = matches.map(|it| Libraries::serial_of(it.with)).min()?;
        // A visit that came before the campaign and was left out of it is the one that was copied.
        let is_original = self.history.is_original(actor);
        (!is_original).then_some(serial)
    }

    /// While a campaign goes through a library of recordings, a visit that plainly repeats another's
    /// stroke is taken for its member, though no member has yet used that stroke.
    fn running_library(&self, arrival: &Arrival, reuses: &[Reuse]) -> Option<u64> {
        let evidence: f32 = reuses.iter().map(Reuse::evidence).sum();
        if evidence < REPEAT_EVIDENCE || self.history.is_original(&arrival.actor()) {
            return None;
        }
        let running = self.roster.entries().iter().filter(|it| {
            it.ties.contains(Tie::Strokes)
                && arrival.time_unix_ms.saturating_sub(it.active_unix_ms) < RUNNING_MS
                && self.roster.libraries.strokes(it.serial).len() >= LIBRARY_STROKES
        });
        running.max_by_key(|it| it.size).map(|it| it.serial)
    }

    /// The campaign whose style this is. A visitor whom the site knew before that campaign formed
    /// is left out, so that nobody can be stopped by an imitation of their hand.
    fn style_of(&self, traits: &Vector, actor: &Actor) -> Option<(u64, Ties)> {
        self.roster.entries().iter().find_map(|entry| {
            let ties = entry.style.as_ref()?.recognise(traits)?;
            let is_known = self.history.has_seen(actor, entry.formed_at);
            (!is_known).then_some((entry.serial, ties))
        })
    }

    /// The strokes go to the campaign that the visit has `joined` by its style, or to one
    /// that has others of them, or else to a new one.
    fn form_by_strokes(
        &mut self,
        arrival: &Arrival,
        reuses: &[Reuse],
        joined: Option<u64>,
        found: &mut LookUp,
    ) -> Option<u64> {
        let (mut founders, mut actors) = (Vec::new(), Vec::<Actor>::new());
        for other in reuse::by_visit(reuses) {
            let actor = self.history.get(other.with)?.actor;
            if other.evidence >= FOUNDER_EVIDENCE && !actors.iter().any(|it| it.is_same(&actor)) {
                founders.push(other.with);
                actors.push(actor);
            }
        }
        if founders.len() < FOUNDERS || self.history.is_original(&arrival.actor()) {
            return None;
        }
        let related = || {
            let visits = founders.iter().filter_map(|it| self.history.get(*it));
            let theirs = Vec::from_iter(visits.flat_map(|it| self.reuses(&it.strokes, &it.actor)));
            let matches = reuses.iter().chain(&theirs).filter_map(|it| it.library);
            let matches = matches.filter(|it| it.evidence >= RELATED_EVIDENCE);
            matches.map(|it| Libraries::serial_of(it.with)).min()
        };
        let serial = joined.or_else(related);
        let serial = serial.unwrap_or_else(|| self.form(arrival, found));
        // The first to use a stroke may be the person whose stroke it is.
        self.history.mark_original(*founders.first()?);
        Some(serial)
    }

    /// The style goes to the campaign whose strokes most of its visits used, or else to a new one.
    fn form_by_style(
        &mut self,
        arrival: &Arrival,
        traits: &Vector,
        joined: Option<u64>,
        found: &mut LookUp,
    ) -> Option<(u64, Ties)> {
        let actor = arrival.actor();
        if self.history.has_seen(&actor, self.history.next()) {
            return None;
        }
        let mut style = Recogniser::new(self.peers.style_around(&actor, traits)?);
        let ties = style.recognise(traits)?;
        let peers = self.peers.take(|it| style.recognise(&it.traits).is_some());
        peers.iter().for_each(|peer| style.learn(&peer.traits));
        let mut votes = BTreeMap::<_, usize>::new();
        for peer in &peers {
            let entry = peer.campaign.and_then(|id| self.roster.named(id));
            *votes.entry(entry.map(|it| it.serial)).or_default() += 1;
        }
        let usual = votes.into_iter().max_by_key(|(_, votes)| *votes);
        let lacks_style = |serial: &u64| {
            self.roster
                .get(*serial)
                .is_some_and(|it| it.style.is_none())
        };
        let existing = joined
            .filter(|_| found.formed)
            .or(usual.and_then(|(serial, _)| serial));
        let serial = (existing.filter(lacks_style)).unwrap_or_else(|| self.form(arrival, found));
        self.roster.get_mut(serial)?.style = Some(style);
        found.earlier.extend(self.tie_peers(serial, peers));
        Some((serial, ties))
    }

    fn form(&mut self, arrival: &Arrival, found: &mut LookUp) -> u64 {
        found.formed = true;
        let id = CampaignId::formed_by(arrival.reference);
        self.roster
            .add(id, arrival.time_unix_ms, self.history.next())
    }

    /// Tests earlier visits as if they came now. Each that is a member leads to more.
    fn examine(&mut self, serial: u64, mut candidates: Vec<u64>, limit: usize) -> Vec<Reference> {
        let mut members = Vec::new();
        for _ in 0..limit {
            let untied = std::iter::from_fn(|| candidates.pop())
                .find_map(|number| Some((number, self.history.get(number).filter(|it| !it.tied)?)));
            let Some((number, visit)) = untied else { break };
            let (strokes, actor) = (visit.strokes.clone(), visit.actor);
            let reuses = self.reuses(&strokes, &actor);
            if self.library_of(&reuses, &actor).is_some() {
                self.learn_strokes(serial, &strokes, &reuses);
                members.extend(self.tie(serial, number));
                candidates.extend(matched(&reuses));
            }
        }
        members
    }

    /// Returns those that were in no campaign.
    fn tie_peers(&mut self, serial: u64, peers: Vec<Peer>) -> Vec<Reference> {
        let numbers = peers.into_iter().filter_map(|peer| peer.number);
        numbers
            .filter_map(|number| self.tie(serial, number))
            .collect()
    }

    fn tie(&mut self, serial: u64, number: u64) -> Option<Reference> {
        let reference = self.history.tie(number)?;
        self.peers
            .note_campaign(number, self.roster.get(serial)?.id);
        Some(reference)
    }

    fn learn_strokes(&mut self, serial: u64, strokes: &[Descriptor], reuses: &[Reuse]) {
        /// A weaker match may be another recording.
        const SAME_EVIDENCE: f32 = 3.0;
        for (stroke, reuse) in strokes.iter().zip(reuses) {
            let own = reuse
                .library
                .filter(|it| Libraries::serial_of(it.with) == serial);
            match own.filter(|it| it.evidence >= SAME_EVIDENCE) {
                Some(known) => self.roster.libraries.count_use(known.with),
                None => self.roster.libraries.add(serial, stroke, 1),
            }
        }
    }
}

/// The numbers of the visits that the strokes match, with the strongest match last.
fn matched(reuses: &[Reuse]) -> Vec<u64> {
    let mut matches = reuse::by_visit(reuses);
    matches.sort_by(|a, b| a.evidence.total_cmp(&b.evidence));
    matches.into_iter().map(|it| it.with).collect()
}
