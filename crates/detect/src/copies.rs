//! Finds recordings that are played again, in a memory of fixed size.

mod path;
mod prefilter;
pub(crate) mod profile;
mod rhythm;
mod sketch;

pub(crate) use path::is_flick;
pub use sketch::Sketch;

use std::collections::VecDeque;

use kinesic_wire::VisitId;

use prefilter::{LANES, Prefilter};

/// Every assessment is compared with all of them, so this bounds time as well as memory.
pub const VISITS_PER_SITE: usize = 20_000;

/// The sketches of one site's latest visits.
#[derive(Clone)]
pub struct Memory {
    capacity: u64,
    /// All but the last are full. The first may begin with sketches that no longer count.
    blocks: VecDeque<Block>,
    remembered: u64,
    /// Sketches with lower marks no longer count.
    oldest: u64,
}

#[derive(Clone)]
struct Block {
    /// The mark of its first sketch.
    mark: u64,
    sketches: Vec<(VisitId, Sketch)>,
    prefilter: Box<Prefilter>,
}

impl Memory {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity: capacity as u64,
            blocks: VecDeque::new(),
            remembered: 0,
            oldest: 0,
        }
    }

    /// How many other visits `sketch` is a near copy of. It is then remembered, unless it was a
    /// copy: the original already stands for it, and a flood of copies should push nothing out.
    pub fn visit(&mut self, id: VisitId, sketch: Sketch) -> u32 {
        self.visit_from(id, sketch, 0)
    }

    /// The same, for a sketch that is known to match nothing before `mark`.
    pub fn visit_from(&mut self, id: VisitId, sketch: Sketch, mark: u64) -> u32 {
        let copies = self.copies(id, &sketch, mark);
        if copies.is_none() {
            self.remember(id, sketch);
        }
        copies.unwrap_or(0)
    }

    /// Looks at what was remembered from `mark` on, and no further than this very sketch, if it is
    /// there. `None` if nothing matches, not even an earlier sketch of the same visit.
    pub fn copies(&self, id: VisitId, sketch: &Sketch, mark: u64) -> Option<u32> {
        let (mark, probes) = (mark.max(self.oldest), sketch.probes());
        let mut copies = None;
        for block in self.blocks.iter().filter(|block| block.end() > mark) {
            let lanes = block.prefilter.candidates(&probes);
            let lanes = lanes.filter(|lane| block.mark + *lane as u64 >= mark);
            for (other, earlier) in lanes.filter_map(|lane| block.sketches.get(lane)) {
                if earlier.matches(sketch) {
                    *copies.get_or_insert(0) += u32::from(*other != id);
                    if *other == id && earlier == sketch {
                        return copies;
                    }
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
        if self.remembered.is_multiple_of(LANES as u64) {
            self.blocks.push_back(Block {
                mark: self.remembered,
                sketches: Vec::new(),
                prefilter: Box::default(),
            });
        }
        if let Some(block) = self.blocks.back_mut() {
            block.prefilter.set(block.sketches.len(), &sketch.probes());
            block.sketches.push((id, sketch));
        }
        self.remembered += 1;
        self.drop_until(self.remembered.saturating_sub(self.capacity));
    }

    pub(crate) fn drop_until(&mut self, mark: u64) {
        self.oldest = self.oldest.max(mark);
        let is_over = |block: &mut Block| block.end() <= mark;
        while self.blocks.pop_front_if(is_over).is_some() {}
    }

    pub(crate) fn erase(&mut self, mark: u64) {
        let block = self.blocks.iter_mut().find(|block| block.end() > mark);
        let lane = (mark % LANES as u64) as usize;
        if let Some(block) = block.filter(|block| block.mark <= mark)
            && let Some(entry) = block.sketches.get_mut(lane)
        {
            *entry = (VisitId([0; 12]), Sketch::EMPTY);
            block.prefilter.set(lane, &Sketch::EMPTY.probes());
        }
    }
}

impl Block {
    fn end(&self) -> u64 {
        self.mark + LANES as u64
    }
}
