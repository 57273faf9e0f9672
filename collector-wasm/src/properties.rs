//! Reads a JavaScript object's properties by name. Any of them may be missing.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "object")]
    pub type Properties;

    /// NaN where there is none. A boolean is 0 or 1.
    #[wasm_bindgen(method, structural, indexing_getter)]
    fn number(this: &Properties, name: &str) -> f64;

    /// Only for objects that the runtime made, whose texts are strings or missing.
    #[wasm_bindgen(method, structural, indexing_getter)]
    pub fn text(this: &Properties, name: &str) -> Option<String>;
}

impl Properties {
    pub fn float(&self, name: &str) -> f32 {
        self.number(name) as f32
    }

    /// Rounds and saturates. A negative number counts as missing.
    pub fn whole(&self, name: &str) -> Option<u32> {
        let number = self.number(name);
        (number >= 0.0).then_some((number + 0.5) as u32)
    }

    pub fn count(&self, name: &str) -> Option<u16> {
        Some(self.whole(name)?.try_into().unwrap_or(u16::MAX))
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        Some(self.whole(name)? > 0)
    }

    pub fn is(&self, name: &str) -> bool {
        self.number(name) > 0.0
    }
}
