//! The handlers, a file for each page.

pub mod alerts;
pub mod home;
pub mod login;
pub mod models;
pub mod new_site;
pub mod password;
pub mod policy;
pub mod review;
pub mod reviews;
pub mod site;
