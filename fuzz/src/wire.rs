//! What a page sends.

use std::hint::black_box;
use std::sync::LazyLock;

use kinesic_lab::gym::Family;
use kinesic_wire::record::TabId;
use kinesic_wire::work::{self, Puzzle};
use kinesic_wire::{
    Batch, Clock, Journey, OpenToken, Outbox, PastView, Record, RecordLog, SiteId, Submission,
    Ticket, TicketKey, TicketKeys, TicketRequest, Tie, VisitId, encode_token, limits, open_batch,
    open_token,
};

use crate::{Target, visit};

const VISIT_KEY: [u8; 32] = [3; 32];
const ISSUED_UNIX_MS: u64 = 1_800_000_000_000;
/// Later than any honest seed's token, and within its life.
const NOW_UNIX_MS: u64 = ISSUED_UNIX_MS + limits::TOKEN_LIFE_MS;

static KEYS: TicketKeys = TicketKeys {
    current: TicketKey {
        id: 1,
        secret: [2; 32],
    },
    retired: Vec::new(),
};

static ISSUED: LazyLock<Ticket> = LazyLock::new(|| Ticket {
    site: SiteId(1),
    origin: "https://shop.example".into(),
    visit: VisitId([4; 12]),
    public_key: Outbox::new(VISIT_KEY).public_key(),
    issued_unix_ms: ISSUED_UNIX_MS,
});

/// A request for a ticket, or a sealed one.
pub const TICKET: Target = Target {
    name: "ticket",
    run: |input| {
        let opened = KEYS.open(input).ok();
        assert!(opened.as_ref().is_none_or(|ticket| *ticket == *ISSUED));
        (opened.map(drop)).or(TicketRequest::decode(input).ok().map(drop))
    },
    generated: || {
        let request = Outbox::new(VISIT_KEY).ticket_request("sitekey");
        vec![request, KEYS.seal(&ISSUED)]
    },
};

/// The mutator has no key, so nothing that it alters may open.
pub const BATCH: Target = Target {
    name: "batch",
    run: |input| {
        open_batch(input, &KEYS, NOW_UNIX_MS).ok()?;
        assert_eq!(input, *HONEST_BATCH);
        Some(())
    },
    generated: || vec![HONEST_BATCH.clone()],
};

/// With a proof of work, or without.
pub const TOKEN: Target = Target {
    name: "token",
    run: |input| {
        let text = str::from_utf8(input).ok()?;
        let token = open_token(text, &KEYS, NOW_UNIX_MS).ok()?;
        assert_eq!(text.split(work::SEPARATOR).next(), Some(&**HONEST_TOKEN));
        black_box(token.proof.map(|proof| Puzzle::answered_by(&proof, &KEYS)));
        Some(())
    },
    generated: || {
        let puzzle = Puzzle {
            id: [5; 16],
            cost: 64,
            site: ISSUED.site,
            action: "signup".into(),
            expires_unix_ms: NOW_UNIX_MS,
        };
        let proof = work::solve(&puzzle.seal(&KEYS)).unwrap_or_default();
        let with_proof = format!("{}{}{proof}", *HONEST_TOKEN, work::SEPARATOR);
        vec![HONEST_TOKEN.clone().into(), with_proof.into()]
    },
};

/// A forger who holds a ticket. The input is batches in postcard, up to a token, and each is given
/// the ticket and a true signature.
pub const SIGNED: Target = Target {
    name: "signed",
    run: signed,
    generated: || {
        let encode = |batch: &Batch| postcard::to_allocvec(batch).unwrap_or_default();
        let seed = |family| unsigned(family).iter().flat_map(encode).collect();
        visit::FAMILIES.map(seed).into()
    },
};

pub const JOURNEY: Target = Target {
    name: "journey",
    run: |input| {
        let journey = Journey::decode(input).ok()?;
        assert_eq!(Journey::decode(&journey.encode()), Ok(journey));
        Some(())
    },
    generated: || {
        let view = PastView {
            id: [6; 8],
            age_ms: 5_000,
            view: visit::page_view(),
        };
        let journey = Journey {
            sitekey: "sitekey".into(),
            tab: TabId([1; 16]),
            tie: Tie::Claimed("claim".into()),
            views: vec![view; 2],
        };
        vec![journey.encode()]
    },
};

static HONEST_BATCH: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let [mut batch, _] = unsigned(Family::PersonLike);
    batch.records.truncate(12);
    sign(batch)
});

static HONEST_TOKEN: LazyLock<String> = LazyLock::new(|| {
    let [_, token] = unsigned(Family::PersonLike);
    encode_token(&sign(token))
});

fn signed(mut input: &[u8]) -> Option<()> {
    let (mut log, mut acknowledged) = (RecordLog::default(), 0);
    loop {
        let batch: Batch;
        (batch, input) = postcard::take_from_bytes(input).ok()?;
        // The forger waits as long as it claims to have taken.
        let waited_ms = batch.clock.now_ms.saturating_sub(batch.clock.ticket_ms);
        let now_unix_ms = ISSUED_UNIX_MS + u64::from(waited_ms);
        if batch.submission.is_some() {
            let token = open_token(&encode_token(&sign(batch)), &KEYS, now_unix_ms).ok()?;
            return visit::assess(&log.as_of(&token));
        }
        let next = (log.add(&open_batch(&sign(batch), &KEYS, now_unix_ms).ok()?)).next;
        assert!(next >= acknowledged);
        assert!(log.footprint_bytes() <= 2 * limits::MAX_VISIT_BYTES);
        assert_eq!(RecordLog::decode(&log.encode()).as_ref(), Ok(&log));
        acknowledged = next;
    }
}

fn sign(batch: Batch) -> Vec<u8> {
    let ticket = KEYS.seal(&ISSUED);
    Batch { ticket, ..batch }.sign(&VISIT_KEY)
}

/// A visit as one batch and its token.
fn unsigned(family: Family) -> [Batch; 2] {
    let mut visit = visit::honest(family);
    let tail = Vec::from_iter(visit.records.pop());
    let sent = visit.records.len() as u32;
    let batch = |first, records: Vec<Record>, submission| Batch {
        ticket: Vec::new(),
        clock: Clock {
            ticket_ms: 0,
            now_ms: visit.made_ms,
            slept_ms: 0,
        },
        first,
        records,
        submission,
    };
    let submission = Submission {
        action: "signup".into(),
        counter: 1,
        tail,
    };
    [
        batch(0, visit.records.clone(), None),
        batch(sent, Vec::new(), Some(submission)),
    ]
}

/// The log of an honest visit.
pub fn honest_log() -> RecordLog {
    let mut log = RecordLog::default();
    if let Ok(batch) = open_batch(&HONEST_BATCH, &KEYS, NOW_UNIX_MS) {
        log.add(&batch);
    }
    log
}

/// Carries on a visit from `log`, as a scorer does after a restart.
pub fn resume(mut log: RecordLog) -> Option<()> {
    static OPENED: LazyLock<Option<OpenToken>> =
        LazyLock::new(|| open_token(&HONEST_TOKEN, &KEYS, NOW_UNIX_MS).ok());
    let token = OPENED.as_ref()?;
    log.add(&token.batch);
    visit::assess(&log.as_of(token))
}
