//! Shows records as plain objects, by decoding the very bytes that batches carry.
//!
//! A module of its own, fetched by the first `kinesic.inspect()`, so that visitors do not pay for it.

use kinesic_wire::Record;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<JsValue, JsValue> {
    let records = Record::decode_list(bytes).map_err(|refusal| refusal.code())?;
    Ok(records.serialize(&Serializer::json_compatible())?)
}
