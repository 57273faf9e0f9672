//! A site's keys and origins, and how to install it.

pub mod origins;

use actix_web::http::StatusCode;
use kinesic_store::{Role, Site, StoreError};
use maud::{Markup, html};
use sha2::{Digest, Sha256};

use crate::admin::auth::cookie;
use crate::admin::ui::{self, Page, Tone, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;
use crate::{random, sites};

pub async fn show(cx: AtSite) -> Reply {
    cx.page(page(&cx, &cx.site.origins.join("\n"), &[]).await?)
}

pub async fn set_origins(cx: AtSite) -> Reply {
    let typed = cx.form.text("origins");
    match origins::parse(typed) {
        Ok(origins) => sites::set_origins(&cx.store, cx.site.id, &origins).await?,
        Err(errors) => {
            return cx.page(
                page(&cx, typed, &errors)
                    .await?
                    .status(StatusCode::BAD_REQUEST),
            );
        }
    }
    cx.done("/settings", "The origins are saved.").await
}

pub async fn rotate(cx: AtSite) -> Reply {
    // Reloading the page that shows a new secret posts the form again.
    if cx.form.text("replaces") != fingerprint(&cx.site) {
        let detail = "The secret has been replaced since this form was opened, and stays as it is. \
                      If you have lost it, replace it once more.";
        return Err(Problem::new(StatusCode::CONFLICT, "conflict", detail));
    }
    let made = sites::rotate(&cx.store, Site::clone(&cx.site)).await;
    show_secret(&cx, "The secret is replaced", &made.map_err(failed)?.secret)
}

/// A fault of the database is a 503, as it is everywhere.
pub fn failed(cause: anyhow::Error) -> Problem {
    (cause.downcast::<StoreError>()).map_or_else(Problem::internal, Problem::from)
}

pub fn show_secret(cx: &AtSite, title: &str, secret: &str) -> Reply {
    cx.page(Page::new(title, ui::card("Secret", html! {
        (ui::notice(Tone::Warn, "Copy it now, and keep it on your server. It is not shown again."))
        (ui::copyable("the secret", secret))
        div { a.button.primary href=(cx.url("/settings")) { "Go on to the set-up" } }
    })))
}

async fn page(cx: &AtSite, origins: &str, errors: &[String]) -> Result<Page, Problem> {
    let body = html! {
        @if !errors.is_empty() { (ui::notice(Tone::Bad, origins::errors(errors))) }
        div.columns {
            div.stack { (install(cx)) (origins_card(cx, origins)) }
            div.stack { (checks(cx).await?) (keys(cx)) }
        }
    };
    Ok(Page::new("Site and keys", body).lead(html! {
        (ui::foreign(&cx.site.name)) ", added " (format::time(cx.site.created_unix_ms))
        @if let Some(always) = cx.site.always { ". A test site: it always answers " (ui::decision(always)) }
    }))
}

fn install(cx: &AtSite) -> Markup {
    let origin = cookie::origin(&cx.request).map(|it| it.origin().ascii_serialization());
    let scorer = html! { span data-scorer { (origin.unwrap_or_default()) } };
    let script = html! {
        "<script src=\"" (scorer) "/v1/kinesic.js\"\n  data-sitekey=\"" (cx.site.sitekey) "\" async></script>"
    };
    let call = html! {
        "curl " (scorer) "/v1/assess \\\n  -H \"Authorization: Bearer $KINESIC_SECRET\" \\\n"
        r#"  --json '{"token": "TOKEN", "action": "signup"}'"#
    };
    ui::card(
        "Install",
        html! {
            p { b { "1." } " Load the script on each page that has a form." }
            (ui::copyable("the script tag", script))
            p { b { "2." } " Name the form's action. It then posts a field " code { "kinesic-token" } "." }
            (ui::copyable("the form tag", r#"<form method="post" data-kinesic="signup">"#))
            p { b { "3." } " In your backend, trade that token for a verdict." }
            (ui::copyable("the call", call))
        },
    )
}

async fn checks(cx: &AtSite) -> Result<Markup, Problem> {
    let store = &cx.store;
    let visit = store.first_visit(cx.site.id).await?;
    let latest = match store.latest_assessment_id(cx.site.id).await? {
        Some(id) => (store.assessment_record(cx.site.id, &id).await?).map(|it| it.header),
        None => None,
    };
    let is_waiting = visit.is_none() || latest.is_none();
    Ok(ui::card(
        "Status",
        html! {
            div #checks .stack aria-live="polite" data-poll=[is_waiting.then(|| cx.url("/settings"))] {
                @match visit {
                    Some((origin, time)) => (check(true, "First visit received", html! { (origin) ", " (format::ago(time, cx.now_unix_ms)) })),
                    None => (check(false, "Waiting for the first visit", html! { "Open a page that has the script, and click or type there." })),
                }
                @match latest {
                    Some(it) => (check(true, "Your backend asks for verdicts", html! { "The latest was " (format::ago(it.time_unix_ms, cx.now_unix_ms)) "." })),
                    None => (check(false, "Waiting for your backend", html! { "It has not yet asked for a verdict." })),
                }
            }
        },
    ))
}

fn check(is_done: bool, title: &str, remark: Markup) -> Markup {
    let (tone, icon) = if is_done {
        (Tone::Good, icon::CHECK)
    } else {
        (Tone::Neutral, icon::CLOCK)
    };
    html! { div.check.(tone.class()) { (icon) div { b { (title) } small { (remark) } } } }
}

fn origins_card(cx: &AtSite, origins: &str) -> Markup {
    ui::card(
        "Origins",
        html! {
            @if cx.may(Role::Admin) {
                (cx.post_form("/settings/origins", html! {
                    (origins::field(origins))
                    div { button.button { "Save origins" } }
                }))
            } @else {
                ul.rows { @for origin in &cx.site.origins { li { span { (origin) } } } }
            }
        },
    )
}

fn keys(cx: &AtSite) -> Markup {
    let warning = "The old secret stops working at once. Your backend gets no verdicts until it has the new one.";
    ui::card(
        "Keys",
        html! {
            div { h3 { "Sitekey" } small { "Public. It goes in your pages." } }
            (ui::copyable("the sitekey", &cx.site.sitekey))
            div { h3 { "Secret" } small { "Only its hash is stored, so it cannot be shown again." } }
            @if cx.may(Role::Admin) {
                (ui::confirm("Replace the secret…", warning, cx.post_form("/settings/secret", html! {
                    input type="hidden" name="replaces" value=(fingerprint(&cx.site));
                    button.button.bad { "Replace it now" }
                })))
            }
        },
    )
}

fn fingerprint(site: &Site) -> String {
    random::to_hex(Sha256::digest(site.secret_hash).iter().take(8))
}
