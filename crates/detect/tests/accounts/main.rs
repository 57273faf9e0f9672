//! Simulated accounts, labelled by construction. `--nocapture` prints the figures of the manual.
#![cfg(test)]

mod customers;
mod life;
mod scripts;
mod states;
