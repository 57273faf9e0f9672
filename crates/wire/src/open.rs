//! Turns bytes from the network into batches and tokens that are authentic, in range and on time.

use ed25519_dalek::{SIGNATURE_LENGTH, Signature, VerifyingKey};

use crate::batch::decode_token;
use crate::{
    Batch, Clock, Record, Refusal, Ticket, TicketKeys, decode, limits, strip_version, work,
};

#[derive(Debug, Clone, PartialEq)]
pub struct OpenBatch {
    pub ticket: Ticket,
    pub clock: Clock,
    pub first: u32,
    pub records: Vec<Record>,
}

/// Whether its site and action are the caller's, and whether it was spent, is left to the caller.
#[derive(Debug, Clone, PartialEq)]
pub struct OpenToken {
    pub batch: OpenBatch,
    pub action: String,
    pub counter: u32,
    pub tail: Vec<Record>,
    pub made_unix_ms: u64,
    /// Not checked yet: see [`crate::work::Puzzle::answered_by`].
    pub proof: Option<String>,
}

pub fn open_batch(bytes: &[u8], keys: &TicketKeys, now_unix_ms: u64) -> Result<OpenBatch, Refusal> {
    if bytes.len() > limits::MAX_BATCH_BYTES {
        return Err(Refusal::TooLarge);
    }
    match open(bytes, keys, now_unix_ms)? {
        (batch, None) => Ok(batch),
        (_, Some(_)) => Err(Refusal::Malformed),
    }
}

pub fn open_token(token: &str, keys: &TicketKeys, now_unix_ms: u64) -> Result<OpenToken, Refusal> {
    if token.len() > limits::MAX_TOKEN_CHARS {
        return Err(Refusal::TooLarge);
    }
    let (token, proof) = match token.split_once(work::SEPARATOR) {
        Some((token, proof)) => (token, Some(proof.into())),
        None => (token, None),
    };
    let bytes = decode_token(token).ok_or(Refusal::Malformed)?;
    let (batch, submission) = open(&bytes, keys, now_unix_ms)?;
    let submission = submission.ok_or(Refusal::Malformed)?;
    if submission.action.len() > limits::MAX_ACTION_BYTES {
        return Err(Refusal::OutOfRange("action"));
    }
    for record in &submission.tail {
        record.check()?;
        check_not_future(record, batch.clock)?;
    }
    // Sleep cannot be checked, and needs no check: whoever holds the visit's key could make a
    // fresh token anyway. It is capped because a wall clock that was set forward looks the same.
    let age_ms = awake_ms(batch.clock) + u64::from(batch.clock.slept_ms);
    let made_unix_ms = now_unix_ms.min(batch.ticket.issued_unix_ms.saturating_add(age_ms));
    if now_unix_ms - made_unix_ms > limits::TOKEN_LIFE_MS {
        return Err(Refusal::TokenExpired);
    }
    Ok(OpenToken {
        batch,
        action: submission.action,
        counter: submission.counter,
        tail: submission.tail,
        made_unix_ms,
        proof,
    })
}

fn open(
    bytes: &[u8],
    keys: &TicketKeys,
    now_unix_ms: u64,
) -> Result<(OpenBatch, Option<crate::Submission>), Refusal> {
    if bytes.len() > SIGNATURE_LENGTH {
        strip_version(bytes)?;
    }
    let (body, signature) = bytes
        .split_last_chunk::<SIGNATURE_LENGTH>()
        .ok_or(Refusal::Malformed)?;
    let batch: Batch = decode(body)?;
    let ticket = keys.open(&batch.ticket)?;
    if now_unix_ms > ticket.expires_unix_ms() {
        return Err(Refusal::TicketExpired);
    }
    VerifyingKey::from_bytes(&ticket.public_key)
        .and_then(|key| key.verify_strict(body, &Signature::from_bytes(signature)))
        .map_err(|_| Refusal::BadSignature)?;

    check_positions(&batch)?;
    let passed_ms = now_unix_ms.saturating_sub(ticket.issued_unix_ms);
    if awake_ms(batch.clock) > passed_ms + passed_ms / 100 + limits::CLOCK_SLACK_MS {
        return Err(Refusal::ClockOutrun);
    }
    for record in &batch.records {
        record.check()?;
        check_not_future(record, batch.clock)?;
    }
    let open = OpenBatch {
        ticket,
        clock: batch.clock,
        first: batch.first,
        records: batch.records,
    };
    Ok((open, batch.submission))
}

fn check_positions(batch: &Batch) -> Result<(), Refusal> {
    if batch.records.len() > 2 * limits::MAX_VISIT_RECORDS {
        return Err(Refusal::TooLarge);
    }
    let mut widths = batch.records.iter().map(Record::width);
    match widths.try_fold(batch.first, u32::checked_add) {
        Some(_) => Ok(()),
        None => Err(Refusal::OutOfRange("record position")),
    }
}

fn check_not_future(record: &Record, clock: Clock) -> Result<(), Refusal> {
    let latest_ms = u64::from(clock.now_ms) + limits::CLOCK_SLACK_MS;
    match record.end_ms() {
        Some(end_ms) if u64::from(end_ms) > latest_ms => Err(Refusal::ClockOutrun),
        _ => Ok(()),
    }
}

fn awake_ms(clock: Clock) -> u64 {
    clock.now_ms.saturating_sub(clock.ticket_ms).into()
}
