//! How fields were filled, and what else happened to the page.

use serde::{Deserialize, Serialize};

/// Fields are numbered in the order in which events first name them. Their names stay in the page.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FieldId(pub u8);

/// Consecutive changes to one field by one method.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fill {
    pub start_ms: u32,
    /// In a secret field, rounded down to a multiple of 500.
    pub duration_ms: u32,
    pub field: FieldId,
    pub secret: bool,
    pub method: Method,
    /// Input events. In a secret field, this and `chars` are rounded up to a multiple of 8.
    pub inputs: u16,
    /// Characters inserted, where the events told.
    pub chars: u16,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Typed,
    Pasted,
    Dropped,
    /// Through an IME or an on-screen keyboard.
    Composed,
    /// Text from the browser with no key or composition behind it: dictation, or a debugger.
    Inserted,
    Autofill,
    /// A password manager that left its marker.
    Manager,
    /// Untrusted events: a script, or a password manager that leaves no marker.
    Script,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Focus {
    pub at_ms: u32,
    pub field: FieldId,
    /// Whether a key or a press came just before.
    pub prompted: bool,
}

/// One burst of scrolling.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scroll {
    pub start_ms: u32,
    pub duration_ms: u16,
    pub steps: u16,
    pub distance_px: u16,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Visibility {
    pub at_ms: u32,
    pub hidden: bool,
}

/// How much of the page showed while text was entered, on a device with a touch screen. An on-screen
/// keyboard makes it less.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Viewport {
    /// The visual viewport's height without its zoom, rounded down to a multiple of 20.
    pub least_height_px: u16,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Submit {
    pub at_ms: u32,
    /// Text fields that hold something other than what the page or the browser's autofill put there.
    pub filled: Option<u8>,
    /// Fields that had an input event or a character key.
    pub touched: u8,
}
