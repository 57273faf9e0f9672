//! Which entry holds a position of the log, without a search through a million of them.

use std::collections::VecDeque;

use super::log::Position;

/// About one entry's keys.
const SPACING: u32 = 16;

#[derive(Default)]
pub struct SparseIndex {
    /// The entry at every [`SPACING`]th position. Entries are numbered from the first there ever
    /// was, and the numbers wrap around.
    entries: VecDeque<u32>,
    /// Where the first signpost stands, or will.
    first: Position,
    added: u32,
    forgotten: u32,
}

impl SparseIndex {
    /// Takes the position after the new entry's keys.
    pub fn add_entry(&mut self, end: Position) {
        while is_before(self.next(), end) {
            self.entries.push_back(self.added);
        }
        self.added = self.added.wrapping_add(1);
    }

    pub fn forget_oldest_entry(&mut self) {
        while (self.entries.pop_front_if(|entry| *entry == self.forgotten)).is_some() {
            self.first = self.first.wrapping_add(SPACING);
        }
        self.forgotten = self.forgotten.wrapping_add(1);
    }

    /// The place, among those still held, of the entry with this position or of one shortly before.
    pub fn entry_near(&self, position: Position) -> usize {
        let signpost = position.wrapping_sub(self.first) / SPACING;
        let entry = self.entries.get(signpost as usize);
        entry.map_or(0, |entry| entry.wrapping_sub(self.forgotten) as usize)
    }

    fn next(&self) -> Position {
        let length = (self.entries.len() as u32).wrapping_mul(SPACING);
        self.first.wrapping_add(length)
    }
}

fn is_before(one: Position, other: Position) -> bool {
    one.wrapping_sub(other).cast_signed() < 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_position_leads_to_its_entry_or_just_before_across_the_wrap() {
        let mut end = Position::MAX - 500;
        let mut signposts = SparseIndex {
            first: end,
            added: u32::MAX - 9,
            forgotten: u32::MAX - 9,
            ..SparseIndex::default()
        };
        let mut held = VecDeque::new();
        for size in (0..200).map(|n| 1 + n * 7 % 40) {
            held.push_back(Vec::from_iter((0..size).map(|n| end.wrapping_add(n))));
            end = end.wrapping_add(size);
            signposts.add_entry(end);
            if held.len() > 6 {
                held.pop_front();
                signposts.forget_oldest_entry();
            }
            for (place, positions) in held.iter().enumerate() {
                for position in positions {
                    let near = signposts.entry_near(*position);
                    let between: usize = held.range(near..place).skip(1).map(Vec::len).sum();
                    assert!(between < SPACING as usize);
                }
            }
        }
    }
}
