//! Approximate nearest neighbours among strokes, by best-bin-first search of a k-d tree.
//!
//! A search reads a fixed number of leaves, so a larger tree costs it only a few more branches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::stroke::{DIMENSIONS, Descriptor};
use crate::copies::profile::CLIP;

const LEAF_ENTRIES: usize = 48;
const LEAVES_PER_SEARCH: usize = 10;
/// Only crafted strokes come this deep. A leaf there drops its oldest entry instead of splitting.
const MAX_DEPTH: usize = 48;

type Entry = (Descriptor, u64);

/// Descriptors, each with a tag of the caller's.
#[derive(Clone)]
pub enum KdTree {
    Leaf(Vec<Entry>),
    Branch {
        axis: usize,
        /// Lesser values are in the first child.
        split: i8,
        children: Box<[KdTree; 2]>,
    },
}

#[derive(Clone, Copy)]
pub struct Neighbour {
    pub distance: u32,
    pub tag: u64,
}

impl KdTree {
    pub fn insert(&mut self, descriptor: Descriptor, tag: u64) {
        let (mut node, mut depth) = (self, 0);
        while let Self::Branch {
            axis,
            split,
            children,
        } = node
        {
            let [low, high] = &mut **children;
            let is_low = value(&descriptor, *axis) < *split;
            (node, depth) = (if is_low { low } else { high }, depth + 1);
        }
        let Self::Leaf(entries) = node else { return };
        if entries.len() == entries.capacity() {
            // Doubling would leave a third of the memory unused.
            entries.reserve_exact(8);
        }
        entries.push((descriptor, tag));
        if entries.len() > LEAF_ENTRIES {
            match branch(entries).filter(|_| depth < MAX_DEPTH) {
                Some(branch) => *node = branch,
                None => drop(entries.remove(0)),
            }
        }
    }

    /// Up to `count` of them, nearest first.
    pub fn nearest(&self, query: &Descriptor, count: usize) -> Vec<Neighbour> {
        let mut found: Vec<Neighbour> = Vec::with_capacity(count + 1);
        let mut limit = u32::MAX;
        self.search(query, |entries| {
            for (descriptor, tag) in entries {
                let (distance, tag) = (descriptor.distance(query), *tag);
                if distance < limit {
                    let place = found.partition_point(|other| other.distance <= distance);
                    found.insert(place, Neighbour { distance, tag });
                    if found.len() > count {
                        limit = found.pop().map_or(limit, |last| last.distance);
                    }
                }
            }
        });
        found
    }

    /// Also joins leaves that have become small, so that the tree shrinks with its entries.
    pub fn retain(&mut self, keep: &impl Fn(u64) -> bool) {
        match self {
            Self::Leaf(entries) => {
                entries.retain(|(_, tag)| keep(*tag));
                entries.shrink_to(entries.len() + 8);
            }
            Self::Branch { children, .. } => {
                children.iter_mut().for_each(|child| child.retain(keep));
                match &mut **children {
                    [Self::Leaf(a), Self::Leaf(b)] if a.len() + b.len() <= LEAF_ENTRIES / 2 => {
                        *self = Self::Leaf([a.as_slice(), b].concat());
                    }
                    [Self::Leaf(empty), other] if empty.is_empty() => *self = std::mem::take(other),
                    [other, Self::Leaf(empty)] if empty.is_empty() => *self = std::mem::take(other),
                    _ => {}
                }
            }
        }
    }

    /// Reads the leaves whose regions are nearest to `query`.
    fn search(&self, query: &Descriptor, mut read: impl FnMut(&[Entry])) {
        let mut passed = vec![self];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        for _ in 0..LEAVES_PER_SEARCH {
            let Some(Reverse((bound, index))) = queue.pop() else {
                return;
            };
            let mut next = passed.get(index).copied();
            while let Some(node) = next.take() {
                match node {
                    Self::Leaf(entries) => read(entries),
                    Self::Branch {
                        axis,
                        split,
                        children,
                    } => {
                        let (value, [low, high]) = (value(query, *axis), &**children);
                        let (near, far) = if value < *split {
                            (low, high)
                        } else {
                            (high, low)
                        };
                        let gap = u32::from(value.abs_diff(*split)) + 1;
                        queue.push(Reverse((bound + gap, passed.len())));
                        passed.push(far);
                        next = Some(near);
                    }
                }
            }
        }
    }
}

impl Default for KdTree {
    fn default() -> Self {
        Self::Leaf(Vec::new())
    }
}

/// Splits at the mean of the axis on which the entries are most scattered. `None` if all are equal.
fn branch(entries: &[Entry]) -> Option<KdTree> {
    let splits = (0..DIMENSIONS).map(|axis| {
        let values = entries.iter().map(|(entry, _)| value(entry, axis));
        let total: f32 = values.clone().map(f32::from).sum();
        let split = (total / entries.len() as f32).ceil() as i8;
        let gaps = values.map(|value| u32::from(value.abs_diff(split).min(2 * CLIP)));
        (gaps.sum::<u32>(), axis, split)
    });
    let (_, axis, split) = splits.max().filter(|(scatter, ..)| *scatter > 0)?;
    let (low, high) = (entries.iter().cloned()).partition(|(entry, _)| value(entry, axis) < split);
    Some(KdTree::Branch {
        axis,
        split,
        children: Box::new([KdTree::Leaf(low), KdTree::Leaf(high)]),
    })
}

fn value(descriptor: &Descriptor, axis: usize) -> i8 {
    descriptor.values().get(axis).copied().unwrap_or(0)
}
