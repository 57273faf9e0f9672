#![cfg(test)]

mod corpus;
mod import;
mod replay;
mod text;
mod trace;
