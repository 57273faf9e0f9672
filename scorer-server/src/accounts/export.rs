//! All that is kept of one account, as JSON lines. It is read a page at a time, since it may be
//! larger than memory.

use std::sync::Arc;

use actix_web::web::Bytes;
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use futures_util::stream::{self, Stream, StreamExt};
use kinesic_detect::account::Settings;
use kinesic_engine::view::reply::StoredAssessment;
use kinesic_store::{AccountBaseline, Bookmark, Event, Personal, Position, Search, Store};
use kinesic_wire::SiteId;
use serde_json::{Value, json};

use super::reply::ShownAccount;
use crate::http::Problem;
use crate::{clock, reviews};

const EVENTS_PER_PAGE: u32 = 1000;
const ASSESSMENTS_PER_PAGE: u32 = 50;

pub struct Export {
    store: Arc<Store>,
    site: SiteId,
    id: String,
    next: Section,
}

enum Section {
    Account(Arc<Settings>),
    Events(Option<Bookmark>),
    Assessments(Option<Position>),
    Evidence(String),
    End,
}

impl Export {
    pub fn new(store: Arc<Store>, site: SiteId, id: String, settings: Arc<Settings>) -> Self {
        let next = Section::Account(settings);
        Self {
            store,
            site,
            id,
            next,
        }
    }

    /// `None` if nothing is kept.
    pub async fn stream(
        mut self,
    ) -> Result<Option<impl Stream<Item = Result<Bytes, Problem>>>, Problem> {
        let first = self.page().await?;
        let rest = stream::try_unfold(self, async |mut export| {
            Ok(export.page().await?.map(|page| (Bytes::from(page), export)))
        });
        Ok(first.map(|first| stream::iter([Ok(first.into())]).chain(rest)))
    }

    /// `None` at the end, and so at once if nothing is kept.
    pub async fn page(&mut self) -> Result<Option<String>, Problem> {
        loop {
            let lines = match std::mem::replace(&mut self.next, Section::End) {
                Section::Account(settings) => self.account(&settings).await?,
                Section::Events(after) => self.events(after).await?,
                Section::Assessments(after) => self.assessments(after).await?,
                Section::Evidence(after) => self.evidence(&after).await?,
                Section::End => return Ok(None),
            };
            if !lines.is_empty() {
                return Ok(Some(lines.iter().map(|it| format!("{it}\n")).collect()));
            }
        }
    }

    async fn account(&mut self, settings: &Settings) -> Result<Vec<Value>, Problem> {
        let now = clock::now_unix_ms();
        let account = (self.store.account(self.site, &self.id, settings, now)).await?;
        self.next = Section::Events(None);
        let line = |account| json!({ "account": ShownAccount::from(account) });
        let mut lines = Vec::from_iter(account.map(line));
        lines.extend((self.store.baseline(self.site, &self.id).await?).map(baseline));
        for case in self.store.account_cases(self.site, &self.id).await? {
            lines.push(reviews::exported(&self.store, &case).await?);
        }
        Ok(lines)
    }

    async fn events(&mut self, after: Option<Bookmark>) -> Result<Vec<Value>, Problem> {
        let events = (self.store).account_events(self.site, &self.id, after, EVENTS_PER_PAGE);
        let events = events.await?;
        self.next = match events.last() {
            Some((_, last)) => Section::Events(Some(*last)),
            None => Section::Assessments(None),
        };
        Ok(events.iter().map(|(it, _)| event(it)).collect())
    }

    async fn assessments(&mut self, after: Option<Position>) -> Result<Vec<Value>, Problem> {
        let (store, site) = (&self.store, self.site);
        let search = Search {
            whose: Some((Personal::Account, self.id.clone())),
            after,
            ..Search::default()
        };
        let page = store
            .list(site, &search, ASSESSMENTS_PER_PAGE as usize)
            .await?;
        let mut lines = Vec::new();
        for id in page.rows.iter().map(|row| &row.assessment.id) {
            if let Some(record) = store.assessment_record(site, id).await? {
                let shown = StoredAssessment::new(&record, store.outcome(site, id).await?);
                lines.push(json!({ "assessment": shown }));
            }
            if let Some(visit) = store.unconfirmed_visit(site, id).await? {
                let stored = BASE64.encode(visit.to_bytes());
                lines.push(json!({ "unconfirmed_visit": { "assessment": id, "stored": stored } }));
            }
            if let Some(case) = store.review_case(site, id).await? {
                lines.push(reviews::exported(store, &case).await?);
            }
        }
        self.next = match page.next {
            Some(last) => Section::Assessments(Some(last)),
            None => Section::Evidence(String::new()),
        };
        Ok(lines)
    }

    async fn evidence(&mut self, after: &str) -> Result<Vec<Value>, Problem> {
        let page = (self.store).account_evidence(self.site, &self.id, after, ASSESSMENTS_PER_PAGE);
        let page = page.await?;
        if let Some((last, _)) = page.last() {
            self.next = Section::Evidence(last.clone());
        }
        let line =
            |(id, document)| json!({ "evidence": { "assessment": id, "document": document } });
        Ok(page.into_iter().map(line).collect())
    }
}

fn baseline(AccountBaseline { baseline, latest }: AccountBaseline) -> Value {
    json!({ "baseline": {
        "visits": baseline.visits(),
        "learning": baseline.is_learning(),
        "latest_visit": latest,
        "stored": BASE64.encode(baseline.to_bytes()),
    }})
}

fn event(event: &Event) -> Value {
    let body = &event.body;
    json!({ "event": {
        "id": body.id.trim_start_matches(super::FROM_BROWSER),
        "account": event.account,
        "type": body.kind,
        "time": clock::rfc3339(event.time_unix_ms),
        "endpoint": body.endpoint,
        "status": body.status,
        "ip": event.ip,
        "reading": body.reading,
    }})
}
