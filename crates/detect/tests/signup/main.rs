//! The signals that read facts: each with a visit that fires it, and a person whom it spares.
#![cfg(test)]

mod browser;
mod crowds;
mod email;
mod network;
mod rings;
mod scene;
