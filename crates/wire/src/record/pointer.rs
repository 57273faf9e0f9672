//! Pointer movement and presses.

use serde::{Deserialize, Serialize};

use super::Shape;

/// Movement between two rests or presses.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stroke {
    pub start_ms: u32,
    pub duration_ms: u16,
    pub device: Device,
    pub untrusted: bool,
    /// Pointer events in it.
    pub points: u16,
    pub length_px: u16,
    /// From first point to last, in a straight line.
    pub distance_px: u16,
    /// From where the pointer last was to the first point.
    pub entry_px: Option<u16>,
    /// The first point, in viewport coordinates.
    pub x: i16,
    pub y: i16,
    /// At most one point per 50 ms, and the last. Empty when given up to fit a token.
    pub path: Vec<PathStep>,
    /// Measured on every event; `None` when the stroke is too short to have one.
    pub shape: Option<Shape>,
}

/// From the previous point of the path.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct PathStep {
    pub dt_ms: u16,
    pub dx: i16,
    pub dy: i16,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Device {
    #[default]
    Unknown,
    Mouse,
    Touch,
    Pen,
    /// A click with no press or key behind it: assistive technology, or a script.
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Click {
    pub at_ms: u32,
    pub hold_ms: Option<u16>,
    pub device: Device,
    pub untrusted: bool,
    /// In viewport coordinates. Withheld inside a secret element: a keypad would spell the secret.
    pub position: Option<(i16, i16)>,
    pub place: Option<Place>,
    pub pressure_percent: Option<u8>,
    /// The mean of a touch's width and height.
    pub contact_px: Option<u8>,
    /// Moves since the previous press.
    pub approach_moves: u8,
    /// From the last move to the press.
    pub settle_ms: Option<u16>,
    /// How far the pointer came in its last move before the press.
    pub last_step_px: Option<u16>,
}

/// Where in its target a press landed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub from_centre_px: (i16, i16),
    pub target_px: (u16, u16),
}
