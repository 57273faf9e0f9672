//! Finds recordings that are played again, in a memory of fixed size.

mod path;
mod profile;
mod rhythm;
mod sketch;

pub use sketch::Sketch;

use std::collections::VecDeque;

use kinesic_wire::VisitId;

/// Every assessment is compared with all of them, so this bounds time as well as memory.
pub const VISITS_PER_SITE: usize = 20_000;

/// The sketches of one site's latest visits.
#[derive(Clone)]
pub struct Memory {
    capacity: usize,
    sketches: VecDeque<(VisitId, Sketch)>,
    remembered: u64,
}

impl Memory {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity,
            sketches: VecDeque::new(),
            remembered: 0,
        }
    }

    /// How many other visits `sketch` is a near copy of. It is then remembered, unless it was a
    /// copy: the original already stands for it, and a flood of copies should push nothing out.
    pub fn visit(&mut self, id: VisitId, sketch: Sketch) -> u32 {
        let copies = self.copies(id, &sketch, 0);
        if copies.is_none() {
            self.remember(id, sketch);
        }
        copies.unwrap_or(0)
    }

    /// Looks at what was remembered from `mark` on, and no further than this very sketch, if it is
    /// there. `None` if nothing matches, not even an earlier sketch of the same visit.
    pub fn copies(&self, id: VisitId, sketch: &Sketch, mark: u64) -> Option<u32> {
        let newer = usize::try_from(self.remembered.saturating_sub(mark)).unwrap_or(usize::MAX);
        let mut copies = None;
        for (other, earlier) in self
            .sketches
            .range(self.sketches.len().saturating_sub(newer)..)
        {
            if earlier.matches(sketch) {
                *copies.get_or_insert(0) += u32::from(*other != id);
                if *other == id && earlier == sketch {
                    break;
                }
            }
        }
        copies
    }

    /// Where the next sketch will stand.
    pub fn mark(&self) -> u64 {
        self.remembered
    }

    pub fn remember(&mut self, id: VisitId, sketch: Sketch) {
        self.sketches.push_back((id, sketch));
        self.remembered += 1;
        if self.sketches.len() > self.capacity {
            self.sketches.pop_front();
        }
    }
}
