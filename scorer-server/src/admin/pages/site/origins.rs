//! The field in which a site's origins are typed.

use maud::{Markup, html};

use crate::admin::ui;
use crate::sites::Origin;

pub fn field(text: &str) -> Markup {
    let hint = "Where the site's pages are, one a line. Scheme, host and port must all match.";
    ui::field(
        "Allowed origins",
        hint,
        html! {
            textarea name="origins" rows="3" required placeholder="https://example.com"
                spellcheck="false" autocapitalize="none" { (text) }
        },
    )
}

/// Takes lines, commas and spaces alike, and reports every bad entry.
pub fn parse(text: &str) -> Result<Vec<Origin>, Vec<String>> {
    let (mut origins, mut errors) = (Vec::new(), Vec::new());
    let entries = text.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    for entry in entries.filter(|entry| !entry.is_empty()) {
        match entry.parse() {
            Ok(origin) => origins.push(origin),
            Err(cause) => errors.push(format!("“{entry:.80}”: {cause}")),
        }
    }
    match (origins.is_empty(), errors.is_empty()) {
        (false, true) => Ok(origins),
        (true, true) => Err(vec!["A site needs at least one origin".into()]),
        (_, false) => Err(errors),
    }
}

pub fn errors(errors: &[String]) -> Markup {
    html! { b { "Nothing was saved." } ul { @for error in errors { li { (error) "." } } } }
}
