//! The one way from a request to a handler: login, site, role and CSRF token, in that order.

use std::sync::Arc;

use actix_web::http::{Method, StatusCode};
use actix_web::web::Payload;
use kinesic_store::{Named, Role, Site, acting_as};

use super::auth::{cookie, csrf, session};
use super::form::Form;
use super::route::{Access, Handler, Route, missing};
use super::{AtSite, Call, LoggedIn, Reply};
use crate::http::{Problem, body};

pub async fn pass(route: &Route, mut call: Call, payload: Payload) -> Reply {
    // PostgreSQL takes no NUL in text.
    if call.request.path().contains("%00") {
        return Err(missing("page"));
    }
    match &route.handler {
        Handler::Public(handle) => {
            let secret = cookie::LOGIN.read(&call.request);
            read_form(route, &mut call, payload, secret.as_deref()).await?;
            handle(call).await
        }
        Handler::Operator(handle) => match log_in(route, call).await? {
            Err(call) => turn_away(&call),
            Ok(mut cx) => {
                require(route.access, cx.operator.role_everywhere)?;
                read_form(route, &mut cx.call, payload, Some(&cx.secret)).await?;
                acting_as(cx.operator.id, handle(cx)).await
            }
        },
        Handler::Site(handle) => match log_in(route, call).await? {
            Err(call) => turn_away(&call),
            Ok(mut cx) => {
                let (site, role) = named_site(&cx).ok_or_else(|| missing("site"))?;
                require(route.access, Some(role))?;
                read_form(route, &mut cx.call, payload, Some(&cx.secret)).await?;
                let cx = AtSite {
                    logged_in: cx,
                    site,
                    role,
                };
                acting_as(cx.operator.id, handle(cx)).await
            }
        },
    }
}

/// Gives the call back if it has no session.
async fn log_in(route: &Route, call: Call) -> Result<Result<LoggedIn, Call>, Problem> {
    let Some((secret, session)) = session::current(&call).await? else {
        return Ok(Err(call));
    };
    let (store, operator) = (&call.store, session.operator);
    let notice = session.notice.filter(|_| route.method == Method::GET);
    if notice.is_some() {
        store.set_notice(session::hash(&secret), None).await?;
    }
    let sites = store.sites().await?.into_iter();
    let sites = sites.filter(|site| operator.role_at(site.id).is_some());
    let sites = sites.map(Arc::new).collect();
    Ok(Ok(LoggedIn {
        call,
        operator,
        sites,
        secret,
        notice,
    }))
}

fn turn_away(call: &Call) -> Reply {
    if call.request.method() == Method::GET {
        return call.redirect(&format!(
            "/login?{}",
            Form::encode(&[("next", &call.here())])
        ));
    }
    let detail = "Your login has ended, so nothing was changed. Go back to copy what you typed, \
                  then log in again.";
    Err(Problem::new(StatusCode::UNAUTHORIZED, "no_login", detail))
}

fn named_site(cx: &LoggedIn) -> Option<(Arc<Site>, Role)> {
    let named = cx.param("site");
    let site = cx.sites.iter().find(|it| it.id.0.to_string() == named)?;
    Some((site.clone(), cx.operator.role_at(site.id)?))
}

fn require(access: Access, role: Option<Role>) -> Result<(), Problem> {
    let (least, place) = match access {
        Access::Public | Access::Operator => return Ok(()),
        Access::Site(least) => (least, "at this site"),
        Access::AllSites(least) => (least, "for all sites"),
    };
    if role >= Some(least) {
        return Ok(());
    }
    let detail = format!("This takes the {} role {place}.", least.name());
    Err(Problem::new(StatusCode::FORBIDDEN, "role_too_low", detail))
}

/// The query of a `GET`; otherwise the body, which must hold the token that goes with `secret`.
async fn read_form(
    route: &Route,
    call: &mut Call,
    payload: Payload,
    secret: Option<&str>,
) -> Result<(), Problem> {
    if route.method == Method::GET {
        call.form = Form::parse(call.request.query_string().as_bytes())?;
        return Ok(());
    }
    let timeout = call.settings.request_timeout;
    call.form = Form::parse(&body::read(&call.request, payload, route.max_bytes, timeout).await?)?;
    csrf::check(call, secret)
}
