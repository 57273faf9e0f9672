//! A visit, reduced to what a baseline compares and learns.

use kinesic_wire::Record;
use serde::{Deserialize, Serialize};

use super::choices::Choice;
use super::measure::{self, Measure, Measurements, Records};
use super::rhythm::KeyTiming;
use super::travel::Locations;
use super::{Context, DeviceClass, Feature, Sample, StoredError, Style, stored};

/// The keys, strokes and presses of an ordinary visit.
const ORDINARY_ACTS: f32 = 45.0;

/// It can be stored, to be learned when a stopped visit turns out to be the owner's.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Observation {
    pub(super) class: DeviceClass,
    pub(super) at_unix_ms: Option<u64>,
    /// How many ordinary visits it counts for.
    pub(super) experience: f32,
    pub(super) measures: Vec<Measure>,
    pub(super) choices: Vec<Choice>,
    pub(super) key_timings: Vec<KeyTiming>,
    pub(super) style: Option<Style>,
    pub(super) locations: Locations,
}

impl Observation {
    pub fn new(records: &[Record], context: &Context<'_>) -> Self {
        Self::after(&[], records, context)
    }

    /// Of a visit that has spent tokens already: see [`crate::Facts::earlier_tokens_ms`].
    pub fn after(earlier_tokens_ms: &[u32], records: &[Record], context: &Context<'_>) -> Self {
        let records = Records::new(records);
        let class = DeviceClass::of(&records);
        let mut measurements = Measurements::new(class, context.action);
        measure::all(&records, class, earlier_tokens_ms, &mut measurements);
        measurements
            .choices
            .extend(context.choices(&records, class));
        let acts = records.typing.presses.len() + records.strokes.len() + records.clicks.len();
        Self {
            class,
            at_unix_ms: context.at_unix_ms,
            experience: (acts as f32 / ORDINARY_ACTS).max(1.0),
            measures: measurements.measures,
            choices: measurements.choices,
            key_timings: measurements.key_timings,
            style: Style::of(records.mouse_strokes()),
            locations: Locations::of(context),
        }
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, StoredError> {
        stored::decode(bytes)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        stored::encode(self)
    }

    pub fn device_class(&self) -> DeviceClass {
        self.class
    }

    /// The numeric features.
    pub fn samples(&self) -> impl Iterator<Item = (Feature, Sample)> {
        self.measures.iter().map(|it| (it.feature, it.sample))
    }

    pub fn style(&self) -> Option<&Style> {
        self.style.as_ref()
    }
}
