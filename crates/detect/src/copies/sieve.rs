//! Rules out nearly all of 64 sketches at once, and never one that matches.
//!
//! A distance is a sum, so some of its terms can already exceed the limit. The sketches' values lie
//! side by side, term by term, which lets the compiler take many sketches in one instruction.

use fearless_simd::{Level, dispatch};

use super::profile::CLIP;

pub const LANES: usize = 64;
/// So many clipped differences fit a byte.
const TERMS_PER_BYTE: usize = (u8::MAX / CLIP) as usize;

/// The start of a profile, and the greatest distance at which it can match.
pub type Part<'a> = Option<(&'a [i8], u32)>;

/// One part of two sketches must be near for them to match.
pub struct Parts<'a> {
    pub outline: Part<'a>,
    pub rhythms: [Part<'a>; 3],
}

/// With these many terms, each passes under 1% of strangers who fill the same form.
#[derive(Clone, Default)]
pub struct Sieve {
    outline: Mesh<64>,
    short: Mesh<8>,
    first: Mesh<12>,
    last: Mesh<12>,
}

/// Each term is one line of the processor's cache.
#[derive(Clone)]
#[repr(C, align(64))]
struct Mesh<const TERMS: usize> {
    terms: [[u8; LANES]; TERMS],
    /// The least distance that rules a lane out, which is 0 where it has no such part.
    too_far: [u16; LANES],
}

impl Sieve {
    pub fn set(&mut self, lane: usize, parts: &Parts<'_>) {
        let [short, first, last] = parts.rhythms;
        self.outline.set(lane, parts.outline);
        self.short.set(lane, short);
        self.first.set(lane, first);
        self.last.set(lane, last);
    }

    /// The lanes that may match, in order.
    pub fn pass(&self, parts: &Parts<'_>) -> impl Iterator<Item = usize> + use<> {
        // With the widest instructions that this processor has, for all that is inlined here.
        let near = dispatch!(Level::new(), _ => self.near(parts));
        let lanes = if near == [false; LANES] { 0 } else { LANES };
        (0..lanes).filter(move |lane| near.get(*lane) == Some(&true))
    }

    #[inline(always)]
    fn near(&self, parts: &Parts<'_>) -> [bool; LANES] {
        let [short, first, last] = parts.rhythms;
        let mut near = [false; LANES];
        self.outline.mark(parts.outline, &mut near);
        self.short.mark(short, &mut near);
        self.first.mark(first, &mut near);
        self.last.mark(last, &mut near);
        near
    }
}

impl<const TERMS: usize> Mesh<TERMS> {
    fn set(&mut self, lane: usize, part: Part<'_>) {
        let (Some((values, limit)), Some(bound)) = (part, self.too_far.get_mut(lane)) else {
            return;
        };
        *bound = too_far(limit);
        let places = self.terms.iter_mut().filter_map(|term| term.get_mut(lane));
        for (place, value) in places.zip(values) {
            *place = unsigned(*value);
        }
    }

    #[inline(always)]
    fn mark(&self, part: Part<'_>, near: &mut [bool; LANES]) {
        let Some((values, limit)) = part else {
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
            // `abs_diff` widens each byte first, and takes three times as long.
            let difference = value.saturating_sub(*other) | other.saturating_sub(value);
            *sum = sum.wrapping_add(difference.min(CLIP));
        }
    }
    sums
}

impl<const TERMS: usize> Default for Mesh<TERMS> {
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

/// Keeps differences as they are. The oldest x86-64 processors compare only such bytes quickly.
fn unsigned(value: i8) -> u8 {
    value.cast_unsigned() ^ 0x80
}
