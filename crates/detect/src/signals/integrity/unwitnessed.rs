//! Long activity claimed for the time before the ticket, which the scorer's clock never saw.

use kinesic_wire::limits;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "time_unwitnessed",
    family: Family::Integrity,
    message: "The visit claims activity from long before it first reached the scorer.",
    nature: Nature::Telling,
    weight: 6.0,
    measure,
};

/// A person whose collector reached the scorer late, but who then went on, is not such a case.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let (start_ms, _) = visit.span_ms()?;
    let before_ms = visit
        .all
        .ticket_ms
        .checked_sub(start_ms)
        .filter(|ms| *ms > 0)?;
    let witnessed_ms = visit.all.made_ms.saturating_sub(visit.all.ticket_ms);
    Some(flag(
        before_ms > limits::UNWITNESSED_MS
            && witnessed_ms < limits::UNWITNESSED_MS.min(before_ms / 4),
    ))
}
