//! A posted form must hold a token made from a cookie's secret, which no other site can read.

use actix_web::http::StatusCode;
use maud::{Markup, html};

use crate::admin::Call;
use crate::http::Problem;

const FIELD: &str = "csrf";

pub fn field(secret: &str) -> Markup {
    html! { input type="hidden" name=(FIELD) value=[super::sign(secret, FIELD)]; }
}

pub fn check(call: &Call, secret: Option<&str>) -> Result<(), Problem> {
    // A neighbouring subdomain can plant a cookie, but cannot hide where its form is.
    let source = call.request.headers().get("sec-fetch-site");
    let is_foreign = source.is_some_and(|it| it != "same-origin" && it != "none");
    let detail = match secret {
        _ if is_foreign => "The form was sent from another site, so nothing was changed.",
        Some(secret) if super::is_signed(secret, FIELD, call.form.text(FIELD)) => return Ok(()),
        Some(_) => "The form is out of date, so nothing was changed. Reload it and try again.",
        None => {
            "The browser sent no cookie. The dashboard needs cookies, and HTTPS unless it is on localhost."
        }
    };
    Err(Problem::new(
        StatusCode::FORBIDDEN,
        "bad_csrf_token",
        detail,
    ))
}
