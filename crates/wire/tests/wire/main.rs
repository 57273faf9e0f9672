#![cfg(test)]

mod clocks;
mod delivery;
mod refusals;
mod support;
mod tokens;
mod work;
