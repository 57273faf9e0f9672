//! The parts that pages are made of. `assets/components.css` styles them, and has classes for
//! what needs no function: `stack`, `row`, `columns`, `grid`, `button`, `muted`, `number`, `clip`.

pub mod format;
pub mod icon;
pub mod layout;

use kinesic_detect::Decision;
use maud::{Markup, Render, html};

use icon::Icon;
pub use layout::Page;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Neutral,
    Good,
    Info,
    Warn,
    Bad,
}

impl Tone {
    pub fn of(decision: Decision) -> Self {
        match decision {
            Decision::Allow => Self::Good,
            Decision::Monitor => Self::Info,
            Decision::Challenge => Self::Warn,
            Decision::Block => Self::Bad,
        }
    }

    pub fn class(self) -> &'static str {
        match self {
            Self::Neutral => "neutral",
            Self::Good => "good",
            Self::Info => "info",
            Self::Warn => "warn",
            Self::Bad => "bad",
        }
    }
}

/// A table, or a list of class `rows`, reaches the card's edges.
pub fn card(title: &str, body: Markup) -> Markup {
    html! { section.card { h2 { (title) } (body) } }
}

pub fn badge(tone: Tone, text: &str) -> Markup {
    html! { span.badge.(tone.class()) { (text) } }
}

pub fn decision(decision: Decision) -> Markup {
    badge(Tone::of(decision), &format::sentence(decision.name()))
}

/// The number, and a bar in the colour of its default tier.
pub fn risk(risk: u8) -> Markup {
    let tone = Tone::of(kinesic_detect::Tiers::default().decision(risk));
    html! {
        span.risk.(tone.class()) { b { (risk) } progress max="100" value=(risk) aria-hidden="true" {} }
    }
}

/// A headline figure, for a `grid`.
pub fn stat(label: &str, value: &str, remark: &str) -> Markup {
    html! { div.stat { span { (label) } strong { (value) } small { (remark) } } }
}

pub fn notice(tone: Tone, body: impl Render) -> Markup {
    let role = if tone == Tone::Bad { "alert" } else { "status" };
    html! { div.notice.(tone.class()) role=(role) { (body) } }
}

pub fn empty(icon: Icon, title: &str, advice: Markup) -> Markup {
    html! { div.empty { (icon) h2 { (title) } p { (advice) } } }
}

/// Scrolls sideways where it does not fit. A heading that starts with `#` is over numbers. A link
/// of class `whole` makes its whole row clickable, and the keys j and k move between such links.
pub fn table(label: &str, headings: &[&str], rows: Markup) -> Markup {
    html! {
        div.table role="region" aria-label=(label) tabindex="0" {
            table {
                thead { tr { @for heading in headings {
                    th.number[heading.starts_with('#')] scope="col" { (heading.trim_start_matches('#')) }
                } } }
                tbody { (rows) }
            }
        }
    }
}

/// Names and values. A row with no value is left out.
pub fn facts(rows: &[(&str, Option<Markup>)]) -> Markup {
    html! {
        dl.facts { @for (name, value) in rows {
            @if let Some(value) = value { div { dt { (name) } dd { (value) } } }
        } }
    }
}

/// What a visitor or a site wrote. Its direction marks cannot reach the text around it.
pub fn foreign(text: &str) -> Markup {
    html! { bdi { (text) } }
}

pub struct Tab<'a> {
    pub label: &'a str,
    pub url: String,
    pub count: Option<String>,
    pub is_current: bool,
}

pub fn tabs<'a>(label: &str, tabs: impl IntoIterator<Item = Tab<'a>>) -> Markup {
    html! {
        nav.tabs aria-label=(label) { @for tab in tabs {
            a href=(tab.url) aria-current=[tab.is_current.then_some("page")] {
                (tab.label)
                @if let Some(count) = tab.count { " " span.count { (count) } }
            }
        } }
    }
}

/// For lists that are paged by their last key, which stays fast at any depth.
pub fn pagination(first: Option<String>, next: Option<String>) -> Markup {
    html! {
        @if first.is_some() || next.is_some() {
            nav.pagination aria-label="Pages" {
                @if let Some(url) = first { a.button href=(url) { "First page" } }
                @if let Some(url) = next { a.button href=(url) rel="next" { "Next page" } }
            }
        }
    }
}

/// `control` is an input, a select or a text area.
pub fn field(label: &str, hint: &str, control: Markup) -> Markup {
    html! { label.field { span { (label) } (control) @if !hint.is_empty() { small { (hint) } } } }
}

/// Text to be pasted elsewhere.
pub fn copyable(label: &str, text: impl Render) -> Markup {
    html! {
        div.copyable {
            pre { code { (text) } }
            button.button.small type="button" data-copy hidden {
                span aria-live="polite" { "Copy" } span.unseen { " " (label) }
            }
        }
    }
}

/// A button that opens a warning, and `form` to go ahead.
pub fn confirm(label: &str, warning: &str, form: Markup) -> Markup {
    html! { details.confirm { summary.button { (label) } div.notice.warn { p { (warning) } (form) } } }
}
