//! Sites added with `--always`, for a customer's own browser tests, which are bots.

use kinesic_detect::Decision;

/// The decision and its risk. A bad token still does not pass, so that a test notices a form that
/// has lost its token.
pub fn ruling(always: Decision, token_is_valid: bool) -> (Decision, u8) {
    match always {
        Decision::Allow | Decision::Monitor if token_is_valid => (Decision::Allow, 0),
        Decision::Block => (Decision::Block, 100),
        _ => (Decision::Challenge, 65),
    }
}
