//! One visit's requests, made and signed by the collector's own code.

use anyhow::{Context, Result};
use kinesic_wire::{Ack, Now, Outbox, Record};
use sha2::{Digest, Sha256};

use crate::http::Request;
use crate::scorer::Scorer;
use crate::script::Script;
use crate::visitor::{ACTION, ORIGIN, Visitor};

/// A page that has no ticket yet.
pub struct Page {
    visitor: Visitor,
    script: &'static Script,
    outbox: Outbox,
}

pub struct Visit {
    pub batches: Vec<Batch>,
    pub assess: Request,
}

#[derive(Clone)]
pub struct Batch {
    pub request: Request,
    /// The same for [`crate::bare`], which cannot open a ticket to find the key.
    pub bare: Request,
    /// What a scorer that holds all the earlier ones answers.
    pub ack: Ack,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Batching {
    AsCollector,
    /// The same records for less work, to fill a scorer before it is measured.
    AllInOne,
}

impl Page {
    pub fn open(number: usize) -> Result<Self> {
        Ok(Self {
            visitor: Visitor::new(number),
            script: Script::of(number).context("no script")?,
            outbox: Outbox::new(Sha256::digest(number.to_le_bytes()).into()),
        })
    }

    pub fn ticket_request(&self, scorer: &Scorer) -> Request {
        self.post("/v1/ticket", &self.outbox.ticket_request(&scorer.sitekey))
    }

    pub fn play(mut self, ticket: &[u8], scorer: &Scorer, batching: Batching) -> Result<Visit> {
        let Script { batches, token } = self.script;
        let ticket = scorer.backdated(ticket, token.at_ms)?;
        self.outbox.set_ticket(ticket, Now::default());
        let environment = self.visitor.environment.clone();
        self.outbox.push(Record::Environment(environment.into()));
        let (mut sent, mut ack) = (Vec::new(), Ack { next: 1 });
        for (index, batch) in batches.iter().enumerate() {
            self.record(&batch.records);
            ack.next += u32::try_from(batch.records.len())?;
            if batching == Batching::AsCollector || index + 1 == batches.len() {
                let signed = self.outbox.batch(at(batch.at_ms)).context("no batch")?;
                self.outbox.acknowledge(ack, at(batch.at_ms));
                let keyed = [self.outbox.public_key().as_slice(), &signed].concat();
                let [request, bare] = [signed, keyed].map(|body| self.post("/v1/batch", &body));
                sent.push(Batch { request, bare, ack });
            }
        }
        self.record(&token.records);
        let token = self.outbox.token(ACTION, Vec::new(), at(token.at_ms));
        let body = self.visitor.assess_body(&token.context("no token")?);
        let headers = [
            ("Authorization", scorer.bearer.as_str()),
            ("Content-Type", "application/json"),
        ];
        Ok(Visit {
            batches: sent,
            assess: Request::post("/v1/assess", &headers, body.as_bytes()),
        })
    }

    fn record(&mut self, records: &[Record]) {
        (records.iter()).for_each(|record| self.outbox.push(record.clone()));
    }

    fn post(&self, path: &str, body: &[u8]) -> Request {
        let headers = [("Origin", ORIGIN), ("X-Forwarded-For", &self.visitor.ip)];
        Request::post(path, &headers, body)
    }
}

fn at(page_ms: u32) -> Now {
    let wall_ms = page_ms.into();
    Now { page_ms, wall_ms }
}
