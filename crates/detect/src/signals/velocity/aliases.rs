//! Plus tags and dots that make one mailbox look like many.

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

/// Anyone can type tags onto a stranger's address, so tags from elsewhere are not held against the
/// plain one.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let mailbox = history.mailbox.as_ref()?;
    let spellings = mailbox.count(|other| {
        history.marks.tagged || !other.marks.tagged || other.same_subnet || other.same_traits
    });
    Some(flag(spellings >= 3))
}
