#![cfg(test)]

mod files;
mod lists;
mod rules;
mod scopes;
mod support;
