//! Reads a JavaScript object without trusting its type.
//!
//! Pages and extensions dispatch a `keydown` with no `key`, or a plain `Event` named `input`.
//! Typed bindings would throw on those, and each would add its own glue to the page.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "object")]
    pub type Properties;

    /// NaN where there is none. A boolean is 0 or 1.
    #[wasm_bindgen(method, structural, indexing_getter)]
    pub fn number(this: &Properties, name: &str) -> f64;

    /// Only for objects that the runtime made, whose texts are strings or missing.
    #[wasm_bindgen(method, structural, indexing_getter)]
    pub fn text(this: &Properties, name: &str) -> Option<String>;
}

impl Properties {
    #[inline(never)]
    pub fn float(&self, name: &str) -> f32 {
        self.number(name) as f32
    }

    /// Saturates at both ends.
    #[inline(never)]
    pub fn count(&self, name: &str) -> Option<u16> {
        let number = self.number(name);
        (!number.is_nan()).then_some(number as u16)
    }

    #[inline(never)]
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.count(name).map(|count| count > 0)
    }

    #[inline(never)]
    pub fn is(&self, name: &str) -> bool {
        self.number(name) > 0.0
    }
}
