//! The latest visits' traits, one visit for each actor, and the search for a style among them.
//!
//! Their number is fixed, so strangers come no nearer to each other as the history fills.

use std::collections::VecDeque;

use super::CampaignId;
use super::arrival::{Actor, Arrival, Reference};
use super::style::{Cluster, Moments, NEARLY, Style};
use super::traits::Vector;

const CAPACITY: usize = 256;
/// A style is fitted to this many visits: more than two people make who each return ten times.
const FITTED: usize = 28;
/// So many of them must have it beyond doubt.
const CERTAIN: usize = 21;
const CERTAIN_EVIDENCE: f32 = 10.0;
/// The search ends early where the first fit gives them less.
const PROMISING_EVIDENCE: f32 = 6.0;

#[derive(Clone, Default)]
pub struct Peers(VecDeque<Peer>);

#[derive(Clone)]
pub struct Peer {
    pub reference: Reference,
    pub time_unix_ms: u64,
    pub actor: Actor,
    pub traits: Vector,
    /// Its number in the history, if it is there.
    pub number: Option<u64>,
    /// The campaign whose strokes it used.
    pub campaign: Option<CampaignId>,
}

impl Peer {
    pub fn new(arrival: &Arrival, traits: Vector, number: Option<u64>) -> Self {
        Self {
            reference: arrival.reference,
            time_unix_ms: arrival.time_unix_ms,
            actor: arrival.actor(),
            traits,
            number,
            campaign: None,
        }
    }
}

impl Peers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn drop_before(&mut self, unix_ms: u64) {
        while self
            .0
            .pop_front_if(|it| it.time_unix_ms < unix_ms)
            .is_some()
        {}
    }

    pub fn push(&mut self, peer: Peer) {
        self.0.retain(|other| !other.actor.is_same(&peer.actor));
        if self.0.len() == CAPACITY {
            self.0.pop_front();
        }
        self.0.push_back(peer);
    }

    pub fn note_campaign(&mut self, number: u64, campaign: CampaignId) {
        if let Some(peer) = self.0.iter_mut().find(|it| it.number == Some(number)) {
            peer.campaign = Some(campaign);
        }
    }

    pub fn take(&mut self, is_taken: impl Fn(&Peer) -> bool) -> Vec<Peer> {
        let taken = Vec::from_iter(self.0.iter().filter(|it| is_taken(it)).cloned());
        if !taken.is_empty() {
            self.0.retain(|it| !is_taken(it));
            self.0.shrink_to_fit();
        }
        taken
    }

    /// The style that a visit shares with many of the others, if there is one.
    pub fn style_around(&self, actor: &Actor, visit: &Vector) -> Option<Style> {
        let others = self.0.iter().filter(|it| !it.actor.is_same(actor));
        let all = Vec::from_iter(others.map(|it| &it.traits).chain([visit]));
        // The models' doubts count twice: a crowd of people has few members that they doubt.
        let evidence = |cluster: &Cluster, it: &Vector| cluster.likeness(it) + it.suspicion();
        let nearest = |cluster: &Cluster| {
            let mut ranked = Vec::from_iter(all.iter().map(|it| (evidence(cluster, it), *it)));
            ranked.get(FITTED - 1)?;
            ranked.select_nth_unstable_by(FITTED - 1, |(a, _), (b, _)| b.total_cmp(a));
            ranked.truncate(FITTED);
            Some(Vec::from_iter(ranked.into_iter().map(|(_, it)| it)))
        };
        let fit = |cluster: &Cluster, least: f32| {
            let visits = nearest(cluster)?;
            let members = Moments::of(visits.iter().copied());
            let cluster = members.cluster();
            let mut certain = visits;
            certain.retain(|it| evidence(&cluster, it) >= least);
            (certain.len() >= CERTAIN).then_some((members, cluster, certain))
        };
        let (_, first, _) = fit(&Cluster::around(visit), PROMISING_EVIDENCE)?;
        let (members, cluster, mut certain) = fit(&first, CERTAIN_EVIDENCE)?;
        let others = all.iter().filter(|it| cluster.likeness(it) < NEARLY);
        let others = Moments::of(others.copied());
        let style = Style { members, others };
        certain.retain(|it| style.against_others(it) >= CERTAIN_EVIDENCE);
        (certain.len() >= CERTAIN).then_some(style)
    }
}
