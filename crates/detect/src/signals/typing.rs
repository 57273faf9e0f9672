//! How keys were pressed.

mod bare_capitals;
mod burst;
mod dynamics;
mod hidden_tab;
mod identical_holds;
mod instant_switch;
mod metronomic;
mod no_holds;
mod scripted;
mod too_fast;

pub const SIGNALS: &[super::Signal] = &[
    dynamics::SIGNAL,
    too_fast::SIGNAL,
    burst::SIGNAL,
    metronomic::SIGNAL,
    identical_holds::SIGNAL,
    no_holds::SIGNAL,
    bare_capitals::SIGNAL,
    hidden_tab::SIGNAL,
    scripted::SIGNAL,
    instant_switch::SIGNAL,
];
