//! The dashboard at `/admin`.
//!
//! To add a page, write a handler in [`pages`] that takes an [`AtSite`], builds its markup from
//! [`ui`] and returns `cx.page(…)`. Then give it a row in [`routes`], which also makes its
//! navigation entry and puts it under the access test.

mod assets;
pub(crate) mod auth;
mod context;
mod form;
mod gate;
mod pages;
mod route;
mod routes;
pub mod ui;

use actix_web::HttpResponse;

use crate::http::Problem;
pub(crate) use context::Dashboard;
use context::{AtSite, Call, LoggedIn};
pub use route::{Access, Route, configure};
pub use routes::ROUTES;

/// A problem is shown as a page.
type Reply = Result<HttpResponse, Problem>;
