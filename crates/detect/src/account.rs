//! After signup: what an account has done in, its humanness and state out.
//!
//! Each event becomes a [`Step`]. A [`ActivitySummary`] holds a bounded summary of the steps, which is the
//! same in whatever order they came, and [`judge`] reads it with the [`signals`].

mod activity;
mod humanness;
mod settings;
pub mod signals;
mod standing;
mod step;
mod stored;
mod summary;

pub use crate::compat::account::*;
pub use humanness::{Component, PerComponent};
pub use settings::{RateLimit, Settings};
pub use standing::{Standing, State, judge};
pub use step::{PageView, Reading, Step};
pub use stored::Unreadable;
pub use summary::{ActivitySummary, Assessed};

const SECOND_MS: u64 = 1000;
const MINUTE_MS: u64 = 60 * SECOND_MS;
const DAY_MS: u64 = 24 * 60 * MINUTE_MS;
