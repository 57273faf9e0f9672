//! An operator changes their own password.

use actix_web::http::StatusCode;
use kinesic_store::Operator;
use maud::html;

use crate::admin::auth::{guesses, password, session};
use crate::admin::ui::{self, Page, Tone, format};
use crate::admin::{LoggedIn, Reply};

pub async fn show(cx: LoggedIn) -> Reply {
    cx.page(page(&cx, None))
}

pub async fn change(cx: LoggedIn) -> Reply {
    let refuse = |error: &str| cx.page(page(&cx, Some(error)).status(StatusCode::BAD_REQUEST));
    let (name, new) = (&cx.operator.name, cx.form.raw("new"));
    if let Err(cause) = password::check_new(new) {
        return refuse(&format!("{}.", format::sentence(&cause)));
    }
    if new != cx.form.raw("again") {
        return refuse("The two new passwords differ.");
    }
    let Some(operator) = guesses::check(&cx, name, cx.form.raw("current")).await? else {
        return refuse("The current password is wrong.");
    };
    let hash = password::hash(new).await?;
    cx.store.set_password(operator.id, &hash).await?;
    let operator = Operator {
        password_hash: Some(hash),
        ..operator
    };
    let notice = "Your password is changed, and your other logins have ended.";
    session::start(&cx, &operator, "/password", Some(notice)).await
}

fn page(cx: &LoggedIn, error: Option<&str>) -> Page {
    let hint = format!("At least {} characters.", password::MIN_CHARS);
    let new = |name| {
        html! {
            input type="password" name=(name) required minlength=(password::MIN_CHARS) autocomplete="new-password";
        }
    };
    let body = html! {
        @if let Some(error) = error { (ui::notice(Tone::Bad, error)) }
        form.card.narrow method="post" action=(cx.admin_url("/password")) {
            (cx.csrf())
            input hidden autocomplete="username" value=(cx.operator.name);
            (ui::field("Current password", "", html! {
                input type="password" name="current" required autocomplete="current-password";
            }))
            (ui::field("New password", &hint, new("new")))
            (ui::field("New password again", "", new("again")))
            div { button.button.primary { "Change password" } }
        }
    };
    Page::new("Change password", body).lead(html! { "A change logs you out everywhere else." })
}
