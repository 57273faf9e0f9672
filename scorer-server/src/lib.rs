//! The `kinesic` program: its command line and the scorer.
//!
//! Modules import only from those below them, which `tests/scorer/modules.rs` checks. From the top:
//!
//! - [`cli`] and [`scorer`] start things, and `services` and `upkeep` wire them together.
//! - `routes`, `openapi` and [`admin`] parse requests and render replies.
//! - `assess`, `intake`, `accounts`, `outcomes`, `reviews`, `trial`, `alerts` and `learning` gather
//!   what `kinesic-engine` needs, and commit what it decides. They hold no rule.
//! - The rest are parts that several of those use.

mod accounts;
pub mod admin;
mod alerts;
mod assess;
pub mod cli;
mod clock;
mod compat;
mod database;
mod evidence;
mod http;
mod intake;
mod keys;
mod learning;
mod logging;
mod metrics;
mod model;
mod openapi;
mod outcomes;
mod policies;
mod random;
mod reviews;
mod routes;
pub mod scorer;
mod services;
pub mod settings;
mod shutdown;
pub mod sites;
mod siteverify;
mod trial;
mod upkeep;
