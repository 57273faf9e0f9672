//! Logging in and out.

use actix_web::http::StatusCode;
use maud::{Markup, html};

use crate::admin::auth::{self, cookie, csrf, guesses, session};
use crate::admin::ui::{self, Page, Tone, layout};
use crate::admin::{Call, LoggedIn, Reply};
use crate::http::Problem;
use crate::random;

pub async fn show(call: Call) -> Reply {
    match session::current(&call).await? {
        Some(_) => call.redirect(next(&call)),
        None => page(&call, StatusCode::OK, None).await,
    }
}

pub async fn submit(call: Call) -> Reply {
    let name = auth::parse_name(call.form.text("name")).unwrap_or_default();
    match guesses::check(&call, &name, call.form.raw("password")).await? {
        Some(operator) => session::start(&call, &operator, next(&call), None).await,
        None => {
            page(
                &call,
                StatusCode::UNAUTHORIZED,
                Some("The name or the password is wrong."),
            )
            .await
        }
    }
}

pub async fn follow_link(call: Call) -> Reply {
    // A browser may fetch an address while it is still being pasted, and then drop the answer.
    if call.request.headers().contains_key("sec-purpose") {
        let detail = "A one-time link is not fetched ahead.";
        return Err(Problem::new(StatusCode::FORBIDDEN, "prefetch", detail));
    }
    let link = session::hash(call.form.text("token"));
    match call.store.spend_link(link, call.now_unix_ms).await? {
        Some(operator) => session::start(&call, &operator, "/", None).await,
        None if session::current(&call).await?.is_some() => call.redirect("/"),
        None => {
            page(
                &call,
                StatusCode::UNAUTHORIZED,
                Some("This link has been used, or has expired."),
            )
            .await
        }
    }
}

pub async fn log_out(cx: LoggedIn) -> Reply {
    cx.store.end_session(session::hash(&cx.secret)).await?;
    let mut response = cx.redirect("/login")?;
    cookie::SESSION.clear(&cx.request, &mut response)?;
    Ok(response)
}

/// Redirects are relative, so a path with no way up cannot leave the dashboard.
fn next(call: &Call) -> &str {
    let next = call.form.text("next");
    let path = next.split('?').next().unwrap_or_default();
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/-_".contains(c);
    let is_safe = path.starts_with('/')
        && path.chars().all(is_plain)
        && next.chars().all(|c| c.is_ascii_graphic());
    if is_safe { next } else { "/" }
}

async fn page(call: &Call, status: StatusCode, error: Option<&str>) -> Reply {
    let known = cookie::LOGIN.read(&call.request);
    let secret = known
        .map_or_else(random::hex::<32>, Ok)
        .map_err(Problem::internal)?;
    let has_operators = call.store.has_operators().await?;
    let body = html! {
        @if let Some(error) = error { (ui::notice(Tone::Bad, error)) }
        div.notice.warn data-if-insecure hidden {
            "This page came over plain HTTP, where logging in does not work. Use HTTPS, or localhost."
        }
        @if !has_operators { (first_operator()) }
        (form(call, &secret))
        p.muted { "Forgot your password? " code { "kinesic user password NAME" } " sets a new one." }
    };
    let mut response = layout::alone(
        &call.request,
        Page::new("Log in to Kinesic", body).status(status),
    );
    cookie::LOGIN.set(&call.request, &mut response, &secret)?;
    Ok(response)
}

fn first_operator() -> Markup {
    ui::card(
        "Make the first user",
        html! {
            p { "There is no default password. Run this where the scorer runs, with the same " code { "--database" } ":" }
            (ui::copyable("the command", "kinesic user add NAME --role admin"))
        },
    )
}

fn form(call: &Call, secret: &str) -> Markup {
    html! {
        form.card method="post" action=(call.admin_url("/login")) {
            (csrf::field(secret))
            input type="hidden" name="next" value=(next(call));
            (ui::field("Name", "", html! {
                input name="name" value=(call.form.text("name")) required autofocus
                    autocomplete="username" autocapitalize="none" spellcheck="false";
            }))
            (ui::field("Password", "", html! {
                input type="password" name="password" required autocomplete="current-password";
            }))
            button.button.primary { "Log in" }
        }
    }
}
