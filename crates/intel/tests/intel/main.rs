//! The crate as a scorer uses it, against files and servers on loopback.

#![cfg(test)]

mod dns_server;
mod email;
mod fixture;
mod formats;
mod http_server;
mod mmdb;
mod online;
mod real_data;
mod update;
