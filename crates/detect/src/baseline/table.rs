//! A map that never outgrows its room.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Table<K, V, const ROOM: usize>(Vec<Entry<K, V>>);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Entry<K, V> {
    key: K,
    uses: u8,
    /// Updates of the table since the last use.
    idle: u8,
    value: V,
}

impl<K: PartialEq, V: Default, const ROOM: usize> Table<K, V, ROOM> {
    /// More would let an entry of long ago keep its place for good.
    const MAX_USES: u8 = 30;

    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.0.iter().find(|entry| entry.key == *key)?.value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.0.iter().map(|entry| (&entry.key, &entry.value))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        (self.0.iter_mut()).map(|entry| (&entry.key, &mut entry.value))
    }

    /// Adds one visit's items. Entries that are seldom used and long idle make room, so a flood of
    /// new keys displaces its own kind first.
    pub fn update<T>(&mut self, items: impl Iterator<Item = (K, T)>, add: impl Fn(&mut V, T)) {
        let mut items = items.peekable();
        if items.peek().is_none() {
            return;
        }
        for entry in &mut self.0 {
            entry.idle = entry.idle.saturating_add(1);
        }
        for (key, item) in items {
            let found = self.0.iter().position(|entry| entry.key == key);
            let at = found.unwrap_or(self.0.len());
            self.0.extend(found.is_none().then(|| Entry::new(key)));
            if let Some(entry) = self.0.get_mut(at) {
                entry.uses = entry.uses.saturating_add(1).min(Self::MAX_USES);
                entry.idle = 0;
                add(&mut entry.value, item);
            }
        }
        if self.0.len() > ROOM {
            self.0.sort_by_key(Entry::staleness);
            self.0.truncate(ROOM);
        }
    }
}

impl<K, V: Default> Entry<K, V> {
    fn new(key: K) -> Self {
        Self {
            key,
            uses: 0,
            idle: 0,
            value: V::default(),
        }
    }

    fn staleness(&self) -> u32 {
        (u32::from(self.idle) + 1) * 1_000 / u32::from(self.uses.max(1))
    }
}

impl<K, V, const ROOM: usize> Default for Table<K, V, ROOM> {
    fn default() -> Self {
        Self(Vec::new())
    }
}
