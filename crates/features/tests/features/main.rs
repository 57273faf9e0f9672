#![cfg(test)]

mod absurd;
mod fills;
mod keys;
mod pointer;
mod secrets;
mod support;
