//! A site's latest visits that were in no campaign when they came, and an index of their strokes.

use std::collections::{HashMap, VecDeque};

use super::arrival::{Actor, Arrival, Reference};
use super::kd_tree::{KdTree, Neighbour};
use super::stroke::Descriptor;

/// The index is cleared of dropped visits this many times while the history turns over once.
const SWEEPS_PER_TURN: usize = 8;

/// Visits are numbered in order of arrival, and the index's tags are those numbers.
#[derive(Clone)]
pub struct History {
    capacity: usize,
    /// `None` where one was erased.
    visits: VecDeque<Option<Remembered>>,
    first: u64,
    index: KdTree,
    indexed_strokes: usize,
    unswept: usize,
    /// For each of an actor's keys, the numbers of its first visit and its last.
    seen: HashMap<u64, [u64; 2]>,
}

#[derive(Clone)]
pub struct Remembered {
    pub reference: Reference,
    pub time_unix_ms: u64,
    pub actor: Actor,
    pub strokes: Box<[Descriptor]>,
    /// Where its sketch stands among those of the near copies, if it is there.
    pub sketch_mark: Option<u64>,
    /// It was tied to a campaign afterwards.
    pub tied: bool,
    is_original: bool,
}

impl History {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity,
            visits: VecDeque::new(),
            first: 0,
            index: KdTree::default(),
            indexed_strokes: 0,
            unswept: 0,
            seen: HashMap::new(),
        }
    }

    /// The number of the next visit.
    pub fn next(&self) -> u64 {
        self.first + self.visits.len() as u64
    }

    /// The number of the first visit that came after that time.
    pub fn first_after(&self, time_unix_ms: u64) -> u64 {
        let is_before = |visit: &Option<Remembered>| {
            (visit.as_ref()).is_some_and(|visit| visit.time_unix_ms <= time_unix_ms)
        };
        let last = self.visits.iter().rposition(is_before);
        self.first + last.map_or(0, |place| place as u64 + 1)
    }

    pub fn get(&self, number: u64) -> Option<&Remembered> {
        self.visits.get(self.place(number)?)?.as_ref()
    }

    /// Marks a visit as a member of a campaign. `None` if it was one already, or is an original.
    pub fn tie(&mut self, number: u64) -> Option<Reference> {
        let visit = (self.get_mut(number)).filter(|visit| !visit.tied && !visit.is_original)?;
        visit.tied = true;
        Some(visit.reference)
    }

    fn get_mut(&mut self, number: u64) -> Option<&mut Remembered> {
        let place = self.place(number)?;
        self.visits.get_mut(place)?.as_mut()
    }

    pub fn nearest(&self, stroke: &Descriptor, count: usize) -> Vec<Neighbour> {
        self.index.nearest(stroke, count)
    }

    pub fn stroke_count(&self) -> usize {
        self.indexed_strokes
    }

    pub fn is_empty(&self) -> bool {
        self.visits.is_empty()
    }

    /// Whether the actor made a visit with a lower number than that.
    pub fn has_seen(&self, actor: &Actor, before: u64) -> bool {
        self.first_of(actor).is_some_and(|first| first < before)
    }

    /// The number of the actor's first visit.
    pub fn first_of(&self, actor: &Actor) -> Option<u64> {
        let spans = actor.keys().filter_map(|key| self.seen.get(&key));
        spans.map(|[first, _]| *first).min()
    }

    /// Whether that page load has been remembered, with an earlier token.
    pub fn has_page_load(&self, actor: &Actor) -> bool {
        self.seen.contains_key(&actor.visit_key())
    }

    /// Notes that a campaign may be copying that visit.
    pub fn mark_original(&mut self, number: u64) {
        let key = self.get(number).map(|visit| visit.actor.visit_key());
        let first = key
            .and_then(|key| self.seen.get(&key))
            .map(|[first, _]| *first);
        if let Some(visit) = first.and_then(|first| self.get_mut(first)) {
            visit.is_original = true;
        }
    }

    pub fn is_original(&self, actor: &Actor) -> bool {
        let first = (self.seen.get(&actor.visit_key())).and_then(|[first, _]| self.get(*first));
        first.is_some_and(|visit| visit.is_original)
    }

    pub fn push(
        &mut self,
        arrival: &Arrival,
        strokes: Box<[Descriptor]>,
        sketch_mark: Option<u64>,
    ) {
        let (number, actor) = (self.next(), arrival.actor());
        for stroke in &strokes {
            self.index.insert(stroke.clone(), number);
        }
        for key in actor.keys() {
            let [_, last] = self.seen.entry(key).or_insert([number; 2]);
            *last = number;
        }
        self.indexed_strokes += strokes.len();
        self.visits.push_back(Some(Remembered {
            reference: arrival.reference,
            time_unix_ms: arrival.time_unix_ms,
            actor,
            strokes,
            sketch_mark,
            tied: false,
            is_original: false,
        }));
    }

    /// Drops the visits that came before that time, and the oldest of those that have no room.
    pub fn trim(&mut self, before_unix_ms: u64, mut dropped: impl FnMut(&Remembered)) {
        while let Some(oldest) = self.visits.front() {
            let is_live = (oldest.as_ref()).is_some_and(|it| it.time_unix_ms >= before_unix_ms);
            if is_live && self.visits.len() <= self.capacity {
                break;
            }
            if let Some(Some(visit)) = self.visits.pop_front() {
                self.release(&visit, self.first);
                dropped(&visit);
            }
            self.first += 1;
        }
        if self.unswept > self.visits.len() / SWEEPS_PER_TURN {
            self.sweep();
        }
    }

    pub fn erase(&mut self, is_erased: impl Fn(&Reference) -> bool) -> Vec<Remembered> {
        let taken = (self.visits.iter_mut()).map(|it| it.take_if(|it| is_erased(&it.reference)));
        let numbered = (self.first..).zip(taken);
        let erased = Vec::from_iter(numbered.filter_map(|(number, visit)| Some((number, visit?))));
        for (number, visit) in &erased {
            self.release(visit, *number);
        }
        self.sweep();
        erased.into_iter().map(|(_, visit)| visit).collect()
    }

    /// Removes the strokes of dropped visits, which searches only pass over until then.
    fn sweep(&mut self) {
        if std::mem::take(&mut self.unswept) == 0 {
            return;
        }
        let mut index = std::mem::take(&mut self.index);
        let is_kept = Vec::from_iter(self.visits.iter().map(Option::is_some));
        index.retain(&|number| self.place(number).and_then(|it| is_kept.get(it)) == Some(&true));
        self.index = index;
        self.visits.shrink_to(2 * self.visits.len());
        self.seen.shrink_to(2 * self.seen.len());
    }

    fn release(&mut self, visit: &Remembered, number: u64) {
        for key in visit.actor.keys() {
            if self.seen.get(&key).is_some_and(|[_, last]| *last == number) {
                self.seen.remove(&key);
            }
        }
        self.indexed_strokes -= visit.strokes.len();
        self.unswept += 1;
    }

    fn place(&self, number: u64) -> Option<usize> {
        usize::try_from(number.checked_sub(self.first)?).ok()
    }
}
