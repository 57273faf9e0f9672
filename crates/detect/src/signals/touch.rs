//! Fingers, and desktop browsers that pose as phones.
//!
//! Some real phone shows each of the [`EMULATOR_TRAITS`], so one alone is ambiguous. No recording of a
//! phone says which browser it was, so training leaves these signals' weights as they are declared.

mod default_contact;
mod emulated;
mod keyless_text;
mod no_keyboard;
mod platform_mismatch;
mod ruled_swipes;
mod single_point;

pub use emulated::is_emulated;

use kinesic_wire::record::Environment;

use super::Signal;
use crate::visit::Visit;

pub const SIGNALS: &[Signal] = &[
    emulated::SIGNAL,
    platform_mismatch::SIGNAL,
    single_point::SIGNAL,
    default_contact::SIGNAL,
    keyless_text::SIGNAL,
    no_keyboard::SIGNAL,
    ruled_swipes::SIGNAL,
];

const EMULATOR_TRAITS: [Signal; 5] = [
    platform_mismatch::SIGNAL,
    single_point::SIGNAL,
    default_contact::SIGNAL,
    keyless_text::SIGNAL,
    no_keyboard::SIGNAL,
];

/// The browser and its user agent, if a finger touched it. Someone who only changed their user
/// agent uses a mouse.
fn touched_browser<'a>(visit: &Visit<'a>) -> Option<(&'a Environment, &'a str)> {
    visit.touches().next()?;
    let environment = visit.environment?;
    Some((environment, environment.user_agent.as_deref()?))
}

/// Android tablets leave "Mobile" out, and so do Android apps on a Chromebook.
fn names_a_phone(user_agent: &str) -> bool {
    user_agent.contains("Mobile")
}
