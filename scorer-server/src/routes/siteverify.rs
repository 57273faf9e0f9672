//! The routes that backends written for Turnstile, reCAPTCHA or hCaptcha call.

use actix_web::http::{StatusCode, header};
use actix_web::web::{Data, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource, ResponseError};

use crate::http::{Problem, body};
use crate::siteverify::{self, Answer, Dialect, Parameters};
use crate::state::State;

pub const MAX_BODY_BYTES: usize = 64 * 1024;

pub fn resource(path: &str, dialect: Dialect) -> Resource {
    let handler = move |state: Data<State>, request: HttpRequest, payload: Payload| async move {
        reply(answer(&state, dialect, &request, payload).await)
    };
    (super::resource(path, "GET, POST").get(handler)).post(handler)
}

async fn answer(
    state: &State,
    dialect: Dialect,
    request: &HttpRequest,
    payload: Payload,
) -> Result<Answer, Problem> {
    let timeout = state.settings.request_timeout;
    if let Ok(body) = body::read(request, payload, MAX_BODY_BYTES, timeout).await
        && let Some(parameters) = Parameters::read(request, body).await
    {
        return siteverify::verify(state, dialect, &parameters).await;
    }
    Ok(Answer::refused(&["bad-request"]))
}

/// Whatever a visitor can cause is a 200, as some backends let a form through on any other status.
fn reply(answer: Result<Answer, Problem>) -> HttpResponse {
    let status = answer.as_ref().err().map(Problem::status_code);
    let (mut response, answer) = match answer {
        Ok(answer) => (HttpResponse::Ok(), answer),
        Err(problem) => (
            HttpResponse::build(problem.status_code()),
            Answer::refused(&["internal-error"]),
        ),
    };
    if status == Some(StatusCode::SERVICE_UNAVAILABLE) {
        response.insert_header((header::RETRY_AFTER, 1));
    }
    if let Some(assessed) = answer.assessed {
        response.insert_header(("Kinesic-Assessment", assessed.id));
        response.insert_header(("Kinesic-Decision", assessed.decision.name()));
    }
    (response.insert_header((header::CACHE_CONTROL, "no-store"))).json(answer.body)
}
