//! Rules out nearly all of 64 sketches at once, and never one that matches.
//!
//! A distance is a sum, so some of its terms can already exceed the limit. The sketches' values lie
//! side by side, term by term, which lets the compiler take many sketches in one instruction.

use fearless_simd::{Level, dispatch};

use super::profile::{CLIP, clipped_difference, unsigned};

pub const LANES: usize = 64;
/// So many clipped differences fit a byte.
const TERMS_PER_BYTE: usize = (u8::MAX / CLIP) as usize;

/// The start of a profile, and the greatest distance at which it can match.
pub type Probe<'a> = Option<(&'a [i8], u32)>;

/// One part of two sketches must be near for them to match.
pub struct Probes<'a> {
    pub outline: Probe<'a>,
    pub rhythms: [Probe<'a>; 3],
}

/// With these many terms, each passes under 1% of strangers who fill the same form.
#[derive(Clone, Default)]
pub struct Prefilter {
    outline: Columns<64>,
    short: Columns<8>,
    first: Columns<12>,
    last: Columns<12>,
}

/// Each term is one line of the processor's cache.
#[derive(Clone)]
#[repr(C, align(64))]
struct Columns<const TERMS: usize> {
    terms: [[u8; LANES]; TERMS],
    /// The least distance that rules a lane out, which is 0 where it has no such part.
    too_far: [u16; LANES],
}

impl Prefilter {
    pub fn set(&mut self, lane: usize, probes: &Probes<'_>) {
        let [short, first, last] = probes.rhythms;
        self.outline.set(lane, probes.outline);
        self.short.set(lane, short);
        self.first.set(lane, first);
        self.last.set(lane, last);
    }

    /// The lanes that may match, in order.
    pub fn candidates(&self, probes: &Probes<'_>) -> impl Iterator<Item = usize> + use<> {
        // With the widest instructions that this processor has, for all that is inlined here.
        let near = dispatch!(Level::new(), _ => self.near(probes));
        let lanes = if near == [false; LANES] { 0 } else { LANES };
        (0..lanes).filter(move |lane| near.get(*lane) == Some(&true))
    }

    #[inline(always)]
    fn near(&self, probes: &Probes<'_>) -> [bool; LANES] {
        let [short, first, last] = probes.rhythms;
        let mut near = [false; LANES];
        self.outline.flag_near(probes.outline, &mut near);
        self.short.flag_near(short, &mut near);
        self.first.flag_near(first, &mut near);
        self.last.flag_near(last, &mut near);
        near
    }
}

impl<const TERMS: usize> Columns<TERMS> {
    fn set(&mut self, lane: usize, probe: Probe<'_>) {
        if let Some(bound) = self.too_far.get_mut(lane) {
            *bound = probe.map_or(0, |(_, limit)| too_far(limit));
        }
        let values = probe.into_iter().flat_map(|(values, _)| values);
        let values = values.chain(std::iter::repeat(&0));
        let places = self.terms.iter_mut().filter_map(|term| term.get_mut(lane));
        for (place, value) in places.zip(values) {
            *place = unsigned(*value);
        }
    }

    #[inline(always)]
    fn flag_near(&self, probe: Probe<'_>, near: &mut [bool; LANES]) {
        let Some((values, limit)) = probe else {
            return;
        };
        let mut distances = [0_u16; LANES];
        let groups = self.terms.chunks(TERMS_PER_BYTE);
        for (terms, values) in groups.zip(values.chunks(TERMS_PER_BYTE)) {
            for (distance, sum) in distances.iter_mut().zip(&sums(terms, values)) {
                *distance += u16::from(*sum);
            }
        }
        for ((near, distance), bound) in near.iter_mut().zip(&distances).zip(&self.too_far) {
            *near |= *distance < too_far(limit).min(*bound);
        }
    }
}

#[inline(always)]
fn sums(terms: &[[u8; LANES]], values: &[i8]) -> [u8; LANES] {
    let mut sums = [0_u8; LANES];
    for (term, value) in terms.iter().zip(values) {
        let value = unsigned(*value);
        for (sum, other) in sums.iter_mut().zip(term) {
            *sum = sum.wrapping_add(clipped_difference(value, *other));
        }
    }
    sums
}

impl<const TERMS: usize> Default for Columns<TERMS> {
    fn default() -> Self {
        Self {
            terms: [[0; LANES]; TERMS],
            too_far: [0; LANES],
        }
    }
}

fn too_far(limit: u32) -> u16 {
    u16::try_from(limit.saturating_add(1)).unwrap_or(u16::MAX)
}
