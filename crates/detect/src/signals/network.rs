//! What is known of the visitor's IP address. A privacy relay is no evidence.

mod abuse_history;
mod abuse_list;
mod claimed_country;
mod hosting;
mod proxy;
mod residential_proxy;
mod tor;
mod vpn;

use crate::stats::ramp;

pub const SIGNALS: &[super::Signal] = &[
    hosting::SIGNAL,
    vpn::SIGNAL,
    proxy::SIGNAL,
    tor::SIGNAL,
    abuse_list::SIGNAL,
    abuse_history::SIGNAL,
    claimed_country::SIGNAL,
    residential_proxy::SIGNAL,
];

/// A few abusers among many accounts are not the fault of the rest.
pub(super) fn bad_record(abusers: u32, accounts: u32) -> f32 {
    ramp(abusers as f32, 1.0, 4.0) * ramp(abusers as f32 / accounts.max(1) as f32, 0.4, 0.7)
}
