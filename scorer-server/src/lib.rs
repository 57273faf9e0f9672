//! The `kinesic` program: its command line and the scorer.

pub mod cli;
