//! What every route needs of HTTP: the caller's address, their body, and how to say no.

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

/// A router's pattern without its regular expressions: `{id:.+}` becomes `{id}`.
pub fn path_of(pattern: String) -> String {
    if !pattern.contains(':') {
        return pattern;
    }
    let parts = pattern.split('/').map(|part| match part.split_once(':') {
        Some((name, _)) => format!("{name}}}"),
        None => part.into(),
    });
    Vec::from_iter(parts).join("/")
}
