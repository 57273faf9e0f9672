//! The real binary, over loopback HTTP. One test program, because linking is slow.
#![cfg(test)]
#![cfg(unix)]

mod accounts;
mod admin;
mod alerts;
mod assess;
mod audit;
mod batches;
mod campaigns;
mod configuration;
mod evidence;
mod faults;
mod fixtures;
mod forgers;
mod golden;
mod learning;
mod limits;
mod lookup;
mod metrics;
mod modules;
mod moving;
mod openapi;
mod outcomes;
mod policies;
mod repeats;
mod replicas;
mod restarts;
mod retries;
mod signup;
mod sites;
mod siteverify;
mod slow_clients;
mod support;
mod takeover;
mod tokens;
mod work;
