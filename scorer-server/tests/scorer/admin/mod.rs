mod access;
mod alerts;
pub mod browser;
mod logins;
mod policy;
mod sites;
mod users;
