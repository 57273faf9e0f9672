//! Carries a visit's records from the page's side of the protocol to the scorer's.

use kinesic_wire::{
    Ack, Clock, Now, OpenBatch, OpenToken, Outbox, Record, RecordLog, Refusal, SiteId, Ticket,
    TicketKey, TicketKeys, VisitId, VisitRecords, open_batch, open_token,
};

use super::Measured;

/// This many of the largest records fit one batch, so both routes fill the log in the same steps.
const BATCH_RECORDS: usize = 16;

/// The keys guard nothing: both ends are in this process.
pub fn signed(visit: Measured) -> Result<VisitRecords, Refusal> {
    let keys = TicketKeys {
        current: TicketKey {
            id: 0,
            secret: [0; 32],
        },
        retired: Vec::new(),
    };
    let now = Now {
        page_ms: visit.now_ms,
        wall_ms: visit.now_ms.into(),
    };
    let mut outbox = Outbox::new([0; 32]);
    outbox.set_ticket(keys.seal(&ticket(outbox.public_key())), Now::default());
    outbox.acknowledge(Ack { next: 0 }, now);

    let mut log = RecordLog::default();
    for records in visit.records.chunks(BATCH_RECORDS) {
        records
            .iter()
            .for_each(|record| outbox.push(record.clone()));
        let batch = outbox.batch(now).ok_or(Refusal::TooLarge)?;
        outbox.acknowledge(log.add(&open_batch(&batch, &keys, now.wall_ms)?), now);
    }
    let token = outbox.token("", visit.tail, now).ok_or(Refusal::TooLarge)?;
    Ok(log.as_of(&open_token(&token, &keys, now.wall_ms)?))
}

/// Through the log all the same, because it bounds a long visit.
pub fn direct(visit: Measured) -> VisitRecords {
    let batch = |first, records: &[Record]| OpenBatch {
        ticket: ticket([0; 32]),
        clock: Clock {
            ticket_ms: 0,
            now_ms: visit.now_ms,
            slept_ms: 0,
        },
        first,
        records: records.to_vec(),
    };
    let mut log = RecordLog::default();
    let mut next = 0;
    for records in visit.records.chunks(BATCH_RECORDS) {
        next = log.add(&batch(next, records)).next;
    }
    log.as_of(&OpenToken {
        proof: None,
        batch: batch(next, &[]),
        action: String::new(),
        counter: 1,
        tail: visit.tail,
        made_unix_ms: visit.now_ms.into(),
    })
}

fn ticket(public_key: [u8; 32]) -> Ticket {
    Ticket {
        site: SiteId(0),
        origin: String::new(),
        visit: VisitId([0; 12]),
        public_key,
        issued_unix_ms: 0,
    }
}
