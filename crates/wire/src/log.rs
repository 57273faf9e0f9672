//! The scorer's copy of one visit's records: bounded, and indifferent to repeats and reordering.

use serde::{Deserialize, Serialize};

use crate::record::{Retention, evictee};
use crate::{Ack, OpenBatch, OpenToken, Record, Refusal, decode, encode, limits};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RecordLog {
    /// In order of position.
    entries: Vec<Entry>,
    next: u32,
}

/// Records stay encoded, which takes a fraction of the memory.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Entry {
    position: u32,
    retention: Retention,
    bytes: Box<[u8]>,
}

/// A visit as it stood when a token was made.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct VisitRecords {
    pub records: Vec<Record>,
    /// False when some were lost or thinned away, so counts need not add up.
    pub complete: bool,
    /// When the token was made, on the page's clock.
    pub made_ms: u32,
    /// When the ticket arrived, on the page's clock.
    pub ticket_ms: u32,
}

impl RecordLog {
    pub fn add(&mut self, batch: &OpenBatch) -> Ack {
        let mut position = batch.first;
        for record in &batch.records {
            if position >= self.next && !matches!(record, Record::Gap(_)) {
                self.insert(position, record);
            }
            position = position.saturating_add(record.width());
        }
        if batch.first <= self.next {
            self.next = self.next.max(position);
        }
        for entry in &self.entries {
            if entry.position == self.next {
                self.next = self.next.saturating_add(1);
            }
        }
        self.shrink();
        Ack { next: self.next }
    }

    /// Joins the token's records to the log's, leaving out whatever came after the token.
    pub fn as_of(mut self, token: &OpenToken) -> VisitRecords {
        let batch = &token.batch;
        self.add(batch);
        let end = (batch.records.iter().map(Record::width)).fold(batch.first, u32::saturating_add);
        let mut records: Vec<Record> = (self.entries.iter())
            .filter(|entry| entry.position < end)
            .filter_map(|entry| decode(&entry.bytes).ok())
            .collect();
        let is_gap = |record: &Record| matches!(record, Record::Gap(_));
        let complete = records.len() as u64 == u64::from(end) && !token.tail.iter().any(is_gap);
        records.extend(token.tail.iter().filter(|record| !is_gap(record)).cloned());
        VisitRecords {
            records,
            complete,
            made_ms: batch.clock.now_ms,
            ticket_ms: batch.clock.ticket_ms,
        }
    }

    /// About how much memory the log holds.
    pub fn footprint_bytes(&self) -> usize {
        self.entries.capacity() * size_of::<Entry>() + self.record_bytes()
    }

    pub fn encode(&self) -> Vec<u8> {
        encode(self)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Refusal> {
        decode(bytes)
    }

    fn insert(&mut self, position: u32, record: &Record) {
        if let Err(at) = (self.entries).binary_search_by_key(&position, |entry| entry.position) {
            let entry = Entry {
                position,
                retention: record.retention(),
                bytes: encode(record).into(),
            };
            self.entries.insert(at, entry);
        }
    }

    fn shrink(&mut self) {
        let mut bytes = self.record_bytes();
        while self.entries.len() > limits::MAX_VISIT_RECORDS || bytes > limits::MAX_VISIT_BYTES {
            let Some(at) = evictee(self.entries.iter().map(|entry| entry.retention)) else {
                return;
            };
            bytes -= self.entries.remove(at).bytes.len();
        }
        self.entries.shrink_to(limits::MAX_VISIT_RECORDS);
    }

    fn record_bytes(&self) -> usize {
        self.entries.iter().map(|entry| entry.bytes.len()).sum()
    }
}

impl VisitRecords {
    /// The form in which an assessment keeps its records.
    pub fn encode(&self) -> Vec<u8> {
        encode(self)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Refusal> {
        decode(bytes)
    }
}
