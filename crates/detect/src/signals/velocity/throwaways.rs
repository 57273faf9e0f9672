//! One source of many throwaway mailboxes.

use super::beyond_a_household;
use crate::Family;
use crate::facts::{Network, Other, Seen};
use crate::places::zone_is_a_place;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "throwaway_run",
    family: Family::Velocity,
    message: "Several throwaway email addresses came from this device or network.",
    nature: Nature::Telling,
    weight: 3.0,
    measure,
};

/// Private browsers all show the same traits, and their users like disposable mail.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    if !history.marks.throwaway {
        return None;
    }
    let network = visit.facts.network.as_ref();
    let is_shared = network.is_some_and(Network::is_anonymiser);
    let time_zone = visit.environment.and_then(|it| it.time_zone.as_deref());
    let run = |seen: &Option<Seen>, related: fn(&Other) -> bool| {
        seen.as_ref().map_or(0, |seen| {
            seen.majority(|other| other.marks.throwaway && related(other))
        })
    };
    let mut longest = if is_shared {
        0
    } else {
        run(&history.subnet, |other| other.same_traits)
    };
    if time_zone.is_some_and(zone_is_a_place) {
        longest = (longest.max(run(&history.traits, |_| true)))
            .max(run(&history.domain, |other| other.same_traits));
    }
    Some(beyond_a_household(longest))
}
