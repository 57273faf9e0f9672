//! Real servers on loopback, for tests and benchmarks. `cargo xtask test` installs them.
#![cfg(unix)]

mod daemon;
mod postgres;
mod redis;
mod tls;

pub use daemon::{Daemon, free_port, wait_until};
pub use postgres::Postgres;
pub use redis::Redis;
pub use tls::Certificate;
