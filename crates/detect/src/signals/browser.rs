//! What the browser says about itself.

mod automation_globals;
mod header_mismatch;
mod headless;
mod language;
mod missing_headers;
mod no_window;
mod system_mismatch;
mod time_zone;
mod touch_mismatch;
mod version_mismatch;
mod webdriver;

pub const SIGNALS: &[super::Signal] = &[
    webdriver::SIGNAL,
    automation_globals::SIGNAL,
    headless::SIGNAL,
    no_window::SIGNAL,
    system_mismatch::SIGNAL,
    version_mismatch::SIGNAL,
    touch_mismatch::SIGNAL,
    missing_headers::SIGNAL,
    header_mismatch::SIGNAL,
    time_zone::SIGNAL,
    language::SIGNAL,
];
