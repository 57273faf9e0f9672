//! Addresses that this site has had trouble with.

use super::bad_record;
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "ip_abuse_history",
    family: Family::Network,
    message: "Most recent accounts from this address were blocked or reported.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let accounts = history.ip.as_ref()?.tally.week;
    (!visit.facts.network.as_ref()?.is_anonymiser())
        .then(|| bad_record(history.ip_abusers, accounts))
}
