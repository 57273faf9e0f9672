//! The collector's core: the page's events in, signed bytes out.
//!
//! `browser/` listens to the page and moves the bytes. Every page downloads this, so it formats no
//! text, and its one visit is a static: an exported class would add a kilobyte of glue.

mod environment;
mod event;
mod properties;

use std::cell::Cell;

use kinesic_features::{Extractor, Submitted};
use kinesic_wire::{Ack, Now, Outbox, Record};
use wasm_bindgen::prelude::*;

use crate::properties::Properties;

/// Far smaller than the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: lol_alloc::LockedAllocator<lol_alloc::FreeListAllocator> =
    lol_alloc::LockedAllocator::new(lol_alloc::FreeListAllocator::new());

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn page_now_ms() -> f64;
}

struct Visit {
    extractor: Extractor,
    outbox: Outbox,
}

thread_local! {
    static VISIT: Cell<Option<Box<Visit>>> = const { Cell::new(None) };
}

/// `seed` is 32 random bytes. Outside a visit, the other functions do nothing.
#[wasm_bindgen]
pub fn begin(seed: &[u8], browser: &Properties) {
    let Ok(seed) = seed.try_into() else { return };
    let mut outbox = Outbox::new(seed);
    outbox.push(Record::Environment(Box::new(environment::read(browser))));
    let extractor = Extractor::default();
    VISIT.set(Some(Box::new(Visit { extractor, outbox })));
}

/// Forgets the visit's key and records.
#[wasm_bindgen]
pub fn end() {
    VISIT.set(None);
}

/// Takes a record in postcard. One that is `in_progress` is only for the next `token` or `records`.
#[wasm_bindgen]
pub fn keep(record: &[u8], in_progress: bool) {
    with_visit(|visit| visit.outbox.push_encoded(record, in_progress));
}

/// Does the slow part of a coming token's signature, from 32 new random bytes.
#[wasm_bindgen(js_name = prepareToken)]
pub fn prepare_token(random: &[u8]) {
    with_visit(|visit| visit.outbox.prepare_token(random));
}

/// Takes a DOM event and its `Context` (see `browser/contract.ts`).
#[wasm_bindgen]
pub fn observe(event: &web_sys::Event, context: &Properties) {
    event::read(event, context, |event| {
        with_visit(|visit| {
            let mut completed = Vec::new();
            visit.extractor.push(event, &mut completed);
            for record in completed {
                visit.outbox.push(record);
            }
        });
    });
}

#[wasm_bindgen(js_name = hasTicket)]
pub fn has_ticket() -> bool {
    with_visit(|visit| !visit.outbox.needs_ticket(visit.now()))
}

#[wasm_bindgen(js_name = ticketRequest)]
pub fn ticket_request(sitekey: &str) -> Vec<u8> {
    with_visit(|visit| visit.outbox.ticket_request(sitekey))
}

/// False for what cannot be a ticket, such as a captive portal's page.
#[wasm_bindgen(js_name = setTicket)]
pub fn set_ticket(sealed: &[u8]) -> bool {
    let plausible = sealed.first() == Some(&kinesic_wire::FORMAT_VERSION);
    if plausible {
        with_visit(|visit| visit.outbox.set_ticket(sealed.into(), visit.now()));
    }
    plausible
}

#[wasm_bindgen(js_name = hasNews)]
pub fn has_news() -> bool {
    with_visit(|visit| visit.outbox.has_news())
}

/// Empty with no ticket or no news.
#[wasm_bindgen]
pub fn batch() -> Vec<u8> {
    with_visit(|visit| visit.outbox.batch(visit.now()).unwrap_or_default())
}

/// False if `reply` is not an acknowledgement.
#[wasm_bindgen]
pub fn acknowledge(reply: &[u8]) -> bool {
    let ack = Ack::decode(reply);
    if let Some(ack) = ack {
        with_visit(|visit| visit.outbox.acknowledge(ack, visit.now()));
    }
    ack.is_some()
}

/// A token before its base64; empty with no ticket. `filled` is negative where it is unknown.
/// `spare` is the length of the proof of work that will follow it.
#[wasm_bindgen]
pub fn token(action: &str, filled: i32, spare: usize) -> Vec<u8> {
    with_visit(|visit| {
        let now = visit.now();
        let tail = visit.extractor.tail(Some(Submitted {
            t: now.page_ms.into(),
            filled: filled.min(u8::MAX.into()).try_into().ok(),
        }));
        (visit.outbox.token_bytes(action, tail, now, spare)).unwrap_or_default()
    })
}

/// The visit's records, with those still in progress, for the inspector to decode.
#[wasm_bindgen]
pub fn records() -> Vec<u8> {
    with_visit(|visit| visit.outbox.encode_records(visit.extractor.tail(None)))
}

fn with_visit<T: Default>(work: impl FnOnce(&mut Visit) -> T) -> T {
    let Some(mut visit) = VISIT.take() else {
        return T::default();
    };
    let result = work(&mut visit);
    VISIT.set(Some(visit));
    result
}

impl Visit {
    fn now(&self) -> Now {
        Now {
            // A coarse clock can read earlier than the latest event's time.
            page_ms: ((page_now_ms() + 0.5) as u32).max(self.extractor.now_ms()),
            wall_ms: js_sys::Date::now() as u64,
        }
    }
}
