//! The collector's side of the protocol, without a browser.

use kinesic_wire::record::{FieldId, Focus};
use kinesic_wire::{Ack, Batch, Clock, Now, Outbox, Record};

use super::{Home, Server, Site};

const SEED: [u8; 32] = [42; 32];
/// Within the slack that the scorer allows a page's clock, so no test has to wait.
const NOW: Now = Now {
    page_ms: 1000,
    wall_ms: 0,
};

pub struct Page {
    outbox: Outbox,
    ticket: Vec<u8>,
}

pub fn focus(at_ms: u32) -> Record {
    Record::Focus(Focus {
        at_ms,
        field: FieldId(0),
        prompted: true,
    })
}

impl Page {
    pub fn ticket_request(sitekey: &str) -> Vec<u8> {
        Outbox::new(SEED).ticket_request(sitekey)
    }

    pub fn open(server: &Server, site: &Site) -> Self {
        let reply = server.post_as_page("/v1/ticket", &Self::ticket_request(&site.sitekey));
        assert_eq!(reply.status, 200, "{}", reply.json());
        assert_eq!(reply.header("access-control-allow-origin"), "*");
        Self::holding(reply.body)
    }

    /// The same page, had it been opened `age_ms` ago.
    pub fn aged(self, home: &Home, age_ms: u64) -> Self {
        let keys = home.with_store(async |store| store.ticket_keys([0; 32]).await.unwrap());
        let mut ticket = keys.open(&self.ticket).unwrap();
        ticket.issued_unix_ms -= age_ms;
        Self::holding(keys.seal(&ticket))
    }

    pub fn holding(ticket: Vec<u8>) -> Self {
        let mut outbox = Outbox::new(SEED);
        outbox.set_ticket(ticket.clone(), Now::default());
        Self { outbox, ticket }
    }

    pub fn record(&mut self, record: Record) {
        self.outbox.push(record);
    }

    pub fn batch(&self) -> Vec<u8> {
        self.outbox.batch(NOW).unwrap()
    }

    /// Once acknowledged, records are left out of tokens: only the scorer has them.
    pub fn send(&mut self, server: &Server, records: impl IntoIterator<Item = Record>) {
        records.into_iter().for_each(|record| self.record(record));
        let reply = server.post_as_page("/v1/batch", &self.batch());
        assert_eq!(reply.header("access-control-allow-origin"), "*");
        (self.outbox).acknowledge(Ack::decode(&reply.body).unwrap(), NOW);
        assert!(!self.outbox.has_news());
    }

    pub fn token(&mut self) -> String {
        self.token_for("signup")
    }

    pub fn token_for(&mut self, action: &str) -> String {
        self.outbox.token(action, Vec::new(), NOW).unwrap()
    }

    /// A batch of one record, properly signed after `edit` has had its way.
    pub fn signed(&self, edit: impl FnOnce(&mut Batch)) -> Vec<u8> {
        let mut batch = Batch {
            ticket: self.ticket.clone(),
            clock: Clock {
                ticket_ms: 0,
                now_ms: NOW.page_ms,
                slept_ms: 0,
            },
            first: 0,
            records: vec![focus(1)],
            submission: None,
        };
        edit(&mut batch);
        batch.sign(&SEED)
    }
}
