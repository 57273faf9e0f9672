//! How the form as a whole was completed.

mod direct_arrival;
mod driven;
mod fields_at_once;
mod neither_human;
mod no_pointer;
mod too_quick;
mod unprompted_focus;

pub const SIGNALS: &[super::Signal] = &[
    too_quick::SIGNAL,
    fields_at_once::SIGNAL,
    driven::SIGNAL,
    unprompted_focus::SIGNAL,
    neither_human::SIGNAL,
    no_pointer::SIGNAL,
    direct_arrival::SIGNAL,
];
