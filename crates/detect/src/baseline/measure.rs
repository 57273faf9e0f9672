//! Reads the features of behaviour out of a visit's records.

mod habits;
mod pointer;
mod signing;
mod typing;

use kinesic_wire::Record;
use kinesic_wire::record::{Click, Device, Environment, KeySides, Side, Stroke};
use serde::{Deserialize, Serialize};

use super::choices::Choice;
use super::feature::Unit;
use super::rhythm::KeyTiming;
use super::stored::digest;
use super::{DeviceClass, Feature, Sample};
use crate::signing::Signing;
use crate::stats::{Sorted, mean};
use crate::visit::Typing;

/// Only values of one scope are compared: of one form, say, or of one kind of pointer.
pub type Scope = [u8; 2];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    pub feature: Feature,
    pub scope: Scope,
    pub sample: Sample,
}

/// Without what a script dispatched.
pub struct Records<'a> {
    pub all: &'a [Record],
    pub environment: Option<&'a Environment>,
    pub typing: Typing<'a>,
    pub strokes: Vec<&'a Stroke>,
    pub clicks: Vec<&'a Click>,
}

/// Takes values in their own units, and keeps them on their feature's scale.
pub struct Measurements {
    pub measures: Vec<Measure>,
    pub choices: Vec<Choice>,
    pub key_timings: Vec<KeyTiming>,
    /// This action on this class of device.
    form: Scope,
    /// Of the measures that are added next.
    scope: Scope,
}

pub fn all(
    records: &Records<'_>,
    class: DeviceClass,
    earlier_tokens_ms: &[u32],
    measurements: &mut Measurements,
) {
    let sides = records.sides(class);
    typing::measure(&records.typing, sides.digits == Side::Right, measurements);
    habits::measure(records, sides, measurements);
    pointer::measure(records, measurements);
    signing::measure(
        Signing::latest(records.all, earlier_tokens_ms),
        measurements,
    );
}

impl<'a> Records<'a> {
    pub fn new(all: &'a [Record]) -> Self {
        let mut records = Self {
            all,
            environment: None,
            typing: Typing::new(all),
            strokes: Vec::new(),
            clicks: Vec::new(),
        };
        for record in all {
            match record {
                Record::Environment(environment) => records.environment = Some(environment),
                Record::Stroke(stroke) if !stroke.untrusted => records.strokes.push(stroke),
                Record::Click(click) if !click.untrusted => records.clicks.push(click),
                _ => {}
            }
        }
        records
    }

    /// An on-screen keyboard names the same keys for everyone.
    fn sides(&self, class: DeviceClass) -> KeySides {
        let sides = self.all.iter().find_map(|record| match record {
            Record::KeySides(sides) => Some(*sides),
            _ => None,
        });
        (sides.filter(|_| class == DeviceClass::Computer)).unwrap_or_default()
    }

    pub fn mouse_strokes(&self) -> impl Iterator<Item = &'a Stroke> {
        (self.strokes.iter().copied()).filter(|stroke| is_mouse(stroke.device))
    }
}

fn is_mouse(device: Device) -> bool {
    matches!(device, Device::Mouse | Device::Unknown)
}

impl Measurements {
    /// A quantile or a spread of fewer values is noise.
    const MIN_FOR_SHAPE: usize = 4;

    pub fn new(class: DeviceClass, action: &str) -> Self {
        Self {
            measures: Vec::new(),
            choices: Vec::new(),
            key_timings: Vec::new(),
            form: digest(&[class.name().as_bytes(), action.as_bytes()]),
            scope: Scope::default(),
        }
    }

    fn within(&mut self, scope: Scope, measure: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.scope, scope);
        measure(self);
        self.scope = outer;
    }

    /// A value that sums up `count` others.
    fn summary(&mut self, feature: Feature, value: f32, count: usize) {
        self.add(feature, feature.unit().scale(value), count);
    }

    fn mean(&mut self, feature: Feature, values: impl IntoIterator<Item = f32>) {
        let values = scaled(feature.unit(), values);
        if let Some(mean) = mean(&values) {
            self.add(feature, mean, values.len());
        }
    }

    fn quantile(&mut self, feature: Feature, share: f32, values: impl IntoIterator<Item = f32>) {
        let values = Sorted::new(scaled(feature.unit(), values));
        if let Some(values) = values.filter(|it| it.values().len() >= Self::MIN_FOR_SHAPE) {
            self.add(feature, values.quantile(share), values.values().len());
        }
    }

    /// The mean distance of the times' logarithms from their median.
    fn spread(&mut self, feature: Feature, times_ms: impl IntoIterator<Item = f32>) {
        let logs = Sorted::new(scaled(Unit::Millis, times_ms));
        if let Some(logs) = logs.filter(|it| it.values().len() >= Self::MIN_FOR_SHAPE) {
            let (median, count) = (logs.median(), logs.values().len());
            let total: f32 = logs.values().iter().map(|log| (log - median).abs()).sum();
            self.summary(feature, total / count as f32, count);
        }
    }

    fn choose(&mut self, feature: Feature, name: &str) {
        self.choices.push(Choice::new(feature, self.form, name));
    }

    fn add(&mut self, feature: Feature, value: f32, count: usize) {
        let count = u16::try_from(count).unwrap_or(u16::MAX);
        self.measures
            .extend((count > 0 && value.is_finite()).then_some(Measure {
                feature,
                scope: self.scope,
                sample: Sample { value, count },
            }));
    }
}

fn scaled(unit: Unit, values: impl IntoIterator<Item = f32>) -> Vec<f32> {
    values.into_iter().map(|value| unit.scale(value)).collect()
}
