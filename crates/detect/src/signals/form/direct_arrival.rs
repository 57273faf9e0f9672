//! Scripts open the form's own address.

use kinesic_wire::record::Referrer;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "form_direct_arrival",
    family: Family::Form,
    message: "The visit came straight to the form, from no other page.",
    nature: Nature::Ambiguous,
    weight: 0.05,
    measure,
};

/// So do bookmarks, links in mail and browsers that send no referrer.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(flag(visit.environment?.referrer? == Referrer::None))
}
