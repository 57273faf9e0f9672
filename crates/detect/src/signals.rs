//! The registry. A signal is one file in its family's folder and one line in its family's list.

mod browser;
mod campaign;
mod email;
mod form;
mod input;
mod integrity;
mod network;
mod pointer;
pub(crate) mod touch;
mod typing;
mod velocity;

use crate::dynamics::Modality;
use crate::visit::Visit;
use crate::{Family, Reason};

const FAMILIES: &[&[Signal]] = &[
    pointer::SIGNALS,
    touch::SIGNALS,
    typing::SIGNALS,
    input::SIGNALS,
    form::SIGNALS,
    browser::SIGNALS,
    integrity::SIGNALS,
    network::SIGNALS,
    email::SIGNALS,
    velocity::SIGNALS,
    campaign::SIGNALS,
];

#[derive(Debug)]
pub struct Signal {
    pub code: &'static str,
    pub family: Family,
    pub message: &'static str,
    pub nature: Nature,
    /// The evidence at full strength. Training starts from it, and the model file may replace it.
    pub weight: f32,
    /// A strength from 0 (quiet) to 1, or `None` to abstain.
    pub measure: fn(&Visit<'_>) -> Option<f32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    /// Some people cause it too. All such signals together cannot stop a visit.
    Ambiguous,
    /// It can challenge, and can help to block when another family agrees.
    Telling,
    /// No person causes it. It can block.
    Conclusive,
    /// A model's reading. Its strength is already evidence, and is negative for a person.
    Fitted(Modality),
}

/// A signal that did not abstain.
#[derive(Debug, Clone, Copy)]
pub struct Finding {
    pub signal: &'static Signal,
    pub strength: f32,
}

/// A reason code and its plain message.
#[derive(Debug, Clone, Copy)]
pub struct Cause {
    pub code: &'static str,
    pub message: &'static str,
}

pub fn all() -> impl Iterator<Item = &'static Signal> {
    FAMILIES.iter().copied().flatten()
}

pub fn measure(visit: &Visit<'_>) -> Vec<Finding> {
    let finding = |signal: &'static Signal| {
        let strength = (signal.measure)(visit).filter(|strength| strength.is_finite())?;
        Some(Finding { signal, strength })
    };
    all().filter_map(finding).collect()
}

impl Signal {
    pub fn cause(&self) -> Cause {
        Cause {
            code: self.code,
            message: self.message,
        }
    }
}

impl Cause {
    pub fn reason(&self, family: Family) -> Reason {
        Reason {
            code: self.code.into(),
            family,
            message: self.message.into(),
        }
    }
}
