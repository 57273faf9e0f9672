//! Fills a database with assessments, through the store, for benchmarks that need many.

use std::net::Ipv4Addr;
use std::ops::Range;
use std::time::{SystemTime, UNIX_EPOCH};

use futures_util::future::join_all;
use kinesic_detect::{Facts, Model, judge};
use kinesic_lab::gym::Family;
use kinesic_lab::replay::extract;
use kinesic_store::{Assessment, Recorded, Store};
use kinesic_wire::record::PageView;
use kinesic_wire::{Record, SiteId, VisitRecords};
use serde_json::{Value, json};

use crate::support::{Home, Page};

const DAY_MS: u64 = 86_400_000;
const VISITS: usize = 101;
const AT_ONCE: u32 = 1024;
const ASSESSMENTS_PER_PERSON: u32 = 3;
/// Or a million would take several gigabytes more.
const WITH_RECORDS_ONE_IN: u32 = 10;

/// `KINESIC_BENCH_ROWS`, or a million.
pub fn rows() -> u32 {
    std::env::var("KINESIC_BENCH_ROWS").map_or(1_000_000, |rows| rows.parse().unwrap())
}

/// Spreads `total` assessments evenly over the days up to now.
pub struct Filler {
    total: u32,
    span_ms: u64,
    now_unix_ms: u64,
    /// Replies and records of generated visits: mostly person-like, and every kind of bot.
    visits: Vec<(Value, Vec<u8>)>,
}

impl Filler {
    pub fn new(total: u32, days: u64) -> Self {
        let (reply, model, bots) = (real_reply(), Model::shipped().unwrap(), Family::bots());
        let visit = |index: usize| {
            let family = match index % 4 {
                0 => bots[index / 4 % bots.len()],
                _ => Family::PersonLike,
            };
            let mut records = extract(&family.generate(1, index));
            records.records.push(Record::PageView(PageView {
                start_ms: 0,
                duration_ms: 0,
                path: "/signup".into(),
                reached: None,
                hidden_ms: None,
                scrolling: None,
            }));
            let verdict = json!(judge(&records, &Facts::default(), &model));
            let mut reply = reply.clone();
            (reply.as_object_mut().unwrap()).extend(verdict.as_object().unwrap().clone());
            (reply, records.encode())
        };
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap();
        Self {
            total,
            span_ms: days * DAY_MS,
            now_unix_ms: now.as_millis() as u64,
            visits: (0..VISITS).map(visit).collect(),
        }
    }

    /// Adds those with these numbers to the first site. The oldest is number 0.
    pub fn fill(&self, home: &Home, numbers: Range<u32>) {
        home.with_store(async |store| self.fill_store(store, numbers).await);
    }

    pub async fn fill_store(&self, store: &Store, numbers: Range<u32>) {
        let site = store.sites().await.unwrap()[0].id;
        for first in numbers.clone().step_by(AT_ONCE as usize) {
            let group = first..numbers.end.min(first + AT_ONCE);
            let record = |number| store.record(self.assessment(site, number), None);
            for recorded in join_all(group.map(record)).await {
                assert_eq!(recorded.unwrap(), Recorded::Stored);
            }
        }
    }

    pub fn assessment(&self, site: SiteId, number: u32) -> Assessment {
        let age_ms = self.span_ms * u64::from(self.total - number) / u64::from(self.total);
        let time_unix_ms = self.now_unix_ms - age_ms;
        let id = format!("{time_unix_ms:012x}{number:020x}");
        let person = number % self.total.div_ceil(ASSESSMENTS_PER_PERSON);
        let ip = Ipv4Addr::from(person.wrapping_mul(2_654_435_761)).to_string();
        let email = format!("person{person}@example.com");
        let (reply, records) = &self.visits[number as usize % VISITS];
        let mut reply = reply.clone();
        reply["id"] = json!(id);
        reply["facts"]["ip"]["address"] = json!(ip);
        reply["facts"]["email"]["canonical"] = json!(email);
        Assessment {
            site,
            id,
            time_unix_ms,
            action: Some(if number == person { "signup" } else { "login" }.into()),
            ip: Some(ip),
            email: Some(email),
            account: Some(format!("account-{person}")),
            model: reply["model"].as_str().unwrap().into(),
            reply: reply.to_string(),
            records: match number % WITH_RECORDS_ONE_IN {
                0 => records.clone(),
                _ => VisitRecords::default().encode(),
            },
            retry_key: None,
        }
    }
}

fn real_reply() -> Value {
    let (_home, site, server) = crate::support::start(&[]);
    let token = Page::open(&server, &site).token();
    let request = json!({"token": token, "ip": "203.0.113.7", "email": "jo@example.com"});
    server.assess_with(&site, request)
}
