//! The engine by itself. The scorer's tests reach its rules through the API.
#![cfg(test)]

mod purity;
mod record;
mod week;
