//! Kinesic away from the browser: visits as files, and the tools that read and make them.

mod compat;
pub mod drift;
pub mod eval;
pub mod gym;
pub mod import;
pub mod progress;
pub mod recordings;
pub mod replay;
pub mod rng;
pub mod sites;
pub mod takeover;
pub mod text;
pub mod trace;
pub mod train;

pub use compat::dice;
