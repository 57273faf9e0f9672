//! Requests without the headers that every browser sends.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "headers_missing",
    family: Family::Browser,
    message: "The request lacks headers that every browser sends.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Proxies and CDNs strip headers too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let headers = visit.facts.headers.as_ref()?;
    let present = headers.user_agent.is_some() && headers.has_accept && headers.has_accept_language;
    headers.complete.then(|| flag(!present))
}
