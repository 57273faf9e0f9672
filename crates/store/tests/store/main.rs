//! The behaviour that every backend must have. Only `support` and `sqlite_files` know which it is.
#![cfg(test)]

mod assessments;
mod counters;
mod live_visits;
mod policies;
mod sites;
mod sqlite_files;
mod support;
