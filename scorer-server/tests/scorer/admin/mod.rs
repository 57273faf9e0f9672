mod access;
mod alerts;
pub mod browser;
mod insight;
mod logins;
mod policy;
mod reviews;
mod sites;
mod users;
