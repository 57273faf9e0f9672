//! The handlers, a file for each page.

pub mod account;
pub mod accounts;
pub mod alerts;
pub mod assessment;
pub mod assessments;
pub mod campaign;
pub mod campaigns;
pub mod heat;
pub mod home;
pub mod login;
pub mod models;
pub mod new_site;
pub mod overview;
pub mod password;
mod period;
pub mod policy;
pub mod review;
pub mod reviews;
pub mod site;
