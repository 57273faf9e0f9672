//! Reads a JavaScript object without trusting its type.
//!
//! Pages and extensions dispatch a `keydown` with no `key`, or a plain `Event` named `input`.
//! Typed bindings would throw on those; here, whatever is missing or mistyped is `None`.

use js_sys::Reflect;
use wasm_bindgen::JsValue;

pub struct Properties(pub JsValue);

impl Properties {
    pub fn number(&self, name: &str) -> Option<f64> {
        self.get(name).as_f64().filter(|number| number.is_finite())
    }

    pub fn float(&self, name: &str) -> Option<f32> {
        self.number(name).map(|number| number as f32)
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.get(name).as_string()
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.get(name).as_bool()
    }

    pub fn is(&self, name: &str) -> bool {
        self.flag(name) == Some(true)
    }

    pub fn object(&self, name: &str) -> Option<Self> {
        Some(Self(self.get(name))).filter(|object| object.0.is_object())
    }

    /// `width` and `height`.
    pub fn size(&self) -> Option<(f32, f32)> {
        self.float("width").zip(self.float("height"))
    }

    fn get(&self, name: &str) -> JsValue {
        Reflect::get(&self.0, &JsValue::from_str(name)).unwrap_or(JsValue::UNDEFINED)
    }
}
