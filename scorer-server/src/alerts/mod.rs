//! Tells sites what happened: the store's outbox goes out as webhooks and mail.

pub mod courier;
pub mod destinations;
mod guard;
mod mail;
mod retry;
mod sender;
pub mod spike;
mod webhook;

pub use sender::Sender;
