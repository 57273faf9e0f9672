//! Logging in and signing. Any password is right: the demo shows what is left once one is stolen.

use actix_web::http::header;
use actix_web::web::{self, Data, Form, Html, Path, Redirect, ServiceConfig};
use actix_web::{HttpRequest, HttpResponse};
use serde::Deserialize;

use super::{Failure, call};
use crate::kinesic::{Kinesic, Submission, Transaction};
use crate::pages;

#[derive(Deserialize)]
struct Posted {
    #[serde(rename = "kinesic-token")]
    token: Option<String>,
    /// Only a contract has one.
    value: Option<u32>,
}

pub fn configure(site: &mut ServiceConfig) {
    let visit = |tail| format!("/visit/{{id:[A-Za-z0-9_-]+}}{tail}");
    site.route("/account/{number:[0-9]{1,4}}", web::get().to(login_page))
        .route("/account/{number:[0-9]{1,4}}", web::post().to(submit))
        .route(
            "/account/{number:[0-9]{1,4}}/contract",
            web::get().to(contract_page),
        )
        .route(&visit(""), web::get().to(visit_page))
        .route(&visit("/confirm"), web::post().to(confirm))
        .route(&visit("/evidence.jws"), web::get().to(evidence));
}

async fn login_page(kinesic: Data<Kinesic>, account: Path<u16>) -> Html {
    Html::new(pages::login(&kinesic, *account))
}

async fn contract_page(kinesic: Data<Kinesic>, account: Path<u16>) -> Html {
    Html::new(pages::contract(&kinesic, *account))
}

async fn submit(
    kinesic: Data<Kinesic>,
    request: HttpRequest,
    account: Path<u16>,
    Form(posted): Form<Posted>,
) -> Result<Redirect, Failure> {
    let submission = Submission {
        token: posted.token,
        action: if posted.value.is_some() {
            "sign"
        } else {
            "login"
        },
        ip: request.peer_addr().map(|peer| peer.ip()),
        account: Some(account.to_string()),
        transaction: posted.value.map(|value| Transaction {
            id: format!("lease-{account}"),
            value,
            currency: "EUR",
            document_type: "lease",
        }),
        ..Submission::default()
    };
    let id = call(move || kinesic.assess(&submission)).await?;
    Ok(Redirect::to(format!("/visit/{id}")).see_other())
}

async fn visit_page(kinesic: Data<Kinesic>, id: Path<String>) -> Result<Html, Failure> {
    let scorer = kinesic.clone();
    let assessment = call(move || scorer.assessment(&id)).await?;
    let account = assessment.account.as_ref().and_then(|it| it.parse().ok());
    Ok(Html::new(pages::visit(
        &kinesic,
        &assessment,
        account.ok_or(Failure::NotFound)?,
    )))
}

/// Stands for a real site's own check, such as a passkey or a code.
async fn confirm(kinesic: Data<Kinesic>, id: Path<String>) -> Result<Redirect, Failure> {
    let back = Redirect::to(format!("/visit/{id}")).see_other();
    call(move || kinesic.report_passed_step_up(&id)).await?;
    Ok(back)
}

async fn evidence(kinesic: Data<Kinesic>, id: Path<String>) -> Result<HttpResponse, Failure> {
    let document = call(move || kinesic.evidence(&id)).await?;
    Ok(HttpResponse::Ok()
        .content_type("application/jose")
        .insert_header((header::CONTENT_DISPOSITION, "attachment"))
        .body(document))
}
