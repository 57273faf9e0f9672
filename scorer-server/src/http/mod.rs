//! What every route needs of HTTP: who is calling, their body, and how to say no.

pub mod auth;
pub mod body;
pub mod client;
pub mod deadline;
pub mod in_flight;
pub mod json;
mod problem;
pub mod rate_limit;
pub mod stalled;
pub mod unread;

pub use problem::{Problem, ProblemDetails};
