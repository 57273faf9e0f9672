use kinesic_wire::record::*;
use kinesic_wire::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub const SEED: [u8; 32] = [7; 32];
pub const ISSUED_MS: u64 = 1_800_000_000_000;
pub const MINUTE_MS: u32 = 60_000;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn key(id: u8) -> TicketKey {
    TicketKey {
        id,
        secret: [id; 32],
    }
}

pub fn keys() -> TicketKeys {
    TicketKeys {
        current: key(1),
        retired: Vec::new(),
    }
}

pub fn ticket() -> Ticket {
    Ticket {
        site: SiteId(3),
        origin: "https://shop.example".into(),
        visit: VisitId([9; 12]),
        public_key: Outbox::new(SEED).public_key(),
        issued_unix_ms: ISSUED_MS,
    }
}

/// Both clocks right, `ms` after the ticket.
pub fn at(ms: u32) -> Now {
    Now {
        page_ms: ms,
        wall_ms: ISSUED_MS + u64::from(ms),
    }
}

/// A page that got its ticket at time 0 and has sent none of `records`.
pub fn page(records: &[Record]) -> Outbox {
    let mut outbox = Outbox::new(SEED);
    outbox.set_ticket(keys().seal(&ticket()), at(0));
    records
        .iter()
        .for_each(|record| outbox.push(record.clone()));
    outbox
}

/// Sends batches until all is acknowledged.
pub fn flush(page: &mut Outbox, log: &mut RecordLog, now: Now) {
    for _ in 0..100 {
        let Some(batch) = page.batch(now) else { return };
        let batch = open_batch(&batch, &keys(), now.wall_ms).unwrap();
        page.acknowledge(log.add(&batch), now);
    }
    panic!("the page never ran out of batches");
}

pub fn submit(page: &mut Outbox, tail: &[Record], now: Now) -> OpenToken {
    let token = page.token("signup", tail.to_vec(), now).unwrap();
    open_token(&token, &keys(), now.wall_ms).unwrap()
}

/// What a client that skips the collector can sign.
pub fn handmade(first: u32, records: Vec<Record>) -> Batch {
    let clock = Clock {
        ticket_ms: 0,
        now_ms: MINUTE_MS,
        slept_ms: 0,
    };
    Batch {
        ticket: keys().seal(&ticket()),
        clock,
        first,
        records,
        submission: None,
    }
}

pub fn focus(at_ms: u32) -> Record {
    Record::Focus(Focus {
        at_ms,
        field: FieldId(0),
        prompted: true,
    })
}

pub fn fill(start_ms: u32) -> Record {
    Record::Fill(Fill {
        start_ms,
        duration_ms: 900,
        field: FieldId(1),
        secret: false,
        method: Method::Typed,
        inputs: 9,
        chars: 9,
    })
}

pub fn submitted(at_ms: u32) -> Record {
    Record::Submit(Submit {
        at_ms,
        filled: Some(3),
        touched: 3,
    })
}

pub fn environment(user_agent: &str) -> Record {
    Record::Environment(Box::new(Environment {
        user_agent: Some(user_agent.into()),
        ..Environment::default()
    }))
}

pub fn stroke(start_ms: u32, steps: usize, dx: i16) -> Record {
    Record::Stroke(Stroke {
        start_ms,
        duration_ms: 700,
        device: Device::Mouse,
        untrusted: false,
        points: 40,
        length_px: 320,
        distance_px: 300,
        entry_px: None,
        x: 10,
        y: -20,
        path: vec![
            PathStep {
                dt_ms: 50,
                dx,
                dy: 4
            };
            steps
        ],
        shape: Some(Shape([128; Measure::COUNT])),
    })
}

pub fn run(start_ms: u32, keys: usize) -> Record {
    let key = Key {
        class: KeyClass::Letter,
        gap_ms: 140,
        hold_ms: Some(85),
    };
    Record::Keys(KeyRun {
        start_ms,
        field: None,
        keys: vec![key; keys],
        repeats: 0,
        untrusted: 0,
        hidden: 0,
    })
}

/// Any record of a visit's first minute.
pub fn record() -> impl Strategy<Value = Record> {
    let ms = || 0..50_000_u32;
    prop_oneof![
        ms().prop_map(focus),
        ms().prop_map(fill),
        (ms(), 0..=limits::MAX_RUN_KEYS).prop_map(|(ms, keys)| run(ms, keys)),
        (ms(), 0..=limits::MAX_PATH_STEPS, any::<i16>()).prop_map(|(ms, n, dx)| stroke(ms, n, dx)),
    ]
}

pub fn records(most: usize) -> impl Strategy<Value = Vec<Record>> {
    vec(record(), 1..most)
}
