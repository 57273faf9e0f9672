//! A search's results as CSV, a page at a time, since they may be larger than memory.

use actix_web::HttpResponse;
use actix_web::http::header::ContentDisposition;
use actix_web::web::Bytes;
use csv::{QuoteStyle, Terminator, WriterBuilder};
use futures_util::stream::{self, StreamExt};
use kinesic_detect::Decision;
use kinesic_engine::record::Header;
use kinesic_store::{Listed, Named, Search};

use super::filters;
use crate::admin::{AtSite, Reply};
use crate::clock;
use crate::http::Problem;

const PER_READ: usize = 200;
/// Without the byte order mark, Excel misreads all that is not ASCII.
const HEAD: &str = "\u{feff}id,time,action,decision,risk,reasons,label,email,ip,account,model\r\n";

pub async fn export(cx: AtSite) -> Reply {
    let start = (
        cx.store.clone(),
        cx.site.id,
        Some(filters::read(&cx).await?),
    );
    let pages = stream::try_unfold(
        start,
        async |(store, site, search): (_, _, Option<Search>)| {
            let Some(search) = search else {
                return Ok(None);
            };
            let found = store.list(site, &search, PER_READ).await?;
            let next = found.next.map(|it| Search {
                after: Some(it),
                ..search
            });
            Ok::<_, Problem>(Some((lines(&found.rows)?, (store, site, next))))
        },
    );
    // An empty piece would end the reply.
    let pages = pages.filter(|page| std::future::ready(!page.as_ref().is_ok_and(Bytes::is_empty)));
    Ok(HttpResponse::Ok()
        .content_type("text/csv; charset=utf-8")
        .insert_header(ContentDisposition::attachment("assessments.csv"))
        .streaming(stream::iter([Ok(HEAD.into())]).chain(pages)))
}

fn lines(rows: &[Listed<Header>]) -> Result<Bytes, Problem> {
    let mut csv = WriterBuilder::new()
        .quote_style(QuoteStyle::Always)
        .terminator(Terminator::CRLF)
        .from_writer(Vec::new());
    for row in rows {
        let it = &row.assessment;
        let cells: [&str; _] = [
            &it.id,
            &clock::rfc3339(it.time_unix_ms),
            it.action.as_deref().unwrap_or_default(),
            row.decision.map_or("", Decision::name),
            &row.risk.map(|risk| risk.to_string()).unwrap_or_default(),
            &row.reasons.join(" "),
            row.label.map_or("", Named::name),
            it.email.as_deref().unwrap_or_default(),
            it.ip.as_deref().unwrap_or_default(),
            it.account.as_deref().unwrap_or_default(),
            &it.model,
        ];
        csv.write_record(cells.map(inert))
            .map_err(Problem::internal)?;
    }
    Ok(csv
        .into_inner()
        .map_err(|it| Problem::internal(it.into_error()))?
        .into())
}

/// Puts an apostrophe before whatever a spreadsheet would run. One that splits at semicolons or
/// tabs begins a cell after each, whatever the quotes.
fn inert(text: &str) -> String {
    let (mut safe, mut begins_cell) = (String::new(), true);
    for letter in text.chars() {
        if begins_cell && "=+-@＝＋－＠".contains(letter) {
            safe.push('\'');
        }
        let is_skipped = letter.is_whitespace() || letter.is_control() || letter == '"';
        begins_cell = ";\t\r\n".contains(letter) || begins_cell && is_skipped;
        safe.push(letter);
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_begins_a_formula() {
        for (text, safe) in [
            ("=1+1", "'=1+1"),
            (" \t@SUM(A1)", " \t'@SUM(A1)"),
            ("a;\"-2\n+3", "a;\"'-2\n'+3"),
            ("jo+shop@a-b.example", "jo+shop@a-b.example"),
        ] {
            assert_eq!(inert(text), safe);
        }
    }
}
