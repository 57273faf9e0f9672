//! Plus tags and dots that make one mailbox look like many.

use super::HEARSAY;
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "mailbox_aliases",
    family: Family::Velocity,
    message: "More than three spellings of this mailbox were used in 7 days.",
    nature: Nature::Telling,
    weight: 5.0,
    measure,
};

/// Anyone can type tags and dots onto a stranger's address. Against an address with no tag, dots
/// from elsewhere count little, and tags from elsewhere not at all.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let mailbox = history.mailbox.as_ref()?;
    let tied = mailbox.count(|other| history.marks.tagged || other.is_tied());
    let possible = mailbox.count(|other| !other.marks.tagged || other.is_tied());
    Some(flag(tied >= 3).max(HEARSAY * flag(possible >= 3)))
}
