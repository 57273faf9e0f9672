//! Kinesic away from the browser: visits as files, and the tools that read and make them.

pub mod dice;
pub mod gym;
pub mod import;
pub mod replay;
pub mod text;
pub mod trace;
