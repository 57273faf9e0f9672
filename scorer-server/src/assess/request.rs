//! The body of `POST /v1/assess`.

use std::net::IpAddr;

use kinesic_detect::baseline::Coordinates;
use kinesic_detect::facts::Transaction;
use kinesic_store::RetryKey;
use kinesic_wire::limits::MAX_ACTION_BYTES;

use super::signing;
use super::signup::Claims;
use crate::accounts;
use crate::http::Problem;
use crate::http::json::Fields;

/// Well above any real address: whether it is one is a fact to report, not an error.
const MAX_EMAIL_BYTES: usize = 1024;

/// Not `Debug`, so that the token cannot slip into a log.
pub struct AssessRequest {
    pub token: Option<String>,
    pub action: Option<String>,
    pub ip: Option<IpAddr>,
    pub email: Option<String>,
    pub account: Option<String>,
    pub claims: Claims,
    pub transaction: Option<Transaction>,
    pub location: Option<Coordinates>,
    pub retry_key: Option<RetryKey>,
}

impl AssessRequest {
    pub fn parse(body: &[u8]) -> Result<Self, Problem> {
        let fields = Fields::parse(body)?;
        Ok(Self {
            token: fields.string("token")?.map(String::from),
            action: fields.text("action", MAX_ACTION_BYTES)?,
            ip: fields.ip("ip")?,
            email: fields.text("email", MAX_EMAIL_BYTES)?,
            account: fields.id("account", accounts::MAX_ID_BYTES)?,
            claims: Claims::read(&fields)?,
            transaction: fields.object("transaction", signing::transaction)?,
            location: fields.object("location", signing::location)?,
            retry_key: None,
        })
    }
}
