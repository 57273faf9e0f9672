//! One visit as raw events: the format of docs/traces.md. `None` means "not recorded".

mod lenient;

use std::fmt;

use kinesic_wire::record::Environment;
use serde::{Deserialize, Serialize};

/// Where the first event goes when a recording does not say when its page loaded.
pub const START_MS: f64 = 1_000.0;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object with `id` and `events`")]
pub struct Trace {
    pub id: Id,
    #[serde(default, deserialize_with = "lenient::label")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<Label>,
    #[serde(default, deserialize_with = "lenient::name")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub person: Option<String>,
    #[serde(default, deserialize_with = "lenient::name")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub account: Option<String>,
    #[serde(default, deserialize_with = "lenient::flag")]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub enroll: bool,
    /// Traces of one site share its memory of recent visits.
    #[serde(default, deserialize_with = "lenient::name")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub site: Option<String>,
    /// When the visit ended, in RFC 3339. It is read only where there is a `site`.
    #[serde(default, deserialize_with = "lenient::text")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub environment: Option<Environment>,
    pub events: Vec<TraceEvent>,
}

/// Kept as it came, so that a verdict can echo it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a string or a number")]
pub enum Id {
    Text(String),
    Number(serde_json::Number),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Label {
    Human,
    Bot,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an event with `t` and `type`")]
pub struct TraceEvent {
    /// Milliseconds since the page loaded.
    pub t: f64,
    #[serde(rename = "type")]
    pub kind: EventType,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_trusted: Option<bool>,

    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pointer_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pressure: Option<f32>,
    /// Of the contact.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height: Option<f32>,
    #[serde(default, deserialize_with = "lenient::whole")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub button: Option<i16>,
    /// The target's x, y, width and height.
    #[serde(rename = "box")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_box: Option<[f32; 4]>,
    /// The target is inside a secret element that is not a field, such as a keypad.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub secret_target: Option<bool>,

    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    #[serde(default, deserialize_with = "lenient::whole")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key_code: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift_key: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caps_lock: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ctrl_key: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meta_key: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alt_key: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeat: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_composing: Option<bool>,

    #[serde(default, deserialize_with = "lenient::name")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_type: Option<String>,
    /// Characters inserted.
    #[serde(default, deserialize_with = "lenient::whole")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chars: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub autofilled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub managed: Option<bool>,
    /// The visual viewport's height without its zoom, on `input`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub viewport_height: Option<f32>,
    /// Non-empty fields, on `submit`.
    #[serde(default, deserialize_with = "lenient::count")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub filled: Option<u32>,

    #[serde(skip_serializing_if = "Option::is_none")]
    pub scroll_y: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hidden: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub visibility_state: Option<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EventType {
    #[default]
    PointerMove,
    PointerDown,
    PointerUp,
    PointerCancel,
    Click,
    KeyDown,
    KeyUp,
    Input,
    Paste,
    Drop,
    FocusIn,
    Scroll,
    VisibilityChange,
    Submit,
    /// Any type that is not measured.
    #[serde(other)]
    Other,
}

/// Why a line is not a trace.
#[derive(Debug, thiserror::Error)]
#[error("{cause} (column {column})")]
pub struct ParseError {
    cause: String,
    column: usize,
}

impl Trace {
    pub fn from_line(line: &str) -> Result<Self, ParseError> {
        // Serde would read an array as the fields in order.
        if !line.trim_start().starts_with('{') {
            let cause = "expected a JSON object, one to a line".into();
            return Err(ParseError { cause, column: 1 });
        }
        serde_json::from_str(line).map_err(|error| ParseError::new(line, &error))
    }
}

impl ParseError {
    fn new(line: &str, error: &serde_json::Error) -> Self {
        let column = error.column();
        let position = format!(" at line {} column {column}", error.line());
        let mut cause = error.to_string().replace(&position, "");
        // Following the path slows parsing down, so only a bad line is read that way.
        let again = &mut serde_json::Deserializer::from_str(line);
        if let Err(traced) = serde_path_to_error::deserialize::<_, Trace>(again)
            && error.is_data()
            && traced.path().iter().len() > 0
        {
            cause = format!("{}: {cause}", traced.path());
        }
        // A message can quote a value of any length.
        cause.truncate(cause.floor_char_boundary(200));
        Self { cause, column }
    }
}

impl TraceEvent {
    pub fn new(t: f64, kind: EventType) -> Self {
        Self {
            t,
            kind,
            ..Self::default()
        }
    }
}

impl Default for Id {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl From<String> for Id {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Id {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(f),
            Self::Number(number) => number.fmt(f),
        }
    }
}
