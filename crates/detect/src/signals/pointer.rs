//! How the pointer moved and pressed.

mod centred_clicks;
mod driver_clicks;
mod dynamics;
mod even_speed;
mod hasty_clicks;
mod identical_clicks;
mod instant_clicks;
mod jumps;
mod no_pressure;
mod pressless_clicks;
mod scripted;
mod straight;
mod uniform_taps;

pub const SIGNALS: &[super::Signal] = &[
    dynamics::SIGNAL,
    straight::SIGNAL,
    even_speed::SIGNAL,
    jumps::SIGNAL,
    centred_clicks::SIGNAL,
    instant_clicks::SIGNAL,
    pressless_clicks::SIGNAL,
    no_pressure::SIGNAL,
    driver_clicks::SIGNAL,
    identical_clicks::SIGNAL,
    hasty_clicks::SIGNAL,
    uniform_taps::SIGNAL,
    scripted::SIGNAL,
];
