//! The page's side of the protocol: holds a visit's records and makes its batches and tokens.

use ed25519_dalek::{SIGNATURE_LENGTH, SigningKey};

use crate::record::evictee;
use crate::{Ack, Batch, Clock, Record, Submission, TicketRequest, encode, encode_token, limits};

/// Both of the page's clocks. Only differences of `wall_ms` are used, so it may be wrong.
#[derive(Debug, Clone, Copy, Default)]
pub struct Now {
    pub page_ms: u32,
    pub wall_ms: u64,
}

pub struct Outbox {
    seed: [u8; 32],
    ticket: Option<(Vec<u8>, Now)>,
    /// Acknowledged records stay too, in case the scorer forgets them.
    records: Vec<(u32, Record)>,
    end: u32,
    acknowledged: u32,
    acknowledged_at: Now,
    tokens: u32,
}

impl Outbox {
    /// `seed` is the visit's private key, and must be random.
    pub fn new(seed: [u8; 32]) -> Self {
        Self {
            seed,
            ticket: None,
            records: Vec::new(),
            end: 0,
            acknowledged: 0,
            acknowledged_at: Now::default(),
            tokens: 0,
        }
    }

    pub fn ticket_request(&self, sitekey: &str) -> Vec<u8> {
        let request = TicketRequest {
            sitekey: sitekey.into(),
            public_key: self.public_key(),
        };
        request.encode()
    }

    pub fn public_key(&self) -> [u8; 32] {
        SigningKey::from_bytes(&self.seed)
            .verifying_key()
            .to_bytes()
    }

    /// True before the first ticket, and when the current one nears its end.
    pub fn needs_ticket(&self, now: Now) -> bool {
        self.ticket.as_ref().is_none_or(|(_, at)| {
            now.since(*at) > limits::TICKET_LIFE_MS - limits::TICKET_RENEWAL_MS
        })
    }

    /// To the scorer each ticket is a new visit, so everything is sent again.
    pub fn set_ticket(&mut self, sealed: Vec<u8>, now: Now) {
        self.ticket = Some((sealed, now));
        self.acknowledged = 0;
    }

    pub fn push(&mut self, record: Record) {
        self.records.push((self.end, record));
        self.end = self.end.saturating_add(1);
        if self.records.len() > limits::MAX_VISIT_RECORDS {
            evict(&mut self.records);
        }
    }

    pub fn has_news(&self) -> bool {
        self.acknowledged < self.end
    }

    pub fn acknowledge(&mut self, ack: Ack, now: Now) {
        self.acknowledged = ack.next.min(self.end);
        self.acknowledged_at = now;
    }

    /// The visit's records, sent or not.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.records.iter().map(|(_, record)| record)
    }

    /// The oldest unacknowledged records that fit, signed. `None` with no ticket or no news.
    pub fn batch(&self, now: Now) -> Option<Vec<u8>> {
        let (first, mut unsent) = self.unsent(now);
        let mut end = self.end;
        while first < end {
            let batch = self.envelope(now, first, with_gaps(first, &unsent, end), None)?;
            if signed_bytes(&batch) <= limits::MAX_BATCH_BYTES {
                return Some(batch.sign(&self.seed));
            }
            unsent.truncate(unsent.len() / 2);
            end = unsent.last()?.0 + 1;
        }
        None
    }

    /// A token for `action`, with `tail` as the records still in progress. `None` with no ticket.
    ///
    /// To fit, it gives up paths first, then whole records in the order that a long visit does.
    pub fn token(&mut self, action: &str, tail: Vec<Record>, now: Now) -> Option<String> {
        const MAX_BYTES: usize = limits::MAX_TOKEN_CHARS / 4 * 3;
        const IN_TAIL: u32 = u32::MAX;
        self.tokens = self.tokens.saturating_add(1);
        let (first, mut kept) = self.unsent(now);
        let tail_records = tail.len();
        kept.extend(tail.into_iter().map(|record| (IN_TAIL, record)));
        loop {
            let closed = kept.iter().take_while(|(at, _)| *at != IN_TAIL).count();
            let (closed, open) = kept.split_at_checked(closed)?;
            let mut tail: Vec<Record> = open.iter().map(|(_, record)| record.clone()).collect();
            if tail.len() < tail_records {
                tail.push(Record::Gap(1));
            }
            let submission = Submission {
                action: action.into(),
                counter: self.tokens,
                tail,
            };
            let records = with_gaps(first, closed, self.end);
            let batch = self.envelope(now, first, records, Some(submission))?;
            let excess = signed_bytes(&batch).saturating_sub(MAX_BYTES);
            if excess == 0 {
                return Some(encode_token(&batch.sign(&self.seed)));
            }
            // Dropping records also joins gaps, which frees more than `thin` counts.
            thin(&mut kept, excess.div_ceil(2))?;
        }
    }

    fn unsent(&self, now: Now) -> (u32, Vec<(u32, Record)>) {
        let maybe_forgotten = now.since(self.acknowledged_at) > limits::VISIT_IDLE_MS / 2;
        let first = if maybe_forgotten {
            0
        } else {
            self.acknowledged
        };
        let unsent = self.records.iter().filter(|(at, _)| *at >= first);
        (first, unsent.cloned().collect())
    }

    fn envelope(
        &self,
        now: Now,
        first: u32,
        records: Vec<Record>,
        submission: Option<Submission>,
    ) -> Option<Batch> {
        let (ticket, at) = self.ticket.as_ref()?;
        let awake_ms = now.page_ms.saturating_sub(at.page_ms);
        let clock = Clock {
            ticket_ms: at.page_ms,
            now_ms: now.page_ms,
            slept_ms: u32::try_from(now.since(*at) - u64::from(awake_ms)).unwrap_or(u32::MAX),
        };
        Some(Batch {
            ticket: ticket.clone(),
            clock,
            first,
            records,
            submission,
        })
    }
}

impl Now {
    /// By whichever clock moved further.
    fn since(self, earlier: Self) -> u64 {
        let page_ms = self.page_ms.saturating_sub(earlier.page_ms);
        u64::from(page_ms).max(self.wall_ms.saturating_sub(earlier.wall_ms))
    }
}

/// Lays records out from `first` to `end`, marking the positions that are missing.
fn with_gaps(first: u32, records: &[(u32, Record)], end: u32) -> Vec<Record> {
    let mut laid_out = Vec::new();
    let mut next = first;
    for (position, record) in records {
        if *position > next {
            laid_out.push(Record::Gap(position - next));
        }
        laid_out.push(record.clone());
        next = position.saturating_add(1);
    }
    if end > next {
        laid_out.push(Record::Gap(end - next));
    }
    laid_out
}

/// Frees about `bytes`. `None` when nothing is left to give up.
fn thin(records: &mut Vec<(u32, Record)>, bytes: usize) -> Option<()> {
    let mut freed = 0;
    for (_, record) in records.iter_mut() {
        if let (Record::Stroke(stroke), true) = (record, freed < bytes) {
            let whole = encode(&stroke.path).len();
            stroke.path.clear();
            freed += whole - encode(&stroke.path).len();
        }
    }
    while freed < bytes {
        freed += encode(&evict(records)?).len();
    }
    Some(())
}

fn evict(records: &mut Vec<(u32, Record)>) -> Option<Record> {
    let retentions = records.iter().map(|(_, record)| record.retention());
    evictee(retentions).map(|at| records.remove(at).1)
}

fn signed_bytes(batch: &Batch) -> usize {
    encode(batch).len() + SIGNATURE_LENGTH
}
