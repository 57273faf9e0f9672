//! Written by `crates/lab/tests/lab/touch_limits.rs`, from recordings of people.

/// One tap in 1,000 is shorter.
pub const MIN_TAP_MS: u16 = 16;
/// Of 50 runs of four taps, one is held more evenly.
pub const MIN_HOLD_DEVIATION_MS: f32 = 4.0;
/// One swipe in 100 is straighter.
pub const MIN_SWIPE_BOW: f32 = 0.0047;
/// One swipe in 100 is more even.
pub const MIN_SWIPE_SPEED_VARIATION: f32 = 0.16;
