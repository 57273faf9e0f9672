//! The other accounts that share something with an assessment.

use std::collections::BTreeMap;

use kinesic_engine::AssessmentRecord;
use kinesic_store::{Personal, Search};
use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::pages::account;
use crate::admin::ui::{self, format};
use crate::http::Problem;

const LATEST: usize = 100;
const MOST_SHOWN: usize = 10;

pub async fn card(cx: &AtSite, record: &AssessmentRecord) -> Result<Markup, Problem> {
    let it = &record.header;
    let mut accounts = BTreeMap::<String, &str>::new();
    let shared = [
        (Personal::Email, &it.email, "Same email"),
        (Personal::Ip, &it.ip, "Same IP"),
    ];
    for (kind, text, words) in shared {
        let Some(text) = text else { continue };
        let search = Search {
            whose: Some((kind, text.clone())),
            ..Search::default()
        };
        for row in cx.store.list(it.site, &search, LATEST).await?.rows {
            let other = row.assessment;
            if let Some(id) = other.account.filter(|id| Some(id) != it.account.as_ref()) {
                accounts.entry(id).or_insert(words);
            }
        }
    }
    let links = record.facts.links.iter();
    let links =
        Vec::from_iter(links.filter_map(|it| Some((&it.name, it.accounts.filter(|n| *n > 1)?))));
    Ok(ui::card(
        "Linked accounts",
        html! {
            @for (name, count) in &links { p { (format::count(*count)) " accounts in a week had the same " (ui::foreign(name)) "." } }
            @if accounts.is_empty() { p.muted { "No other account has this email or IP address." } } @else {
                ul.rows {
                    @for (id, words) in accounts.iter().take(MOST_SHOWN) {
                        li { a.whole.clip href=(account::url(cx, id)) { bdi { (id) } } small.fixed { (words) } }
                    }
                    @if accounts.len() > MOST_SHOWN { li.muted { "And at least " (accounts.len() - MOST_SHOWN) " more" } }
                }
            }
        },
    ))
}
