//! One campaign: what ties it, how it grew, its members, and deciding it.

mod growth;

use kinesic_detect::campaigns::Tie;
use kinesic_engine::campaign::{CampaignCase, Source, Status};
use kinesic_figures::overlay;
use kinesic_store::{Role, SearchRow};
use maud::{Markup, html};

use super::assessment::behaviour;
use super::{assessments, campaigns};
use crate::admin::route::missing;
use crate::admin::ui::{self, Page, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;

const PER_PAGE: usize = 25;
/// More paths than these hide each other.
const DRAWN: usize = 12;

pub async fn show(cx: AtSite) -> Reply {
    let (case, before) = (find(&cx).await?, cx.form.text("before"));
    let before = Some(before).filter(|id| !id.is_empty());
    let mut members = (cx
        .store
        .list_campaign(case.site, case.id, before, PER_PAGE + 1))
    .await?;
    let url = |before| cx.url_with(&format!("/campaigns/{}", case.id), &[("before", before)]);
    let last = members.get(PER_PAGE).and(members.get(PER_PAGE - 1));
    let pages = ui::pagination(
        before.map(|_| url("")),
        last.map(|it| url(&it.assessment.id)),
    );
    members.truncate(PER_PAGE);
    let body = html! {
        div.columns {
            div.stack {
                (ui::card("Members' paths", paths(&cx, &members).await?))
                (ui::card("Size over time", growth::figure(&cx, &case).await?))
            }
            div.stack {
                (ui::card("What ties it", html! { @for tie in case.ties.iter() { p { (explained(tie)) } } }))
                (ui::card("Campaign", facts(&case)))
                @if cx.may(Role::Reviewer) && case.status != Status::Dismissed { (ui::card("Decision", controls(&cx, &case))) }
            }
        }
        @if !members.is_empty() { (assessments::table(&cx, &members)) }
        (pages)
    };
    let page = Page::new(format!("Campaign {}", case.id), body);
    cx.page(page.under("Campaigns", cx.url("/campaigns")))
}

pub async fn decide(cx: AtSite) -> Reply {
    let case = find(&cx).await?;
    let (status, mut notice) = match cx.form.text("do") {
        "confirm" => (Status::Confirmed, "The campaign is confirmed."),
        "dismiss" => (Status::Dismissed, "The campaign is dismissed."),
        _ => return Err(Problem::invalid_field("do", "must be confirm or dismiss")),
    };
    let (settings, now) = (cx.policies.accounts(case.site), cx.now_unix_ms);
    let store = &cx.store;
    if status != case.status
        && !(store.decide_campaign(case.site, case.id, status, &settings, now)).await?
    {
        notice = "The campaign had been dismissed already.";
    }
    cx.done(&format!("/campaigns/{}", case.id), notice).await
}

async fn find(cx: &AtSite) -> Result<CampaignCase, Problem> {
    let id = cx.param("id").parse().map_err(|_| missing("campaign"))?;
    (cx.store.campaign(cx.site.id, id).await?).ok_or_else(|| missing("campaign"))
}

async fn paths(cx: &AtSite, members: &[SearchRow]) -> Result<Markup, Problem> {
    if members.is_empty() {
        return Ok(html! { p.muted { "No member has visited this site." } });
    }
    let mut visits = Vec::new();
    for member in members.iter().take(DRAWN) {
        let record = cx.store.readable_record(cx.site.id, &member.assessment.id);
        if let Some(visit) = record.await?.and_then(|it| it.visit()) {
            visits.push(behaviour::drawable(&visit)?);
        }
    }
    Ok(overlay::figure(&visits))
}

fn explained(tie: Tie) -> &'static str {
    match tie {
        Tie::Strokes => {
            "Its visits repeat the same pointer strokes, though turned, scaled or bent."
        }
        Tie::Mouse => "One hand or program moves and clicks the mouse.",
        Tie::Keys => "One hand or program types the keys.",
        Tie::Touch => "One hand or program touches the screen.",
    }
}

fn facts(case: &CampaignCase) -> Markup {
    let source = match case.source {
        Source::Formed => "Formed at this site",
        Source::Shared => "Shared by another site",
        Source::Imported => "Imported from a file",
    };
    ui::facts(&[
        ("Status", Some(campaigns::status(case.status))),
        ("Visits", Some(html! { (format::count(case.size)) })),
        ("Source", Some(html! { (source) })),
        ("Recognised", Some(format::time(case.began_unix_ms))),
        ("Last active", Some(format::time(case.active_unix_ms))),
    ])
}

fn controls(cx: &AtSite, case: &CampaignCase) -> Markup {
    let form = |button| {
        cx.post_form(
            &format!("/campaigns/{}", case.id),
            html! { div { (button) } },
        )
    };
    let warning = "Its visits will no longer be challenged, and the accounts that it sent to review are freed.";
    html! {
        @if case.status == Status::Open {
            (form(html! { button.button.bad name="do" value="confirm" { (icon::CHECK) "Confirm as abuse" } }))
        } @else {
            (ui::copyable("the command that exports it", format!("kinesic campaign export {} --site {}", case.id, cx.site.sitekey)))
        }
        (ui::confirm("Dismiss it…", warning, form(html! { button.button name="do" value="dismiss" { "Dismiss it now" } })))
    }
}
