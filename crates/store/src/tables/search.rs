//! Lists of assessments, newest first.

use kinesic_detect::Decision;
use kinesic_engine::record::Header;
use kinesic_wire::SiteId;

use super::assessments::hash_column;
use crate::sealed::Sealed;
use crate::sql::{Query, Row, Value, sql};
use crate::{Assessment, Label, Personal, Result, Store};

/// Reasons are in no index, so one call looks for one in this many rows at most.
const MOST_READ: usize = 10_000;
const LABEL: &str = "(SELECT label FROM outcomes o
                      WHERE o.site = assessments.site AND o.assessment = assessments.id) AS label";

#[derive(Debug, Clone, Default)]
pub struct Search {
    pub id: Option<String>,
    /// These are sealed, so only a whole one can be searched for.
    pub whose: Option<(Personal, String)>,
    pub decision: Option<Decision>,
    pub least_risk: Option<u8>,
    pub action: Option<String>,
    pub reason: Option<String>,
    pub since_unix_ms: u64,
    pub after: Option<Position>,
}

/// A place in the list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub unix_ms: u64,
    pub entry: u64,
}

#[derive(Debug, Clone)]
pub struct Listed<A = Assessment> {
    pub assessment: A,
    pub decision: Option<Decision>,
    pub risk: Option<u8>,
    /// Codes, strongest first.
    pub reasons: Vec<String>,
    pub label: Option<Label>,
}

#[derive(Debug, Clone)]
pub struct Found<A = Assessment> {
    pub rows: Vec<Listed<A>>,
    /// Where to go on. A search for a reason may have this with fewer rows than were asked for.
    pub next: Option<Position>,
}

/// What needs no unsealing.
#[derive(Debug, Clone)]
pub struct Behaviour {
    pub risk: Option<u8>,
    pub label: Option<Label>,
    /// An encoded [`kinesic_wire::VisitRecords`], unless they have expired.
    pub records: Option<Vec<u8>>,
}

impl Store {
    pub async fn latest_behaviour(&self, site: SiteId, limit: usize) -> Result<Vec<Behaviour>> {
        let terms = self.terms(site, &Search::default());
        let query = terms.select(&format!("risk, records, {LABEL}"), limit, 0);
        let read = |row: &Row| {
            Ok(Behaviour {
                risk: row.get("risk")?,
                label: row.named("label")?,
                records: row.get("records")?,
            })
        };
        query.all(&self.db).await?.iter().map(read).collect()
    }

    pub async fn list(&self, site: SiteId, search: &Search, limit: usize) -> Result<Found<Header>> {
        (self.list_as(site, search, limit, |sealed| sealed.header(&self.vault))).await
    }

    pub(crate) async fn list_as<A>(
        &self,
        site: SiteId,
        search: &Search,
        limit: usize,
        open: impl Fn(Sealed) -> Result<A>,
    ) -> Result<Found<A>> {
        let from = search.after.unwrap_or(Position::NEWEST);
        let mut terms = self.terms(site, search);
        let (mut edge, mut least) = (
            None,
            Position {
                unix_ms: search.since_unix_ms,
                entry: 0,
            },
        );
        if let Some(reason) = &search.reason {
            let Some(unix_ms) = self.reason_ends(site, reason, from.unix_ms).await? else {
                return Ok(Found::default());
            };
            terms.place("<", from.min(Position { unix_ms, entry: 0 }));
            let mut all = terms.clone();
            all.place(">=", least);
            let last = all.select("time_unix_ms, entry", 1, MOST_READ);
            edge = (last.optional(&self.db).await?.as_ref().map(position)).transpose()?;
            least = edge.unwrap_or(least);
            terms.add(
                "replace(' ' || reasons || ' ', ?, '') <> ' ' || reasons || ' '",
                format!(" {reason} "),
            );
        } else {
            terms.place("<", from);
        }
        terms.place(">=", least);
        let query = terms.select(&format!("*, {LABEL}"), limit.saturating_add(1), 0);
        let mut rows = query.all(&self.db).await?;
        if rows.len() > limit {
            rows.truncate(limit);
            edge = rows.last().map(position).transpose()?;
        }
        let rows = rows.iter().map(|row| listed(row, &open));
        Ok(Found {
            rows: rows.collect::<Result<_>>()?,
            next: edge,
        })
    }

    fn terms(&self, site: SiteId, search: &Search) -> Terms {
        let mut terms = Terms::default();
        match &search.whose {
            // A hash belongs to one site, and naming the site would suggest a worse index.
            Some((kind, text)) => terms.add(
                &format!("{} = ?", hash_column(*kind)),
                self.vault.hash(site, *kind, text),
            ),
            None => terms.add("site = ?", site),
        }
        if let Some(id) = &search.id {
            let site = terms.parameter(site);
            let entry = format!("(SELECT entry FROM assessments WHERE site = {site} AND id = ?)");
            terms.add(&format!("entry = {entry}"), id);
        }
        match (search.decision, &search.action) {
            // Keeps to the index by time, since the one by decision lacks the action.
            (Some(decision), Some(_)) => terms.add("decision || '' = ?", decision.name()),
            (Some(decision), None) => terms.add("decision = ?", decision.name()),
            (None, _) => {}
        }
        if let Some(action) = &search.action {
            terms.add("action = ?", action);
        }
        if let Some(risk) = search.least_risk {
            terms.add("risk >= ?", risk);
        }
        terms
    }
}

fn listed<A>(row: &Row, open: impl Fn(Sealed) -> Result<A>) -> Result<Listed<A>> {
    let sealed = Sealed::read(row)?;
    Ok(Listed {
        decision: sealed.decision.as_deref().and_then(Decision::named),
        risk: row.get("risk")?,
        reasons: sealed.reasons.split_whitespace().map(Into::into).collect(),
        label: row.named("label")?,
        assessment: open(sealed)?,
    })
}

impl<A> Default for Found<A> {
    fn default() -> Self {
        let (rows, next) = Default::default();
        Self { rows, next }
    }
}

impl Position {
    const NEWEST: Self = Self {
        unix_ms: u64::MAX,
        entry: u64::MAX,
    };
}

/// Conditions that must all hold.
#[derive(Clone, Default)]
struct Terms {
    texts: Vec<String>,
    values: Vec<Value>,
}

impl Terms {
    /// `text` has a `?` for the value.
    fn add(&mut self, text: &str, value: impl Into<Value>) {
        let parameter = self.parameter(value);
        self.texts.push(text.replace('?', &parameter));
    }

    fn place(&mut self, comparison: &str, place: Position) {
        let time = self.parameter(place.unix_ms);
        let text = format!("(time_unix_ms, entry) {comparison} ({time}, ?)");
        self.add(&text, place.entry);
    }

    fn parameter(&mut self, value: impl Into<Value>) -> String {
        self.values.push(value.into());
        format!("${}", self.values.len())
    }

    fn select(&self, columns: &str, limit: usize, offset: usize) -> Query {
        let text = format!(
            "SELECT {columns} FROM assessments WHERE {}
             ORDER BY time_unix_ms DESC, entry DESC LIMIT {limit} OFFSET {offset}",
            self.texts.join(" AND ")
        );
        self.values.iter().cloned().fold(sql(text), Query::bind)
    }
}

fn position(row: &Row) -> Result<Position> {
    Ok(Position {
        unix_ms: row.get("time_unix_ms")?,
        entry: row.get("entry")?,
    })
}
