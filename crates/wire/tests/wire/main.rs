#![cfg(test)]

mod clocks;
mod delivery;
mod journeys;
mod refusals;
mod support;
mod tokens;
mod work;
