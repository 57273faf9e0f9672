//! A site's keys in order of arrival, with an index from each key to where it stands.

use std::collections::{HashMap, VecDeque};

use hashbrown::HashTable;

use super::Key;

/// Keeps each table small enough to grow without a pause that a visitor would notice.
const SHARDS: u64 = 256;

/// Counts the keys that a log has ever held, and wraps around.
pub type Position = u32;

/// Every sighting's keys, end to end.
#[derive(Default)]
pub struct Log {
    keys: VecDeque<Key>,
    first: Position,
    shards: HashMap<u64, Shard>,
}

#[derive(Default)]
struct Shard {
    /// Most keys occur once. These cost one position each, as the log already holds the key.
    once: HashTable<Position>,
    often: HashMap<Key, VecDeque<Position>>,
}

impl Log {
    pub fn end(&self) -> Position {
        self.first.wrapping_add(self.keys.len() as u32)
    }

    /// Unlike positions, offsets can be compared.
    pub fn offset(&self, position: Position) -> usize {
        position.wrapping_sub(self.first) as usize
    }

    pub fn between(&self, start: Position, end: Position) -> impl Iterator<Item = Key> {
        let count = self.offset(end).saturating_sub(self.offset(start));
        self.keys
            .iter()
            .skip(self.offset(start))
            .take(count)
            .copied()
    }

    /// Only a key that is `listed` can be found.
    pub fn push(&mut self, key: Key, listed: bool) {
        let position = self.end();
        // A ring comes round to all the memory that it has, so this one does not double.
        if self.keys.len() == self.keys.capacity() {
            self.keys.reserve_exact(headroom(self.keys.len()));
        }
        self.keys.push_back(key);
        if !listed {
            return;
        }
        let Shard { once, often } = self.shards.entry(shard(key)).or_default();
        if let Some(positions) = often.get_mut(&key) {
            return positions.push_back(position);
        }
        let key_at = |at: &Position| key_at(&self.keys, self.first, *at);
        // Removals use up a table's room too, and it would double for them.
        if once.len() == once.capacity() {
            let roomy = HashTable::with_capacity(once.len() + headroom(once.len()));
            for at in std::mem::replace(once, roomy) {
                once.insert_unique(key_at(&at), at, key_at);
            }
        }
        match once.find_entry(key, |at| key_at(at) == key) {
            Ok(found) => drop(often.insert(key, [found.remove().0, position].into())),
            Err(absent) => drop(absent.into_table().insert_unique(key, position, key_at)),
        }
    }

    pub fn pop(&mut self) {
        if let Some(key) = self.keys.pop_front() {
            self.unlist_at(key, self.first);
            self.first = self.first.wrapping_add(1);
        }
    }

    /// The key keeps its place, and can no longer be found there.
    pub fn unlist(&mut self, key: Key, start: Position, end: Position) {
        let place = self.between(start, end).position(|held| held == key);
        if let Some(place) = place {
            self.unlist_at(key, start.wrapping_add(place as u32));
        }
    }

    fn unlist_at(&mut self, key: Key, position: Position) {
        let offset = |at: &Position| at.wrapping_sub(self.first);
        let Some(Shard { once, often }) = self.shards.get_mut(&shard(key)) else {
            return;
        };
        if let Some(positions) = often.get_mut(&key) {
            // The oldest goes at every addition to a full log, and needs no search.
            if positions.pop_front_if(|at| *at == position).is_none()
                && position != self.first
                && let Ok(place) = positions.binary_search_by_key(&offset(&position), offset)
            {
                positions.remove(place);
            }
            if positions.is_empty() {
                often.remove(&key);
            }
        } else if let Ok(found) = once.find_entry(key, |at| *at == position) {
            found.remove();
        }
    }

    /// Oldest first, in two parts.
    fn find(&self, key: Key) -> [&[Position]; 2] {
        let Some(Shard { once, often }) = self.shards.get(&shard(key)) else {
            return [&[], &[]];
        };
        if let Some(positions) = often.get(&key) {
            return positions.as_slices().into();
        }
        let is_it = |at: &Position| key_at(&self.keys, self.first, *at) == key;
        let only = once.find(key, is_it);
        [only.map(std::slice::from_ref).unwrap_or_default(), &[]]
    }

    pub fn latest(&self, key: Key) -> impl Iterator<Item = Position> {
        self.find(key).into_iter().flatten().rev().copied()
    }

    /// How often the key is listed at or after `start`.
    pub fn count_from(&self, key: Key, start: Position) -> u32 {
        let is_before = |at: &Position| self.offset(*at) < self.offset(start);
        let count = |part: &[Position]| (part.len() - part.partition_point(is_before)) as u32;
        self.find(key).into_iter().map(count).sum()
    }
}

fn key_at(keys: &VecDeque<Key>, first: Position, position: Position) -> Key {
    let key = keys.get(position.wrapping_sub(first) as usize);
    key.copied().unwrap_or_default()
}

fn headroom(len: usize) -> usize {
    1 + len / 8
}

/// A table goes by a key's lowest and highest bits.
fn shard(key: Key) -> u64 {
    (key >> 32) % SHARDS
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

    use super::*;

    #[test]
    fn keys_are_found_and_forgotten_across_the_wrap_of_positions() {
        let mut log = Log {
            first: Position::MAX - 2,
            ..Log::default()
        };
        for key in [7, 8, 7, 9, 7] {
            log.push(key, true);
        }
        assert_eq!(Vec::from_iter(log.latest(7)), [1, u32::MAX, u32::MAX - 2]);
        assert_eq!(log.count_from(7, u32::MAX), 2);
        (0..4).for_each(|_| log.pop());
        assert_eq!([7, 8, 9].map(|key| log.latest(key).count()), [1, 0, 0]);
        log.pop();
        assert!(log.shards.values().all(|it| it.often.is_empty()));
        assert!(log.shards.values().all(|it| it.once.is_empty()));
    }

    #[test]
    fn a_full_log_takes_no_more_room_as_it_turns_over() {
        const HELD: u64 = 1500;
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        // All in one shard, which they fill well past half.
        let key = |n: u64| hasher.hash_one(n) & !((SHARDS - 1) << 32);
        let room = |log: &Log| log.shards[&0].once.allocation_size();
        let mut log = Log::default();
        (0..HELD).for_each(|n| log.push(key(n), true));
        let full = room(&log);
        for n in HELD..50 * HELD {
            log.pop();
            log.push(key(n), true);
        }
        assert_eq!(room(&log), full);
        assert!(log.keys.capacity() < HELD as usize * 5 / 4);
    }
}
