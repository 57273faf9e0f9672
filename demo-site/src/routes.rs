//! The site's addresses.

mod account;

use actix_web::http::StatusCode;
use actix_web::web::{self, Data, Form, FormConfig, Html, Path, Query, Redirect, ServiceConfig};
use actix_web::{HttpRequest, HttpResponse, ResponseError};
use serde::Deserialize;

use crate::fields::FieldOrder;
use crate::kinesic::{Kinesic, Submission};
use crate::pages;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const STYLE: &str = "text/css; charset=utf-8";
const ASSETS: [(&str, &str, &str); 7] = [
    (
        "/icon.svg",
        "image/svg+xml",
        include_str!("../assets/icon.svg"),
    ),
    ("/site.css", STYLE, include_str!("../assets/site.css")),
    ("/result.css", STYLE, include_str!("../assets/result.css")),
    ("/account.css", STYLE, include_str!("../assets/account.css")),
    ("/account.js", SCRIPT, include_str!("../dist/account.js")),
    ("/signup.js", SCRIPT, include_str!("../dist/signup.js")),
    ("/recorder.js", SCRIPT, include_str!("../dist/recorder.js")),
];

/// The name and the password are posted too, and never read.
#[derive(Deserialize)]
struct Posted {
    #[serde(rename = "kinesic-token")]
    token: Option<String>,
    email: Option<String>,
    #[serde(default)]
    order: String,
}

#[derive(Deserialize)]
struct ResultQuery {
    #[serde(default)]
    order: String,
}

#[derive(Debug)]
enum Failure {
    NotFound,
    BadForm,
    Scorer(String),
}

pub fn configure(site: &mut ServiceConfig) {
    site.app_data(FormConfig::default().error_handler(|_, _| Failure::BadForm.into()))
        .route("/", web::get().to(signup_page))
        .route("/scripted", web::get().to(signup_page))
        .route("/signup", web::post().to(sign_up))
        .route("/retry/{id:[A-Za-z0-9_-]+}", web::get().to(retry_page))
        .route("/result/{id:[A-Za-z0-9_-]+}", web::get().to(result_page))
        .route(
            "/recorder",
            web::get().to(async || Html::new(pages::recorder())),
        )
        .configure(account::configure)
        .default_service(web::to(async || Failure::NotFound.error_response()));
    for (path, content_type, body) in ASSETS {
        let asset = move || async move { HttpResponse::Ok().content_type(content_type).body(body) };
        site.route(path, web::get().to(asset));
    }
}

async fn signup_page(kinesic: Data<Kinesic>) -> Html {
    Html::new(pages::signup(&kinesic, None))
}

/// A real site would send this form at once, in reply to the challenged post.
async fn retry_page(kinesic: Data<Kinesic>, id: Path<String>) -> Result<Html, Failure> {
    let scorer = kinesic.clone();
    let challenged = call(move || scorer.assessment(&id)).await?;
    Ok(Html::new(pages::signup(&kinesic, challenged.puzzle())))
}

/// Redirects, because a reload of the reply would post a spent token.
async fn sign_up(
    kinesic: Data<Kinesic>,
    request: HttpRequest,
    Form(posted): Form<Posted>,
) -> Result<Redirect, Failure> {
    let signup = Submission {
        token: posted.token,
        action: "signup",
        ip: request.peer_addr().map(|peer| peer.ip()),
        email: posted.email.filter(|email| !email.is_empty()),
        ..Submission::default()
    };
    let id = call(move || kinesic.assess(&signup)).await?;
    let order = FieldOrder::parse(&posted.order).to_list();
    Ok(Redirect::to(format!("/result/{id}?order={order}")).see_other())
}

async fn result_page(
    kinesic: Data<Kinesic>,
    id: Path<String>,
    query: Query<ResultQuery>,
) -> Result<Html, Failure> {
    let assessment = call(move || kinesic.assessment(&id)).await?;
    Ok(Html::new(pages::result(
        &assessment,
        &FieldOrder::parse(&query.order),
    )))
}

async fn call<T: Send + 'static>(
    request: impl FnOnce() -> Result<T, ureq::Error> + Send + 'static,
) -> Result<T, Failure> {
    match web::block(request).await {
        Ok(Ok(reply)) => Ok(reply),
        Ok(Err(ureq::Error::StatusCode(404))) => Err(Failure::NotFound),
        Ok(Err(ureq::Error::StatusCode(400))) => Err(Failure::BadForm),
        Ok(Err(cause)) => Err(Failure::Scorer(cause.to_string())),
        Err(cause) => Err(Failure::Scorer(cause.to_string())),
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::NotFound => f.write_str(
                "There is nothing at this address. Results last only until the demo stops.",
            ),
            Self::BadForm => f.write_str("The form could not be read. A field may be too long."),
            Self::Scorer(cause) => write!(f, "The scorer did not answer: {cause}."),
        }
    }
}

impl ResponseError for Failure {
    fn status_code(&self) -> StatusCode {
        match self {
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::BadForm => StatusCode::BAD_REQUEST,
            Self::Scorer(_) => StatusCode::BAD_GATEWAY,
        }
    }

    fn error_response(&self) -> HttpResponse {
        let status = self.status_code();
        let page = pages::notice(
            status.canonical_reason().unwrap_or("Error"),
            &self.to_string(),
        );
        HttpResponse::build(status)
            .content_type("text/html; charset=utf-8")
            .body(page.into_string())
    }
}
