//! Reads the body of `POST /v1/assess`.

mod claims;
mod signing;

use kinesic_engine::request::AssessRequest;
use kinesic_wire::limits::MAX_ACTION_BYTES;

use crate::http::Problem;
use crate::http::json::{Fields, MAX_ID_BYTES};

/// Well above any real address: whether it is one is a fact to report, not an error.
const MAX_EMAIL_BYTES: usize = 1024;

pub fn parse(body: &[u8]) -> Result<AssessRequest, Problem> {
    let fields = Fields::parse(body)?;
    Ok(AssessRequest {
        token: fields.string("token")?.map(String::from),
        action: fields.text("action", MAX_ACTION_BYTES)?,
        ip: fields.ip("ip")?,
        email: fields.text("email", MAX_EMAIL_BYTES)?,
        account: fields.id("account", MAX_ID_BYTES)?,
        headers: fields.value("headers").map_or(Ok(None), claims::headers)?,
        country: fields.string("country")?.and_then(claims::country),
        links: fields
            .value("links")
            .map_or(Ok(Vec::new()), claims::links)?,
        transaction: fields.object("transaction", signing::transaction)?,
        location: fields.object("location", signing::location)?,
    })
}
