//! The collector's core: the page's events in, signed bytes out.
//!
//! `browser/` listens to the page and moves the bytes. Nothing here may format text or panic with
//! a message, as either would add kilobytes to every page.

mod environment;
mod event;
mod properties;

use kinesic_features::{Extractor, Submitted};
use kinesic_wire::{Ack, Now, Outbox, Record, limits};
use wasm_bindgen::prelude::*;
use web_sys::{Crypto, Performance};

use crate::properties::Properties;

/// A fifth of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: lol_alloc::LockedAllocator<lol_alloc::FreeListAllocator> =
    lol_alloc::LockedAllocator::new(lol_alloc::FreeListAllocator::new());

#[wasm_bindgen]
pub struct Visit {
    extractor: Extractor,
    outbox: Outbox,
    performance: Performance,
}

#[wasm_bindgen]
impl Visit {
    #[wasm_bindgen(constructor)]
    pub fn new(
        crypto: &Crypto,
        performance: Performance,
        environment: JsValue,
    ) -> Result<Self, JsValue> {
        let mut seed = [0; 32];
        crypto.get_random_values_with_u8_array(&mut seed)?;
        let mut outbox = Outbox::new(seed);
        let environment = environment::read(&Properties(environment));
        outbox.push(Record::Environment(Box::new(environment)));
        Ok(Self {
            extractor: Extractor::default(),
            outbox,
            performance,
        })
    }

    /// Takes a DOM event and its `Context` (see `browser/contract.ts`).
    pub fn observe(&mut self, event: JsValue, context: JsValue) {
        let mut completed = Vec::new();
        event::read(&Properties(event), &Properties(context), |event| {
            self.extractor.push(event, &mut completed);
        });
        for record in completed {
            self.outbox.push(record);
        }
    }

    #[wasm_bindgen(js_name = needsTicket)]
    pub fn needs_ticket(&self) -> bool {
        self.outbox.needs_ticket(self.now())
    }

    #[wasm_bindgen(js_name = ticketRequest)]
    pub fn ticket_request(&self, sitekey: &str) -> Vec<u8> {
        self.outbox.ticket_request(sitekey)
    }

    /// False for what cannot be a ticket, such as a captive portal's page.
    #[wasm_bindgen(js_name = setTicket)]
    pub fn set_ticket(&mut self, sealed: Vec<u8>) -> bool {
        let plausible = sealed.first() == Some(&kinesic_wire::FORMAT_VERSION);
        if plausible {
            self.outbox.set_ticket(sealed, self.now());
        }
        plausible
    }

    #[wasm_bindgen(js_name = hasNews)]
    pub fn has_news(&self) -> bool {
        self.outbox.has_news()
    }

    pub fn batch(&self) -> Option<Vec<u8>> {
        self.outbox.batch(self.now())
    }

    /// False if `reply` is not an acknowledgement.
    pub fn acknowledge(&mut self, reply: &[u8]) -> bool {
        let ack = Ack::decode(reply);
        ack.map(|ack| self.outbox.acknowledge(ack, self.now()))
            .is_some()
    }

    /// `undefined` with no ticket. An action that is too long is cut.
    pub fn token(&mut self, action: &str, filled: Option<u8>) -> Option<String> {
        let now = self.now();
        let t = now.page_ms.into();
        let tail = self.extractor.tail(Some(Submitted { t, filled }));
        (self.outbox).token(cut(action, limits::MAX_ACTION_BYTES), tail, now)
    }

    /// The visit's records as plain objects, with those still in progress.
    pub fn records(&self) -> JsValue {
        let tail = self.extractor.tail(None);
        let records: Vec<&Record> = self.outbox.records().chain(&tail).collect();
        let serializer = serde_wasm_bindgen::Serializer::json_compatible();
        serde::Serialize::serialize(&records, &serializer).unwrap_or(JsValue::NULL)
    }

    fn now(&self) -> Now {
        Now {
            // A coarse clock can read earlier than the latest event's time.
            page_ms: ((self.performance.now() + 0.5) as u32).max(self.extractor.now_ms()),
            wall_ms: js_sys::Date::now() as u64,
        }
    }
}

/// At most `max_bytes` of `text`, ending on a whole character.
fn cut(text: &str, max_bytes: usize) -> &str {
    (text.get(..text.floor_char_boundary(max_bytes))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::cut;

    #[test]
    fn text_is_cut_between_characters() {
        assert_eq!(cut("signup", 64), "signup");
        assert_eq!(cut("añb", 2), "a");
        assert_eq!(cut("añb", 3), "añ");
    }
}
