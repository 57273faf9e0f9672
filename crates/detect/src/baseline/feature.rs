//! Everything that a baseline compares.

use serde::{Deserialize, Serialize};

use super::{Dimension, Norm};

/// Baselines store a feature by its place in this list, so a new one goes last.
macro_rules! features {
    ($($name:ident: $part:ident, $label:literal, $kind:expr;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Feature {
            $($name,)*
        }

        impl Feature {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn part(self) -> Dimension {
                match self {
                    $(Self::$name => Dimension::$part,)*
                }
            }

            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$name => $label,)*
                }
            }

            pub(super) fn kind(self) -> Kind {
                use {Kind::*, Unit::*};
                match self {
                    $(Self::$name => $kind,)*
                }
            }
        }
    };
}

features! {
    KeyGap: Typing, "time between keys", Fitted(Millis);
    KeyGapSpread: Typing, "unevenness of the time between keys", Fitted(Spread);
    QuickLetterGap: Typing, "quickest times between letters", Fitted(Millis);
    DigitGap: Typing, "time between digits", Fitted(Millis);
    QuickDigitGap: Typing, "quickest times between digits", Fitted(Millis);
    GapBeforeSpace: Typing, "time before a space", Fitted(Millis);
    GapBeforeCapital: Typing, "time before a capital", Fitted(Millis);
    GapAfterCapital: Typing, "time after a capital", Fitted(Millis);
    KeyOverlap: Typing, "keys pressed before the last was up", Fitted(Share);
    KeyHold: Typing, "time a key is held", Fitted(Millis);
    KeyHoldSpread: Typing, "unevenness of the time a key is held", Fitted(Spread);
    LetterHold: Typing, "time a letter is held", Fitted(Millis);
    DigitHold: Typing, "time a digit is held", Fitted(Millis);
    ShiftLead: Typing, "time from Shift to its key", Fitted(Millis);
    ShiftHold: Typing, "time Shift is held", Fitted(Millis);
    ShiftLag: Typing, "time Shift outlasts its key", Fitted(SignedMillis);
    GapRhythm: Typing, "key-by-key rhythm", Other;
    HoldRhythm: Typing, "which keys are held longer", Other;
    Capitals: Typing, "way to type capitals", choice(0.33, -2.0, 2.5);
    NextField: Typing, "way to the next field", choice(0.5, -2.0, 2.5);
    ScreenKeyGap: Typing, "time between on-screen keys", assumed(Millis, 0.35, 0.6);
    SecretGap: Typing, "time between keys in a secret field", Fitted(Millis);
    SecretGapSpread: Typing, "unevenness of the time between secret keys", Fitted(Spread);
    SecretHold: Typing, "time a key is held in a secret field", Fitted(Millis);
    SecretHoldSpread: Typing, "unevenness of the time secret keys are held", Fitted(Spread);
    SecretOverlap: Typing, "secret keys pressed before the last was up", Fitted(Share);

    StrokeShape: Pointer, "shape of pointer strokes", Other;
    PointerSpeed: Pointer, "pointer speed", Fitted(Amount(" px/s"));
    ClickHold: Pointer, "time a click is held", Fitted(Millis);
    MedianClickHold: Pointer, "typical time a click is held", Fitted(Millis);
    ClickSettle: Pointer, "rest before a click", Fitted(Millis);
    ClickSettleSpread: Pointer, "unevenness of the rest before a click", Fitted(Spread);
    ClickLastStep: Pointer, "last step before a click", Fitted(Amount(" px"));
    TapHold: Pointer, "time a tap is held", assumed(Millis, 0.25, 0.25);
    TapSize: Pointer, "size of a tap", assumed(Amount(" px"), 0.35, 0.3);
    SwipeSpeed: Pointer, "swipe speed", assumed(Amount(" px/s"), 0.45, 0.7);

    FillMethod: InputMethod, "way to fill fields", choice(0.8, -0.1, 0.3);
    SecretFillMethod: InputMethod, "way to fill secret fields", choice(0.8, -0.1, 0.4);

    OpenTime: Cadence, "time until the document is opened", assumed(Seconds, 0.7, 0.7);
    ReviewTime: Cadence, "time spent on the document", assumed(Seconds, 1.0, 0.55);
    ScrollDepth: Cadence, "share of the document seen", assumed(Share, 0.25, 0.15);
    ScrollSteps: Cadence, "scrolls through the document", assumed(Amount(""), 0.8, 0.5);
    ScrollStep: Cadence, "length of a scroll", assumed(Amount(" px"), 0.7, 0.4);
    ScrollsBack: Cadence, "scrolls that go back", assumed(Share, 0.15, 0.15);
    Placements: Cadence, "signatures placed", assumed(Amount(""), 0.3, 0.35);
    FirstPlacement: Cadence, "time until the first signature", assumed(Seconds, 1.0, 0.6);
    PlacementGap: Cadence, "time between signatures", assumed(Seconds, 0.8, 0.6);

    SignatureStrokes: Signature, "strokes in the signature", assumed(Amount(""), 0.4, 0.12);
    SignatureTime: Signature, "time the pen is down", assumed(Seconds, 0.5, 0.15);
    SignatureSpeed: Signature, "signing speed", assumed(Amount(" px/s"), 0.5, 0.2);
    SignatureSpeedSpread: Signature, "unevenness of signing speed", assumed(Spread, 0.25, 0.15);
    SignaturePressure: Signature, "signing pressure", assumed(Share, 0.12, 0.05);
    SignaturePressureSpread: Signature, "unevenness of pressure", assumed(Spread, 0.35, 0.25);
    SignatureLift: Signature, "time between strokes", assumed(Millis, 0.5, 0.35);
    SignatureStrokeTime: Signature, "a stroke's share of the time", assumed(Share, 0.14, 0.06);
    SignatureStrokePeak: Signature, "when a stroke is fastest", assumed(Share, 0.15, 0.15);

    Country: Geography, "country", choice(0.7, -0.2, 1.5);
    Network: Geography, "network", choice(0.2, -0.4, 0.5);
    Region: Geography, "region", choice(0.2, -0.2, 0.3);
    Route: Geography, "kind of connection", choice(0.9, 0.0, 1.0);
    Travel: Geography, "travel since the last visit", Other;

    Device: Device, "device", choice(0.1, -1.0, 0.8);
    Browser: Device, "browser", choice(0.4, -0.2, 0.4);
    Screen: Device, "screen", choice(0.3, -0.2, 0.2);
    DeviceClass: Device, "kind of device", choice(0.6, 0.0, 0.3);

    Hour: Hours, "hour of the day", Other;
    DocumentType: Documents, "document type", choice(0.6, -0.1, 0.6);
    Approver: Documents, "approver", choice(0.5, -0.2, 0.7);

    GapAfterSpace: Typing, "time after a space", Fitted(Millis);
    LetterGapSpread: Typing, "unevenness of the time between letters", Fitted(Spread);
    LetterOverlap: Typing, "letters pressed before the last was up", Fitted(Share);
    DigitOverlap: Typing, "digits pressed before the last was up", Fitted(Share);
    QuickHold: Typing, "shortest times a key is held", Fitted(Millis);
    SpaceHold: Typing, "time the space bar is held", Fitted(Millis);
    CapitalHold: Typing, "time a capital is held", Fitted(Millis);
    CapsLockHold: Typing, "time Caps Lock is held", Fitted(Millis);
    DigitHoldSpread: Typing, "unevenness of the time a digit is held", Fitted(Spread);
    KeyToClick: Typing, "time from the last key to a click", Fitted(Millis);

    DigitKeys: Typing, "keys used for digits", choice(0.5, -2.0, 2.5);
    ShiftSide: Typing, "side of the Shift key", choice(0.55, -2.0, 2.5);
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Kind {
    /// A number whose [`Norm`] the population holds.
    Fitted(Unit),
    /// A number of which there are no recordings to fit one on.
    Assumed(Unit, Spreads),
    /// `chance` is a stranger's, of showing the same value. The ratio stays within `bounds`.
    Choice { chance: f32, bounds: (f32, f32) },
    /// Compared by a module of its own.
    Other,
}

/// Deviations on the feature's scale.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spreads {
    between: f32,
    within: f32,
}

/// Each has a scale on which people's values are roughly normal.
#[derive(Debug, Clone, Copy)]
pub(super) enum Unit {
    Millis,
    /// Given in milliseconds too.
    Seconds,
    SignedMillis,
    Share,
    Spread,
    Amount(&'static str),
}

fn assumed(unit: Unit, between: f32, within: f32) -> Kind {
    Kind::Assumed(unit, Spreads { between, within })
}

fn choice(chance: f32, least: f32, most: f32) -> Kind {
    let bounds = (least, most);
    Kind::Choice { chance, bounds }
}

impl Feature {
    /// Whether the population says what it is worth. The rest have no public recordings.
    pub fn is_fitted(self) -> bool {
        matches!(self.part(), Dimension::Typing | Dimension::Pointer)
            && !matches!(self.kind(), Kind::Assumed(..))
    }

    pub(super) fn unit(self) -> Unit {
        match self.kind() {
            Kind::Fitted(unit) | Kind::Assumed(unit, _) => unit,
            Kind::Choice { .. } | Kind::Other => Unit::Amount(""),
        }
    }
}

impl Spreads {
    /// With no mean to go by, strangers are taken to lie around the owner, who is as far from the
    /// true mean as they are.
    pub fn norm_around(self, mean: f32) -> Norm {
        Norm {
            mean,
            between: 2.0 * self.between.powi(2),
            within: self.within.powi(2),
        }
    }
}

impl Unit {
    /// Added before a logarithm or a root, so that a clock's grain near 0 is not magnified.
    fn floor(self) -> f32 {
        match self {
            Self::Millis => 20.0,
            Self::Seconds => 500.0,
            Self::SignedMillis => 60.0,
            Self::Share | Self::Spread => 0.02,
            Self::Amount(_) => 1.0,
        }
    }

    pub fn scale(self, value: f32) -> f32 {
        match self {
            Self::SignedMillis => (value / self.floor()).asinh(),
            Self::Share => (value + self.floor()).sqrt(),
            _ => (value + self.floor()).ln(),
        }
    }

    pub fn show(self, scaled: f32) -> String {
        let value = match self {
            Self::SignedMillis => scaled.sinh() * self.floor(),
            Self::Share => (scaled.powi(2) - self.floor()).max(0.0),
            _ => (scaled.exp() - self.floor()).max(0.0),
        };
        match self {
            Self::Millis | Self::SignedMillis => format!("{value:.0} ms"),
            Self::Seconds => format!("{:.1} s", value / 1_000.0),
            Self::Share | Self::Spread => format!("{:.0}%", value * 100.0),
            Self::Amount(unit) => format!("{value:.0}{unit}"),
        }
    }
}
