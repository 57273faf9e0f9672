//! `POST /v1/lookup`: facts about an address, with no verdict and nothing stored.

use std::net::IpAddr;

use actix_web::HttpResponse;
use actix_web::web::{Data, Payload};
use kinesic_engine::request::schema;
use kinesic_intel::{EmailFacts, Intel, IpFacts};
use serde::Serialize;
use utoipa::ToSchema;

use super::auth::Backend;
use crate::http::Problem;
use crate::http::json::Fields;

pub const MAX_BODY_BYTES: usize = 16 * 1024;

#[derive(ToSchema)]
pub struct LookupRequest<'a> {
    /// An address to look up.
    #[schema(value_type = Option<schema::Ip>)]
    ip: Option<IpAddr>,
    /// An address to look up. It need not be valid.
    email: Option<&'a str>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Lookup)]
pub struct Facts {
    ip: Option<IpFacts>,
    email: Option<EmailFacts>,
}

pub async fn lookup(
    backend: Backend,
    intel: Data<Intel>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let fields = Fields::parse(&backend.body(payload, MAX_BODY_BYTES).await?)?;
    Ok(super::private(
        LookupRequest::read(&fields)?.answer(&intel).await,
    ))
}

impl<'a> LookupRequest<'a> {
    fn read(fields: &'a Fields) -> Result<Self, Problem> {
        // A visitor who left the field blank gave an email that is not one.
        let blank = fields.has("email").then_some("");
        match (fields.ip("ip")?, fields.string("email")?.or(blank)) {
            (None, None) => Err(Problem::invalid_field("ip", "or `email` is required")),
            (ip, email) => Ok(Self { ip, email }),
        }
    }

    async fn answer(self, intel: &Intel) -> Facts {
        Facts {
            ip: self.ip.map(|address| intel.ip(address)),
            email: match self.email {
                Some(text) => Some(intel.email(text).await),
                None => None,
            },
        }
    }
}
