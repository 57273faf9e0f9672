//! `POST /v1/lookup`: facts about an address, with no verdict and nothing stored.

use std::net::IpAddr;

use actix_web::http::header;
use actix_web::web::{Data, Payload};
use actix_web::{HttpRequest, HttpResponse};
use kinesic_intel::{EmailFacts, Intel, IpFacts};
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::json::Fields;
use crate::http::{Problem, auth, body};
use crate::state::State;

pub const MAX_BODY_BYTES: usize = 16 * 1024;

struct Question<'a> {
    ip: Option<IpAddr>,
    email: Option<&'a str>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Lookup)]
pub struct Facts {
    ip: Option<IpFacts>,
    email: Option<EmailFacts>,
}

pub async fn lookup(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    auth::site(&state, &request).await?;
    let timeout = state.settings.request_timeout;
    let fields = Fields::parse(&body::read(&request, payload, MAX_BODY_BYTES, timeout).await?)?;
    let facts = Question::read(&fields)?.answer(&state.intel).await;
    Ok((HttpResponse::Ok().insert_header((header::CACHE_CONTROL, "no-store"))).json(facts))
}

impl<'a> Question<'a> {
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
