//! One DOM event, as the collector reads it from the page or a trace records it.

use kinesic_wire::record::{Device, FieldId};

/// `None` means that the property was not recorded. Names follow the DOM's.
#[derive(Debug, Clone, Copy, Default)]
pub struct Event<'a> {
    /// Milliseconds since the page loaded.
    pub t: f64,
    pub kind: Kind,
    pub is_trusted: Option<bool>,

    /// `clientX` and `clientY`.
    pub position: Option<(f32, f32)>,
    pub pointer_type: Option<&'a str>,
    pub pressure: Option<f32>,
    /// A contact's `width` and `height`.
    pub contact: Option<(f32, f32)>,
    pub button: Option<i16>,
    /// The target's x, y, width and height, on `pointerdown` and `click`.
    pub target_box: Option<[f32; 4]>,
    /// The target is inside a `data-kinesic-secret` element that is not a field, such as a keypad.
    pub secret_target: bool,
    /// The pointer is over a `data-kinesic-signature` element, or in a stroke that began on one.
    pub signing: bool,

    pub key: Option<&'a str>,
    pub code: Option<&'a str>,
    pub shift_key: Option<bool>,
    pub caps_lock: Option<bool>,
    /// `ctrlKey` without `altKey` (both make AltGr), or `metaKey`.
    pub command_key: bool,
    pub repeat: bool,
    /// `isComposing`, or key code 229.
    pub composing: bool,

    /// The text field that the event happened in. Checkboxes, buttons and lists are not fields.
    pub field: Option<Field>,
    pub input_type: Option<&'a str>,
    /// Characters inserted.
    pub chars: Option<u32>,
    /// The field matches `:autofill`.
    pub autofilled: bool,
    /// The field carries a password manager's marker.
    pub managed: bool,
    /// The visual viewport's `height` times its `scale`, on `input`.
    pub viewport_height: Option<f32>,

    pub scroll_y: Option<f32>,
    /// `document.hidden`, on `visibilitychange`.
    pub hidden: Option<bool>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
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
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Field {
    pub id: FieldId,
    pub secret: bool,
}

impl Kind {
    /// Every event that is measured, by its DOM name.
    pub const NAMED: [(&'static str, Self); 13] = [
        ("pointermove", Self::PointerMove),
        ("pointerdown", Self::PointerDown),
        ("pointerup", Self::PointerUp),
        ("pointercancel", Self::PointerCancel),
        ("click", Self::Click),
        ("keydown", Self::KeyDown),
        ("keyup", Self::KeyUp),
        ("input", Self::Input),
        ("paste", Self::Paste),
        ("drop", Self::Drop),
        ("focusin", Self::FocusIn),
        ("scroll", Self::Scroll),
        ("visibilitychange", Self::VisibilityChange),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        let named = Self::NAMED.iter().find(|(known, _)| *known == name);
        named.map(|(_, kind)| *kind)
    }
}

/// Whether an input's `type`, a word of its `autocomplete`, or a trace's `fieldType` marks a secret.
pub fn is_secret_type(word: &str) -> bool {
    word.ends_with("password")
        || matches!(
            word,
            "secret"
                | "one-time-code"
                | "cc-number"
                | "cc-csc"
                | "cc-exp"
                | "cc-exp-month"
                | "cc-exp-year"
        )
}

impl Event<'_> {
    pub(crate) fn untrusted(&self) -> bool {
        self.is_trusted == Some(false)
    }

    pub(crate) fn device(&self) -> Device {
        match self.pointer_type {
            Some("mouse") => Device::Mouse,
            Some("touch") => Device::Touch,
            Some("pen") => Device::Pen,
            _ => Device::Unknown,
        }
    }

    /// The position, unless it is absurd or must stay in the page. It is rounded, because whether
    /// a position has a fraction depends on the screen and the browser, not on the hand.
    pub(crate) fn point(&self) -> Option<(f32, f32)> {
        const LIMIT_PX: f32 = i16::MAX as f32 / 2.0;
        let (x, y) = self.position.filter(|_| !self.secret_target)?;
        (x.abs() < LIMIT_PX && y.abs() < LIMIT_PX).then(|| ((x + 0.5).floor(), (y + 0.5).floor()))
    }
}
