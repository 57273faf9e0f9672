//! How values got into fields.

mod no_event;
mod no_keys;
mod pasted;
mod rapid_pastes;
mod script;
mod script_typed;

pub const SIGNALS: &[super::Signal] = &[
    script::SIGNAL,
    script_typed::SIGNAL,
    no_event::SIGNAL,
    no_keys::SIGNAL,
    pasted::SIGNAL,
    rapid_pastes::SIGNAL,
];
