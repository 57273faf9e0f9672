//! What a generated visitor does, cut into batches at the times when the collector sends them.

use std::sync::{LazyLock, OnceLock};

use kinesic_lab::gym::Family;
use kinesic_lab::gym::crowd::individual;
use kinesic_lab::replay::extract;
use kinesic_lab::trace::Trace;
use kinesic_wire::Record;

/// More than a site remembers, so none is taken for a copy when its turn comes again.
const SCRIPTS: usize = 24_000;
const ONE_BOT_IN: usize = 10;
// As in collector-wasm/browser/runtime/courier.ts.
const NEWS_DELAY_MS: u32 = 8000;
const CLICK_DELAY_MS: u32 = 500;
const MIN_SPACING_MS: u32 = 5000;

pub struct Script {
    pub batches: Vec<Sending>,
    pub token: Sending,
}

#[derive(Default)]
pub struct Sending {
    pub at_ms: u32,
    pub records: Vec<Record>,
}

pub fn trace(visitor: usize) -> Trace {
    let (index, bots) = (visitor % SCRIPTS, Family::bots());
    let bot = bots.get(index / ONE_BOT_IN % bots.len());
    let family = bot.filter(|_| index.is_multiple_of(ONE_BOT_IN));
    family.map_or_else(|| individual(1, index, 0), |bot| bot.generate(1, index))
}

impl Script {
    pub fn of(visitor: usize) -> Option<&'static Self> {
        static MADE: LazyLock<Vec<OnceLock<Script>>> =
            LazyLock::new(|| (0..SCRIPTS).map(|_| OnceLock::new()).collect());
        let made = MADE.get(visitor % SCRIPTS)?;
        Some(made.get_or_init(|| Self::cut(&trace(visitor))))
    }

    fn cut(trace: &Trace) -> Self {
        let visit = extract(trace);
        let (mut batches, mut records) = (Vec::<Sending>::new(), Vec::new());
        let (mut now_ms, mut due_ms) = (0, NEWS_DELAY_MS);
        for record in visit.records {
            now_ms = now_ms.max(record.span_ms().map_or(0, |(_, end_ms)| end_ms));
            if now_ms > due_ms {
                let (at_ms, records) = (due_ms, std::mem::take(&mut records));
                batches.push(Sending { at_ms, records });
                due_ms = now_ms + NEWS_DELAY_MS;
            }
            if let Record::Click(_) = record {
                let spaced_ms = batches.last().map_or(0, |sent| sent.at_ms) + MIN_SPACING_MS;
                due_ms = due_ms.min(spaced_ms.max(now_ms + CLICK_DELAY_MS));
            }
            records.push(record);
        }
        let at_ms = visit.made_ms.max(now_ms);
        let token = Sending { at_ms, records };
        Self { batches, token }
    }
}
