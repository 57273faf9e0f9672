//! The behaviour that every backend must have. It runs on SQLite, and again on PostgreSQL with
//! `KINESIC_TEST_STORE=postgres`.
#![cfg(test)]

mod accounts;
mod alerts;
mod assessments;
mod counters;
mod ledger;
mod live_visits;
mod models;
mod operators;
mod outcomes;
mod policies;
mod postgres;
mod privacy;
mod redis;
mod retention;
mod reviews;
mod sites;
mod sqlite_files;
mod support;
mod tabs;
mod tallies;
mod tampering;
mod vault;
