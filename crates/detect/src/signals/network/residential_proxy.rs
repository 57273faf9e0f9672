//! One browser that borrows home addresses on another continent.

use crate::Family;
use crate::signals::velocity::beyond_a_household;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;
use crate::visit::distinct;

pub const SIGNAL: Signal = Signal {
    code: "residential_proxy",
    family: Family::Network,
    message: "This kind of device keeps appearing on different home networks, far from its time zone.",
    nature: Nature::Telling,
    weight: 4.5,
    measure,
};

/// Travellers are a few among the owners of their model, and a group of them shares a network or
/// two. Without a hosting list, all users of VPNs would look like this.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let traits = history.traits.as_ref()?;
    if visit.facts.network.as_ref()?.hosting? || !history.marks.astray || history.marks.anonymous {
        return None;
    }
    let astray = traits.others.iter().filter(|other| other.marks.astray);
    let networks = distinct(astray.filter_map(|other| other.marks.asn));
    let accounts =
        traits.majority(|other| other.marks.astray && !other.marks.anonymous && !other.same_subnet);
    Some(beyond_a_household(accounts) * flag(networks >= 3))
}
