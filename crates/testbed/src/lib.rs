//! Real servers on loopback, for tests and benchmarks. `cargo xtask test` installs them.
#![cfg(unix)]

mod daemon;
mod freeze;
mod nginx;
mod postgres;
mod redis;
mod tls;

pub use daemon::{Daemon, free_port, wait_until};
pub use freeze::Frozen;
pub use nginx::Nginx;
pub use postgres::Postgres;
pub use redis::Redis;
pub use tls::Certificate;
