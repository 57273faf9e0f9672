//! The search form, and what it asks the store.

use std::net::IpAddr;

use kinesic_detect::{Decision, signals};
use kinesic_store::{Personal, Position, Search};
use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::pages::period::Period;
use crate::admin::ui::{self, format};
use crate::http::Problem;

const FIELDS: [&str; 7] = ["q", "by", "decision", "risk", "action", "reason", "period"];

/// For a link that keeps the filters.
pub fn asked(cx: &AtSite) -> Vec<(&str, &str)> {
    FIELDS.map(|name| (name, cx.form.text(name))).into()
}

/// A filter that cannot be read is refused, since leaving it out would list too much.
pub async fn read(cx: &AtSite) -> Result<Search, Problem> {
    let period = parsed(cx, "period", "must be 24h, 7d, 30d or 90d", |_| {
        Period::asked(cx)
    })?;
    let risk = |text: &str| text.parse().ok().filter(|risk| *risk <= 100);
    let after = cx.form.parsed("time").zip(cx.form.parsed("entry"));
    Ok(Search {
        decision: parsed(cx, "decision", "is not a decision", Decision::named)?,
        least_risk: parsed(cx, "risk", "must be a whole number from 0 to 100", risk)?,
        action: given(cx, "action").map(Into::into),
        reason: given(cx, "reason").map(|it| it.to_lowercase().replace(' ', "_")),
        since_unix_ms: period.map_or(0, |it| it.since_unix_ms(cx.now_unix_ms)),
        after: after.map(|(unix_ms, entry)| Position { unix_ms, entry }),
        ..whom(cx).await?
    })
}

pub fn form(cx: &AtSite) -> Markup {
    let value = |name| cx.form.text(name);
    let select = |name, any, options: &[(&str, String)]| {
        html! { select name=(name) {
            option value="" { (any) }
            @for (key, label) in options { option value=(key) selected[*key == value(name)] { (label) } }
        } }
    };
    let decisions = ["allow", "monitor", "challenge", "block"].map(|it| (it, format::sentence(it)));
    let periods = Period::ALL.map(|it| (it.name, it.label.into()));
    html! { form.filters method="get" action=(cx.url("/assessments")) role="search" {
        div.wide { (ui::field("Search", "", html! { input type="search" name="q" value=(value("q")) placeholder="Id, email, IP address or account"; })) }
        (ui::field("Decision", "", select("decision", "Any", &decisions)))
        (ui::field("Risk from", "", html! { input type="number" name="risk" min="0" max="100" value=(value("risk")); }))
        (ui::field("Action", "", html! { input name="action" value=(value("action")); }))
        (ui::field("Reason", "", html! { input name="reason" list="reasons" value=(value("reason")); }))
        (ui::field("Period", "", select("period", "All", &periods)))
        datalist #reasons { @for signal in signals::all() { option value=(signal.code) {} } }
        button.button.primary { "Search" }
    } }
}

/// Takes the text as the first of an id, an address, an email and an account that is known.
async fn whom(cx: &AtSite) -> Result<Search, Problem> {
    let Some(text) = given(cx, "q") else {
        return Ok(Search::default());
    };
    let of = |kind, text: &str| Search {
        whose: Some((kind, text.into())),
        ..Search::default()
    };
    if cx.form.text("by") != "account" {
        let id = Search {
            id: Some(text.into()),
            ..Search::default()
        };
        let ip = text
            .parse()
            .ok()
            .map(|ip: IpAddr| of(Personal::Ip, &ip.to_canonical().to_string()));
        for search in [Some(id), ip, Some(of(Personal::Email, text))]
            .into_iter()
            .flatten()
        {
            if !cx.store.list(cx.site.id, &search, 1).await?.rows.is_empty() {
                return Ok(search);
            }
        }
    }
    Ok(of(Personal::Account, text))
}

fn given<'a>(cx: &'a AtSite, name: &str) -> Option<&'a str> {
    Some(cx.form.text(name)).filter(|text| !text.is_empty())
}

fn parsed<T>(
    cx: &AtSite,
    name: &'static str,
    cause: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>, Problem> {
    let parse = |text| parse(text).ok_or_else(|| Problem::invalid_field(name, cause));
    given(cx, name).map(parse).transpose()
}
