//! How surely a visit's strokes were used before.
//!
//! A match is worth the logarithm of how unlikely a stranger's stroke was to come so near. The
//! chance grows with the number of strokes that have come since the matched one, so the same
//! thresholds hold in an empty memory and in a full one.

use super::arrival::Actor;
use super::history::History;
use super::kd_tree::Neighbour;
use super::library::Libraries;
use super::stroke::Descriptor;

/// How near strangers come to a stroke is read from the distance of its twelfth neighbour.
const NEIGHBOURS: usize = 12;
/// Some of those found are passed over, as the visitor's own or as forgotten.
const FOUND: usize = 20;
/// The share of strangers' strokes within a distance grows as this power of it.
const EXPONENT: f32 = 11.5;
/// At this distance that share would be 1, among the people of `kmt`.
const WIDEST_RADIUS: f32 = 345.0;
/// Nearer than this, two strokes are simply the same.
pub const SAME_DISTANCE: u32 = 100;
/// Others as near as this may be further copies of what was matched: at least, and at most.
const COPY_DISTANCE: (u32, u32) = (130, 160);
const MIN_DISTANCE: u32 = 50;
const STROKES_PER_VISIT: f32 = 6.0;
/// The latest visits count as this far back, or every next visit would be a likely copy.
const MIN_AGE_VISITS: f32 = 10.0;
/// What is taken off a match's evidence, so that about one stranger's stroke in ten has any.
const HISTORY_DISCOUNT: f32 = 3.5;
const LIBRARY_DISCOUNT: f32 = 2.0;
/// A stroke that matches nothing speaks a little against reuse.
const NO_MATCH: f32 = -0.5;
/// How many other visitors' matches of one stroke count.
const MATCHES_PER_STROKE: usize = 4;

/// One stroke against all that a site remembers.
pub struct Reuse {
    /// With visits of different actors, strongest first.
    pub visits: Vec<Match>,
    /// The best among campaigns' strokes.
    pub library: Option<Match>,
    /// The earliest visit of another actor that may hold a copy of it.
    pub first_use: Option<u64>,
    /// The same actor has made this very stroke before.
    pub is_repeated: bool,
}

#[derive(Clone, Copy)]
pub struct Match {
    /// The number of a visit, or the tag of a stroke in a library.
    pub with: u64,
    pub evidence: f32,
}

impl Reuse {
    pub fn of(stroke: &Descriptor, actor: &Actor, history: &History, known: &Libraries) -> Self {
        let mut is_repeated = false;
        let mut others = Vec::new();
        for neighbour in history.nearest(stroke, FOUND) {
            match history.get(neighbour.tag) {
                Some(visit) if visit.actor.is_same(actor) => {
                    is_repeated |= neighbour.distance < SAME_DISTANCE;
                }
                Some(visit) => others.push((neighbour, visit)),
                None => {}
            }
        }
        let distances = others.iter().map(|(neighbour, _)| neighbour.distance);
        let radius = radius_among(distances, history.stroke_count());
        let age = |of: &Neighbour| (history.next() - of.tag) as f32 + MIN_AGE_VISITS;
        let (mut visits, mut counted) = (Vec::new(), Vec::<&Actor>::new());
        for (neighbour, other) in others
            .iter()
            .take(NEIGHBOURS / 2)
            .filter(|(_, it)| !it.tied)
        {
            let by_age = rarity(neighbour, radius) - (age(neighbour) * STROKES_PER_VISIT).ln();
            // The latest visitors may be more like each other than the site's usual ones are.
            let lately = others.iter().map(|(other, _)| other);
            let lately = lately.filter(|other| age(other) <= 4.0 * age(neighbour));
            let evidence = by_age.min(isolation(neighbour, lately)) - HISTORY_DISCOUNT;
            if evidence > 0.0 && !counted.iter().any(|it| it.is_same(&other.actor)) {
                counted.push(&other.actor);
                let with = neighbour.tag;
                visits.push(Match { with, evidence });
            }
        }
        visits.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
        visits.truncate(MATCHES_PER_STROKE);
        let near = known.nearest(stroke, NEIGHBOURS);
        let library = near.iter().filter_map(|neighbour| {
            let by_size = rarity(neighbour, radius) - known.rivals(neighbour.tag)?.ln();
            let own = |other: &&Neighbour| Libraries::is_same(other.tag, neighbour.tag);
            let evidence = by_size.min(isolation(neighbour, near.iter().filter(own)));
            Some(Match {
                with: neighbour.tag,
                evidence: evidence - LIBRARY_DISCOUNT,
            })
        });
        let best = library.reduce(|a, b| if b.evidence > a.evidence { b } else { a });
        let copies = (others.iter()).filter(|(it, _)| it.distance <= COPY_DISTANCE.0);
        let uses = copies.map(|(it, _)| it.tag);
        Self {
            first_use: uses.chain(visits.iter().map(|it| it.with)).min(),
            visits,
            library: best.filter(|it| it.evidence > 0.0),
            is_repeated,
        }
    }

    pub fn evidence(&self) -> f32 {
        let matches = self.visits.iter().chain(&self.library);
        matches.map(|it| it.evidence).fold(NO_MATCH, f32::max)
    }
}

/// The earlier visits that any of the strokes match, oldest first, each with all its evidence.
pub fn by_visit(strokes: &[Reuse]) -> Vec<Match> {
    let mut matches = Vec::from_iter(strokes.iter().flat_map(|it| &it.visits).copied());
    matches.sort_by_key(|it| it.with);
    matches.dedup_by(|next, kept| {
        let is_same = next.with == kept.with;
        kept.evidence += if is_same { next.evidence } else { 0.0 };
        is_same
    });
    matches
}

/// The distance at which every stranger's stroke would match, from those of the nearest among so many.
fn radius_among(mut distances: impl Iterator<Item = u32>, strokes: usize) -> f32 {
    let share = NEIGHBOURS as f32 / strokes as f32;
    let last = distances.nth(NEIGHBOURS - 1);
    let radius = last.map(|distance| distance as f32 / share.powf(1.0 / EXPONENT));
    radius.map_or(WIDEST_RADIUS, |radius| radius.min(WIDEST_RADIUS))
}

/// The negative logarithm of the share of strokes within `radius` that would come so near.
fn rarity(neighbour: &Neighbour, radius: f32) -> f32 {
    EXPONENT * (radius / neighbour.distance.max(MIN_DISTANCE) as f32).ln()
}

/// How far a match stands out from the looser ones around it, which come nearest first. Copies of
/// a recording have a gap around them, and strokes that are merely plain have none.
fn isolation<'a>(neighbour: &Neighbour, others: impl Iterator<Item = &'a Neighbour>) -> f32 {
    const LOOSER: usize = 3;
    let copies = (neighbour.distance * 5 / 4).clamp(COPY_DISTANCE.0, COPY_DISTANCE.1);
    let mut looser = others.filter(|other| other.distance > copies);
    let last = looser.nth(LOOSER - 1).map(|last| last.distance as f32);
    last.map_or(f32::MAX, |radius| {
        rarity(neighbour, radius) - (LOOSER as f32).ln()
    })
}
