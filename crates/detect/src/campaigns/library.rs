//! The strokes that campaigns' members have used, in one index.

use super::kd_tree::{KdTree, Neighbour};
use super::stroke::Descriptor;

/// A full library takes no more, so nothing can push its strokes out.
pub const MAX_STROKES: usize = 1_024;
/// More uses than this make a stroke no likelier.
pub const MAX_USES: u8 = 16;
/// Even a library of one stroke counts as this many.
const MIN_RIVALS: f32 = 8.0;

/// A tag is a library's serial number, times [`MAX_STROKES`], plus the stroke's place in it.
#[derive(Clone, Default)]
pub struct Libraries {
    /// Oldest first.
    all: Vec<Library>,
    index: KdTree,
}

#[derive(Clone)]
struct Library {
    serial: u64,
    /// Each with how often it was used.
    strokes: Vec<(Descriptor, u8)>,
    uses: u32,
}

impl Libraries {
    pub fn serial_of(tag: u64) -> u64 {
        tag / MAX_STROKES as u64
    }

    pub fn is_same(tag: u64, other: u64) -> bool {
        Self::serial_of(tag) == Self::serial_of(other)
    }

    pub fn nearest(&self, stroke: &Descriptor, count: usize) -> Vec<Neighbour> {
        self.index.nearest(stroke, count)
    }

    /// How many strokes were as likely as this one to be matched by chance. Later campaigns do not
    /// add to an earlier one's number, or a flood of them would blunt it.
    pub fn rivals(&self, tag: u64) -> Option<f32> {
        let rank = self.rank(Self::serial_of(tag))?;
        let library = self.all.get(rank)?;
        let (_, uses) = library.strokes.get(place_of(tag))?;
        let rivals = (library.uses as f32 / f32::from(*uses)).max(MIN_RIVALS);
        Some(rivals * (rank + 1) as f32)
    }

    pub fn strokes(&self, serial: u64) -> &[(Descriptor, u8)] {
        let library = self.rank(serial).and_then(|rank| self.all.get(rank));
        library.map_or(&[], |library| &library.strokes)
    }

    pub fn add(&mut self, serial: u64, stroke: &Descriptor, uses: u8) {
        let rank = self.all.partition_point(|it| it.serial < serial);
        if self.rank(serial).is_none() {
            let (strokes, uses) = (Vec::new(), 0);
            self.all.insert(
                rank,
                Library {
                    serial,
                    strokes,
                    uses,
                },
            );
        }
        if let Some(library) = (self.all.get_mut(rank)).filter(|it| it.strokes.len() < MAX_STROKES)
        {
            let tag = serial * MAX_STROKES as u64 + library.strokes.len() as u64;
            self.index.insert(stroke.clone(), tag);
            library.strokes.push((stroke.clone(), uses));
            library.uses += u32::from(uses);
        }
    }

    pub fn count_use(&mut self, tag: u64) {
        let rank = self.rank(Self::serial_of(tag));
        if let Some(library) = rank.and_then(|rank| self.all.get_mut(rank))
            && let Some((_, uses)) = library.strokes.get_mut(place_of(tag))
            && *uses < MAX_USES
        {
            *uses += 1;
            library.uses += 1;
        }
    }

    pub fn remove(&mut self, serial: u64) {
        if let Some(rank) = self.rank(serial) {
            self.all.remove(rank);
            self.index.retain(&|tag| Self::serial_of(tag) != serial);
        }
    }

    fn rank(&self, serial: u64) -> Option<usize> {
        self.all.binary_search_by_key(&serial, |it| it.serial).ok()
    }
}

fn place_of(tag: u64) -> usize {
    (tag % MAX_STROKES as u64) as usize
}
