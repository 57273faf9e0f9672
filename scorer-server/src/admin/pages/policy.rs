//! The policy editor, and a site's earlier policies.

mod diff;
mod trial;

use actix_web::http::StatusCode;
use kinesic_policy::{Mistake, Policy};
use kinesic_store::{PolicyVersion, Role};
use maud::{Markup, html};

use crate::admin::route::missing;
use crate::admin::ui::{self, Page, Tone, format};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;
use crate::policies::{self, Applied};
use crate::trial::last_week;

/// A form sends a line break as six bytes.
pub const MAX_FORM_BYTES: usize = 6 * kinesic_policy::MAX_BYTES + 1024;
const VERSIONS_LISTED: usize = 15;

/// What is in the editor.
struct Draft<'a> {
    text: &'a str,
    /// The version that the editing began from.
    base: u32,
}

pub async fn show(cx: AtSite) -> Reply {
    let (base, text) = newest(&cx).await?;
    cx.page(editor(&cx, &Draft { text: &text, base }, html! {}).await?)
}

/// Applies the draft, or only tries it on last week's assessments.
pub async fn submit(cx: AtSite) -> Reply {
    let draft = Draft {
        text: cx.form.raw("text"),
        base: cx.form.parsed("base").unwrap_or_default(),
    };
    let (status, report) = match parse(draft.text).await? {
        Ok((text, _)) if cx.form.text("do") == "apply" => {
            return apply(&cx, &text, draft.base).await;
        }
        Ok((_, policy)) => {
            let (site, in_force) = (cx.site.id, cx.policies.in_force(cx.site.id));
            let week = last_week(&cx.store, site, policy, in_force, cx.now_unix_ms).await?;
            (StatusCode::OK, trial::report(&cx, &week))
        }
        Err(mistakes) => (StatusCode::BAD_REQUEST, mistake_list(&mistakes)),
    };
    cx.page(editor(&cx, &draft, report).await?.status(status))
}

pub async fn show_version(cx: AtSite) -> Reply {
    let (version, text) = named_version(&cx).await?;
    let (newest, _) = newest(&cx).await?;
    let before = policies::text(&cx.store, cx.site.id, version.saturating_sub(1)).await?;
    let body = html! {
        div.columns {
            div.stack {
                @if let (1.., Some(before)) = (version, &before) {
                    (ui::card(&format!("Changes from version {}", version - 1), diff::show(before, &text).await?))
                }
                (ui::card("Text", ui::copyable("the policy", &text)))
            }
            (history(&cx, Some(version)).await?)
        }
    };
    let actions = html! {
        @if version == newest { (ui::badge(Tone::Good, "In force")) } @else if cx.may(Role::Admin) {
            (cx.post_form(&format!("/policy/{version}"), html! {
                input type="hidden" name="base" value=(newest);
                button.button.primary { "Restore this version" }
            }))
        }
    };
    let page = Page::new(format!("Version {version}"), body).actions(actions);
    cx.page(page.under("Policy", cx.url("/policy")))
}

pub async fn restore(cx: AtSite) -> Reply {
    let (_, text) = named_version(&cx).await?;
    let base = cx.form.parsed("base").unwrap_or_default();
    let Err(mistakes) = parse(&text).await? else {
        return apply(&cx, &text, base).await;
    };
    let page = editor(&cx, &Draft { text: &text, base }, mistake_list(&mistakes)).await?;
    cx.page(page.status(StatusCode::BAD_REQUEST))
}

async fn apply(cx: &AtSite, text: &str, base: u32) -> Reply {
    let notice = match policies::apply(&cx.store, cx.site.id, text, Some(base)).await? {
        Applied::New(version) => format!("Version {version} is in force."),
        Applied::Already(version) => format!("Nothing changed: this is version {version}."),
        Applied::Overtaken => return conflict(cx, text, base).await,
    };
    cx.policies.refresh().await?;
    cx.done("/policy", &notice).await
}

/// Keeps the draft, and shows what applying it again would overwrite.
async fn conflict(cx: &AtSite, text: &str, base: u32) -> Reply {
    let (newest, theirs) = newest(cx).await?;
    let before = policies::text(&cx.store, cx.site.id, base).await?;
    let report = html! {
        (ui::notice(Tone::Bad, html! {
            b { "Nothing was applied." } " Version " (newest) " came while you were editing. Bring its changes \
            into your text, then apply again to replace it."
        }))
        (ui::card(&format!("Changes since version {base}"), diff::show(&before.unwrap_or_default(), &theirs).await?))
    };
    let page = editor(cx, &Draft { text, base: newest }, report).await?;
    cx.page(page.status(StatusCode::CONFLICT))
}

/// Off the async threads: a policy may have 200,000 entries.
async fn parse(typed: &str) -> Result<Result<(String, Policy), Vec<Mistake>>, Problem> {
    let typed = typed.replace("\r\n", "\n");
    let parsed = tokio::task::spawn_blocking(move || policies::read(typed.as_bytes()));
    parsed.await.map_err(Problem::internal)
}

async fn newest(cx: &AtSite) -> Result<(u32, String), Problem> {
    let version = policies::newest(&cx.store, cx.site.id).await?;
    let text = policies::text(&cx.store, cx.site.id, version).await?;
    Ok((version, text.unwrap_or_default()))
}

async fn named_version(cx: &AtSite) -> Result<(u32, String), Problem> {
    let version = cx
        .param("version")
        .parse()
        .map_err(|_| missing("version"))?;
    let text = policies::text(&cx.store, cx.site.id, version).await?;
    Ok((version, text.ok_or_else(|| missing("version"))?))
}

async fn editor(cx: &AtSite, draft: &Draft<'_>, report: Markup) -> Result<Page, Problem> {
    let may_edit = cx.may(Role::Admin);
    let fields = html! { div.stack {
        input type="hidden" name="base" value=(draft.base);
        div.editor {
            div aria-hidden="true" hidden { pre {} }
            // HTML drops a line break right after the tag, which would shift every line number.
            textarea #text name="text" aria-label="Policy" wrap="off" spellcheck="false"
                autocapitalize="none" readonly[!may_edit] { "\n" (draft.text) }
        }
        @if may_edit {
            div.row {
                button.button.primary name="do" value="apply" { "Apply" }
                button.button name="do" value="try" { "What would this have changed last week?" }
            }
        }
    } };
    let body = html! {
        (report)
        div.columns {
            (cx.post_form("/policy", fields))
            div.stack { (history(cx, None).await?) (example()) }
        }
    };
    Ok(Page::new("Policy", body)
        .lead(html! { "What this site does with a verdict: tiers, lists and rules." }))
}

fn mistake_list(mistakes: &[Mistake]) -> Markup {
    ui::notice(
        Tone::Bad,
        html! {
            b { "The policy is not valid, so nothing was applied." }
            ul { @for Mistake { line, message } in mistakes {
                li { a href="#text" data-line=(line) { "Line " (line) } ": " (format::with_code(message)) }
            } }
        },
    )
}

/// The newest versions, or those around the one shown, so that each can be reached.
async fn history(cx: &AtSite, shown: Option<u32>) -> Result<Markup, Problem> {
    let default = PolicyVersion {
        number: 0,
        applied_unix_ms: cx.site.created_unix_ms,
    };
    let versions = cx.store.policy_history(cx.site.id).await?;
    let newest = versions.last().unwrap_or(&default).number;
    let top = shown.map_or(newest, |shown| {
        shown.saturating_add(VERSIONS_LISTED as u32 / 2)
    });
    let listed = versions
        .iter()
        .rev()
        .chain([&default])
        .filter(|it| it.number <= top);
    Ok(ui::card(
        "History",
        html! {
            ol.rows { @for it in listed.take(VERSIONS_LISTED) {
                li {
                    div {
                        a.whole href=(cx.url(&format!("/policy/{}", it.number))) { "Version " (it.number) }
                        small { @if it.number == 0 { "The default" } @else { (format::time(it.applied_unix_ms)) } }
                    }
                    @if it.number == newest { (ui::badge(Tone::Good, "In force")) }
                }
            } }
        },
    ))
}

fn example() -> Markup {
    let rule = "[[rules]]\nname = \"servers\"\nwhen = \"ip.hosting\"\ntag = \"review\"";
    ui::card(
        "Holding visitors for review",
        html! {
            p.muted { "A rule with the tag " code { "review" } " puts all that it matches in the review queue." }
            (ui::copyable("the rule", rule))
        },
    )
}
