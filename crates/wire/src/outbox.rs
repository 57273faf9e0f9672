//! The page's side of the protocol: holds a visit's records and makes its batches and tokens.

mod stored;

use ed25519_dalek::SIGNATURE_LENGTH;

use self::stored::{Piece, Slot, Stored, thin, with_gaps};
use crate::record::evictee;
use crate::visit_key::{Nonce, VisitKey};
use crate::{Ack, Batch, Clock, Record, Submission, TicketRequest, encode, encode_token, limits};

/// Both of the page's clocks. Only differences of `wall_ms` are used, so it may be wrong.
#[derive(Debug, Clone, Copy, Default)]
pub struct Now {
    pub page_ms: u32,
    pub wall_ms: u64,
}

pub struct Outbox {
    key: VisitKey,
    /// For the next token, and for the one after it.
    nonce: Option<Nonce>,
    second_nonce: Option<Nonce>,
    ticket: Option<(Vec<u8>, Now)>,
    /// Acknowledged records stay too, in case the scorer forgets them.
    records: Vec<Stored>,
    /// For the start of the next tail.
    lent: Vec<Stored>,
    end: u32,
    acknowledged: u32,
    acknowledged_at: Now,
    tokens: u32,
}

impl Outbox {
    /// `seed` is the visit's private key, and must be random.
    pub fn new(seed: [u8; 32]) -> Self {
        Self {
            key: VisitKey::new(&seed),
            nonce: None,
            second_nonce: None,
            ticket: None,
            records: Vec::new(),
            lent: Vec::new(),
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
        self.key.public()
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
        self.keep(Stored::new(self.end, record));
    }

    /// Takes a [`Record`] that the page has encoded itself. One that is `in_progress` goes in the
    /// next tail, and no further.
    pub fn push_encoded(&mut self, postcard: &[u8], in_progress: bool) {
        if in_progress {
            self.lent.push(Stored::encoded(stored::IN_TAIL, postcard));
        } else {
            self.keep(Stored::encoded(self.end, postcard));
        }
    }

    /// Does the slow part of a token's signature. The latest two are kept. `random` must be new at
    /// every call.
    pub fn prepare_token(&mut self, random: &[u8]) {
        self.second_nonce = self.nonce.replace(self.key.nonce(random));
    }

    fn keep(&mut self, record: Stored) {
        self.records.push(record);
        self.end = self.end.saturating_add(1);
        if self.records.len() > limits::MAX_VISIT_RECORDS {
            let retentions = self.records.iter().map(|record| record.retention);
            evictee(retentions).map(|at| self.records.remove(at));
        }
    }

    pub fn has_news(&self) -> bool {
        self.acknowledged < self.end
    }

    pub fn acknowledge(&mut self, ack: Ack, now: Now) {
        self.acknowledged = ack.next.min(self.end);
        self.acknowledged_at = now;
    }

    /// The visit's records, sent or not, and then `tail`: for [`Record::decode_list`].
    pub fn encode_records(&mut self, tail: Vec<Record>) -> Vec<u8> {
        let tail = self.store_tail(tail);
        let (mut slots, open) = with_gaps(0, &self.pieces(0, &tail), self.end);
        for slot in open {
            slots.push(slot);
        }
        encode(&slots)
    }

    /// The oldest unacknowledged records that fit, signed. `None` with no ticket or no news.
    pub fn batch(&self, now: Now) -> Option<Vec<u8>> {
        let first = self.first_unsent(now);
        let mut unsent = self.pieces(first, &[]);
        let mut end = self.end;
        while first < end {
            let body = self.body(now, first, with_gaps(first, &unsent, end).0, None)?;
            if body.len() + SIGNATURE_LENGTH <= limits::MAX_BATCH_BYTES {
                return Some(self.key.sign(body, None));
            }
            unsent.truncate(unsent.len() / 2);
            end = unsent.last()?.position + 1;
        }
        None
    }

    /// A token for `action`, with `tail` as the records still in progress. `None` with no ticket.
    ///
    /// To fit, it gives up paths first, then whole records in the order that a long visit does.
    pub fn token(&mut self, action: &str, tail: Vec<Record>, now: Now) -> Option<String> {
        Some(encode_token(&self.token_bytes(action, tail, now, 0)?))
    }

    /// A token before its base64, which a browser can add without any code of ours. It leaves `spare`
    /// bytes of a token's limit unused, for a proof of work.
    pub fn token_bytes(
        &mut self,
        action: &str,
        tail: Vec<Record>,
        now: Now,
        spare: usize,
    ) -> Option<Vec<u8>> {
        const MAX_BYTES: usize = limits::MAX_TOKEN_CHARS / 4 * 3;
        self.tokens = self.tokens.saturating_add(1);
        let first = self.first_unsent(now);
        let whole_tail = self.store_tail(tail);
        let mut kept = self.pieces(first, &whole_tail);
        loop {
            let (records, mut tail) = with_gaps(first, &kept, self.end);
            if tail.len() < whole_tail.len() {
                tail.push(Slot::Gap(1));
            }
            let submission = Submission {
                action: action.into(),
                counter: self.tokens,
                tail,
            };
            let body = self.body(now, first, records, Some(submission))?;
            let excess = (body.len() + SIGNATURE_LENGTH + spare).saturating_sub(MAX_BYTES);
            if excess == 0 {
                let nonce = core::mem::replace(&mut self.nonce, self.second_nonce.take());
                return Some(self.key.sign(body, nonce));
            }
            // Dropping records also joins gaps, which frees more than `thin` counts.
            thin(&mut kept, excess.div_ceil(2))?;
        }
    }

    fn store_tail(&mut self, tail: Vec<Record>) -> Vec<Stored> {
        let mut stored = core::mem::take(&mut self.lent);
        for record in tail {
            stored.push(Stored::new(stored::IN_TAIL, record));
        }
        stored
    }

    fn first_unsent(&self, now: Now) -> u32 {
        let maybe_forgotten = now.since(self.acknowledged_at) > limits::VISIT_IDLE_MS / 2;
        if maybe_forgotten {
            0
        } else {
            self.acknowledged
        }
    }

    fn pieces<'a>(&'a self, first: u32, tail: &'a [Stored]) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        for record in [&self.records, tail].into_iter().flatten() {
            if record.position >= first {
                pieces.push(record.piece());
            }
        }
        pieces
    }

    /// A batch that is encoded and not yet signed.
    fn body(
        &self,
        now: Now,
        first: u32,
        records: Vec<Slot<'_>>,
        submission: Option<Submission<Slot<'_>>>,
    ) -> Option<Vec<u8>> {
        let (ticket, at) = self.ticket.as_ref()?;
        let awake_ms = now.page_ms.saturating_sub(at.page_ms);
        let clock = Clock {
            ticket_ms: at.page_ms,
            now_ms: now.page_ms,
            slept_ms: u32::try_from(now.since(*at) - u64::from(awake_ms)).unwrap_or(u32::MAX),
        };
        Some(encode(&Batch {
            ticket: ticket.clone(),
            clock,
            first,
            records,
            submission,
        }))
    }
}

impl Now {
    /// By whichever clock moved further.
    fn since(self, earlier: Self) -> u64 {
        let page_ms = self.page_ms.saturating_sub(earlier.page_ms);
        u64::from(page_ms).max(self.wall_ms.saturating_sub(earlier.wall_ms))
    }
}
