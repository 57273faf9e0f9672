mod access;
pub mod browser;
mod logins;
mod policy;
mod sites;
mod users;
