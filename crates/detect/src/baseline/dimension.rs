//! The parts of a comparison, and their weights.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dimension {
    Typing,
    Pointer,
    InputMethod,
    Cadence,
    Signature,
    Geography,
    Device,
    Hours,
    Documents,
}

/// Only their ratios matter. At 0, the parts are reported and count for nothing.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Weights {
    /// Typing, the pointer and the input method.
    pub typing: f32,
    /// Signing cadence, the signature, hours and documents.
    pub cadence: f32,
    pub geography: f32,
    pub device: f32,
}

impl Default for Weights {
    fn default() -> Self {
        Self {
            typing: 40.0,
            cadence: 30.0,
            geography: 20.0,
            device: 10.0,
        }
    }
}

impl Weights {
    pub(super) fn groups(&self) -> [(f32, &'static [Dimension]); 4] {
        use Dimension::*;
        [
            (self.typing, &[Typing, Pointer, InputMethod]),
            (self.cadence, &[Cadence, Signature, Hours, Documents]),
            (self.geography, &[Geography]),
            (self.device, &[Device]),
        ]
    }
}

impl Dimension {
    pub const ALL: [Self; 9] = [
        Self::Typing,
        Self::Pointer,
        Self::InputMethod,
        Self::Cadence,
        Self::Signature,
        Self::Geography,
        Self::Device,
        Self::Hours,
        Self::Documents,
    ];

    /// Its reason's code and first words.
    pub fn reason(self) -> (&'static str, &'static str) {
        match self {
            Self::Typing => ("takeover_typing", "The typing is unlike the owner's"),
            Self::Pointer => ("takeover_pointer", "The pointing is unlike the owner's"),
            Self::InputMethod => ("takeover_input_method", "The form was filled in a new way"),
            Self::Cadence => ("takeover_cadence", "The document was read in a new way"),
            Self::Signature => ("takeover_signature", "The signature is unlike the owner's"),
            Self::Geography => ("takeover_geography", "The place is unusual for the account"),
            Self::Device => ("takeover_device", "The device is unusual for the account"),
            Self::Hours => ("takeover_hours", "The time is unusual for the account"),
            Self::Documents => (
                "takeover_documents",
                "The transaction is of an unusual kind",
            ),
        }
    }

    /// The evidence at which its anomaly is one half.
    pub(super) fn notable(self) -> f32 {
        match self {
            Self::Typing | Self::Pointer | Self::Signature => 1.5,
            Self::Cadence => 1.0,
            Self::Geography => 0.7,
            Self::Device | Self::Hours | Self::Documents => 0.35,
            Self::InputMethod => 0.15,
        }
    }

    /// Owners buy devices, skim documents and take up autofill, so none of these can reach a
    /// step-up alone. Nor does matching them, which an impostor can, excuse much.
    pub(super) fn bounds(self) -> (f32, f32) {
        match self {
            Self::InputMethod => (-0.2, 0.6),
            Self::Device => (-1.0, 1.3),
            Self::Cadence => (-0.5, 1.45),
            Self::Signature => (-1.0, f32::INFINITY),
            _ => (f32::NEG_INFINITY, f32::INFINITY),
        }
    }

    pub(super) fn is_biometric(self) -> bool {
        matches!(self, Self::Typing | Self::Pointer | Self::Signature)
    }

    pub(super) fn is_by_device_class(self) -> bool {
        self.is_biometric() || matches!(self, Self::InputMethod | Self::Cadence)
    }
}
