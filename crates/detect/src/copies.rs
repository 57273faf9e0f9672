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
}

impl Memory {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity,
            sketches: VecDeque::new(),
        }
    }

    /// How many other visits `sketch` is a near copy of. It is then remembered, unless it was a
    /// copy: the original already stands for it, and a flood of copies should push nothing out.
    pub fn visit(&mut self, id: VisitId, sketch: Sketch) -> u32 {
        let (mut copies, mut known) = (0, false);
        for (other, _) in self
            .sketches
            .iter()
            .filter(|(_, earlier)| earlier.matches(&sketch))
        {
            copies += u32::from(*other != id);
            known = true;
        }
        if !known && self.capacity > 0 {
            if self.sketches.len() >= self.capacity {
                self.sketches.pop_front();
            }
            self.sketches.push_back((id, sketch));
        }
        copies
    }
}
