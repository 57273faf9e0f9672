//! From labels to a site's own model, and drift. The visits are generated, and labelled by construction.

mod drift;
mod models;

use std::time::{SystemTime, UNIX_EPOCH};

use kinesic_lab::replay::extract;
use kinesic_store::{Assessment, Label, Outcome};
use kinesic_wire::{SiteId, VisitRecords};
use serde_json::Value;

use crate::forgers::recording;
use crate::support::Home;

const HOUR_MS: u64 = 3_600_000;

struct Past {
    age_ms: u64,
    account: String,
    visit: VisitRecords,
    label: Option<Label>,
}

fn person(index: usize) -> VisitRecords {
    extract(&recording(index))
}

/// A good model of a hand, played at half speed.
fn new_bot(index: usize) -> VisitRecords {
    slowed(index, 2.0)
}

fn slowed(index: usize, factor: f64) -> VisitRecords {
    let mut trace = recording(10_000 + index);
    trace.events.iter_mut().for_each(|event| event.t *= factor);
    extract(&trace)
}

/// Stores them as assessments of the first site.
fn remember(home: &Home, visits: impl Iterator<Item = Past>) {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap();
    home.with_store(async |store| {
        for (index, past) in visits.enumerate() {
            let time_unix_ms = now.as_millis() as u64 - past.age_ms;
            let id = format!("{time_unix_ms:012x}{index:020x}");
            let assessment = Assessment {
                site: SiteId(1),
                id: id.clone(),
                time_unix_ms,
                action: None,
                ip: None,
                email: None,
                account: Some(past.account),
                model: "earlier".into(),
                reply: "{}".into(),
                records: past.visit.encode(),
                retry_key: None,
            };
            let _ = store.record(assessment, None).await.unwrap();
            if past.label.is_some() {
                let outcome = Outcome {
                    step_up: None,
                    label: past.label,
                    time_unix_ms,
                };
                store.report_outcome(SiteId(1), &id, outcome).await.unwrap();
            }
        }
    });
}

fn model(home: &Home, args: &[&str]) -> Value {
    serde_json::from_str(&home.run(&[&["model", "--json", "--site=shop"], args].concat())).unwrap()
}
