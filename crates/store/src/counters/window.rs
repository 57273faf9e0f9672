//! One site's sightings of the last week, in order of time.

use std::collections::VecDeque;

use kinesic_engine::velocity::Earlier;

use super::log::{Log, Position};
use super::sparse_index::SparseIndex;
use super::{COUNTED_FOR_MS, Counted, Key, MAX_OTHERS, Sighting};

const HOUR_S: u32 = 3600;
const DAY_S: u32 = 24 * HOUR_S;
const WEEK_S: u32 = (COUNTED_FOR_MS / 1000) as u32;

#[derive(Default)]
pub struct Window {
    entries: VecDeque<Entry>,
    log: Log,
    index: SparseIndex,
}

struct Entry {
    unix_s: u32,
    start: Position,
    note: u64,
}

/// An entry, with the place of its keys in the log.
#[derive(Clone, Copy)]
struct Span {
    start: Position,
    end: Position,
    note: u64,
}

impl Window {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn add(&mut self, sighting: &Sighting) {
        let now_s = self.advance(sighting.time_unix_ms);
        if self.log.latest(sighting.token).next().is_some() {
            return;
        }
        let own = sighting.identities.iter();
        let own: Vec<Span> = own
            .flat_map(|key| self.latest(*key).take(MAX_OTHERS))
            .collect();
        if sighting.is_withdrawal() {
            return self.withdraw(&own, &sighting.keys);
        }
        let is_new = |key: &Key| !own.iter().any(|span| self.lists(*span, *key));
        let mut new: Vec<Key> = sighting.keys.iter().copied().filter(is_new).collect();
        if new.is_empty() {
            return;
        }
        self.entries.push_back(Entry {
            unix_s: now_s,
            start: self.log.end(),
            note: sighting.note,
        });
        for key in sighting.identities.iter().chain([&sighting.token]) {
            self.log.push(*key, true);
        }
        for key in &sighting.keys {
            self.log.push(*key, new.contains(key));
            new.retain(|other| other != key);
        }
        self.index.add_entry(self.log.end());
    }

    pub fn report(&self, sighting: &Sighting, described: &[bool]) -> Vec<Counted> {
        let now_s = seconds(sighting.time_unix_ms);
        let starts = [HOUR_S, DAY_S, WEEK_S].map(|length_s| self.start_of_last(length_s, now_s));
        let own = (sighting.keys.iter().chain(&sighting.identities)).chain([&sighting.token]);
        let own = own.fold(0, |bits, key| bits | bit(*key));
        let count = |(place, key): (usize, &Key)| {
            let is_described = described.get(place) != Some(&false);
            let [hour, day, week] = starts.map(|start| self.log.count_from(*key, start));
            let others = self
                .latest(*key)
                .filter_map(|span| self.compare(span, sighting, own));
            Counted {
                hour,
                day,
                week,
                others: others
                    .take(if is_described { MAX_OTHERS } else { 0 })
                    .collect(),
            }
        };
        sighting.keys.iter().enumerate().map(count).collect()
    }

    pub fn total(&self, key: Key, now_unix_ms: u64) -> u32 {
        (self.log).count_from(key, self.start_of_last(WEEK_S, seconds(now_unix_ms)))
    }

    pub fn forget_oldest(&mut self) {
        if self.entries.pop_front().is_some() {
            self.index.forget_oldest_entry();
        }
        for _ in 0..self.log.offset(self.start_of(0)) {
            self.log.pop();
        }
    }

    fn withdraw(&mut self, spans: &[Span], keys: &[Key]) {
        for span in spans {
            for key in keys {
                self.log.unlist(*key, span.start, span.end);
            }
        }
    }

    fn advance(&mut self, now_unix_ms: u64) -> u32 {
        let now_s = seconds(now_unix_ms);
        // After the clock is set back, nothing may stay in the future, where it would never age.
        let ahead = self.entries.iter_mut().rev();
        (ahead.take_while(|entry| entry.unix_s > now_s)).for_each(|entry| entry.unix_s = now_s);
        while (self.entries.front()).is_some_and(|entry| now_s - entry.unix_s >= WEEK_S) {
            self.forget_oldest();
        }
        now_s
    }

    fn start_of(&self, entry: usize) -> Position {
        (self.entries.get(entry)).map_or(self.log.end(), |entry| entry.start)
    }

    fn start_of_last(&self, length_s: u32, now_s: u32) -> Position {
        let is_older = |entry: &Entry| now_s.saturating_sub(entry.unix_s) >= length_s;
        self.start_of(self.entries.partition_point(is_older))
    }

    fn latest(&self, key: Key) -> impl Iterator<Item = Span> {
        self.log.latest(key).filter_map(|position| {
            let offset = self.log.offset(position);
            let next = (self.index.entry_near(position)..=self.len())
                .find(|entry| self.log.offset(self.start_of(*entry)) > offset)?;
            let entry = self.entries.get(next.checked_sub(1)?)?;
            Some(Span {
                start: entry.start,
                end: self.start_of(next),
                note: entry.note,
            })
        })
    }

    fn lists(&self, span: Span, key: Key) -> bool {
        self.log.count_from(key, span.start) > self.log.count_from(key, span.end)
    }

    /// `None` if it is the same account. `own` has the [`bit`] of each of the sighting's keys.
    fn compare(&self, span: Span, sighting: &Sighting, own: u128) -> Option<Earlier> {
        let mut shared = 0;
        let keys = self.log.between(span.start, span.end);
        for key in keys.filter(|key| own & bit(*key) != 0) {
            if key == sighting.token || sighting.identities.contains(&key) {
                return None;
            }
            let place = sighting.keys.iter().take(64).position(|own| *own == key);
            shared |= place.map_or(0, |place| 1 << place);
        }
        Some(Earlier::new(span.note, shared))
    }
}

/// Tells most keys apart, at far less than the cost of comparing each with each.
fn bit(key: Key) -> u128 {
    1 << (key % 128)
}

fn seconds(unix_ms: u64) -> u32 {
    u32::try_from(unix_ms / 1000).unwrap_or(u32::MAX)
}
