//! What this account has in common with others.
//!
//! Whatever a crowd of honest people can cause is `Ambiguous`, so that it cannot add up to a stop.

mod address;
mod aliases;
mod asn;
mod device;
mod domain;
mod ip;
mod many_networks;
mod numbered;
mod payment;
mod promo;
mod same_place;
mod server_burst;
mod site;
mod subnet;
mod throwaways;
mod user_agent;

use crate::facts::{LinkKind, Seen};
use crate::visit::Visit;

pub const SIGNALS: &[super::Signal] = &[
    aliases::SIGNAL,
    numbered::SIGNAL,
    device::SIGNAL,
    same_place::SIGNAL,
    many_networks::SIGNAL,
    throwaways::SIGNAL,
    payment::SIGNAL,
    address::SIGNAL,
    promo::SIGNAL,
    server_burst::SIGNAL,
    ip::SIGNAL,
    subnet::SIGNAL,
    asn::SIGNAL,
    user_agent::SIGNAL,
    domain::SIGNAL,
    site::SIGNAL,
];

/// The strength of a run of addresses that a stranger may have typed to harm their owner. Two such
/// runs and all ambiguous signals together stay short of a stop.
const HEARSAY: f32 = 0.25;

/// The strength of so many other accounts. A family of four shares a card, a computer and an
/// address at once, and all of that together must stay slight.
pub(super) fn beyond_a_household(others: usize) -> f32 {
    match others {
        0..=2 => 0.0,
        3 => 0.1,
        _ => 1.0,
    }
}

fn strongest_link(visit: &Visit<'_>, kind: LinkKind, strength: fn(&Seen) -> f32) -> Option<f32> {
    let links = visit.facts.history.as_ref()?.links.iter();
    (links.filter(|(other, _)| *other == kind))
        .map(|(_, seen)| strength(seen))
        .reduce(f32::max)
}
