//! The `kinesic` program: its command line and the scorer.
//!
//! [`scorer::Scorer`] runs the server. Its `routes` are thin: the work is in `visit`, for pages,
//! and in `assess`, for backends.

mod accounts;
pub mod admin;
mod alerts;
mod assess;
pub mod cli;
mod clock;
mod demo;
mod evidence;
mod http;
mod journey;
mod keys;
mod learning;
mod logging;
mod memories;
mod metrics;
mod model;
mod openapi;
mod outcome;
mod policies;
mod random;
mod replay;
mod reviews;
mod routes;
pub mod scorer;
pub mod settings;
mod shutdown;
#[cfg(test)]
mod simulation;
pub mod sites;
mod siteverify;
mod state;
mod status;
mod upkeep;
mod visit;
