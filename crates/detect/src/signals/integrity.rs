//! Whether the token and the records can be believed.

mod keys_mismatch;
mod near_copy;
mod overlapping_strokes;
mod path_mismatch;
mod token_refused;
mod token_repeated;
mod unwitnessed;

pub const SIGNALS: &[super::Signal] = &[
    token_refused::SIGNAL,
    token_repeated::SIGNAL,
    near_copy::SIGNAL,
    unwitnessed::SIGNAL,
    path_mismatch::SIGNAL,
    overlapping_strokes::SIGNAL,
    keys_mismatch::SIGNAL,
];
