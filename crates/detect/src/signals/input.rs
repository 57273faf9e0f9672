//! How values got into fields.

mod no_event;
mod no_keys;
mod pasted;
mod rapid_pastes;
mod script;

pub const SIGNALS: &[super::Signal] = &[
    script::SIGNAL,
    no_event::SIGNAL,
    no_keys::SIGNAL,
    pasted::SIGNAL,
    rapid_pastes::SIGNAL,
];
