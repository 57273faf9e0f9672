//! The lines in which two policies differ.

use std::time::Duration;

use maud::{Markup, html};
use similar::{ChangeTag, TextDiff};

use crate::http::Problem;

const CONTEXT_LINES: usize = 2;
/// After this the answer is still right, but may be longer than it need be.
const PATIENCE: Duration = Duration::from_millis(100);

pub async fn show(before: &str, after: &str) -> Result<Markup, Problem> {
    let [before, after] = [before, after].map(|text| format!("{}\n", text.trim_end()));
    let shown = tokio::task::spawn_blocking(move || markup(&before, &after));
    shown.await.map_err(Problem::internal)
}

fn markup(before: &str, after: &str) -> Markup {
    let diff = TextDiff::configure()
        .timeout(PATIENCE)
        .diff_lines(before, after);
    let groups = diff.grouped_ops(CONTEXT_LINES);
    html! {
        @if groups.is_empty() { p.muted { "None." } }
        @for group in &groups {
            pre.diff { @for change in group.iter().flat_map(|op| diff.iter_changes(op)) {
                @match change.tag() {
                    ChangeTag::Equal => span { "  " (change.value()) },
                    ChangeTag::Delete => del.bad { "- " (change.value()) },
                    ChangeTag::Insert => ins.good { "+ " (change.value()) },
                }
            } }
        }
    }
}
