//! The benchmarks. Each prints its figures, and returns whether its targets were met.

pub mod ingest;
pub mod latency;
pub mod memory;
pub mod signups;
