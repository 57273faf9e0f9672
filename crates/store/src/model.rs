//! A site's own models, which of them judge, and how one did in shadow.

use crate::Label;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StoredModel {
    pub version: String,
    pub created_unix_ms: u64,
    /// JSON: what it was fitted on, and its backtest.
    pub report: String,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ModelChoice {
    /// The last is in force, and a rollback removes it. With none, the scorer's own model judges.
    pub promoted: Vec<String>,
    pub shadow: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ModelChange<'a> {
    Shadow(&'a str),
    EndShadow,
    Promote(&'a str),
    RollBack,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum ModelRefusal {
    #[error("the site has no model of that version")]
    Unknown,
    #[error("that model is in force already")]
    InForce,
    #[error("no model is in shadow")]
    NoShadow,
    #[error("no model has been promoted, so there is nothing to roll back")]
    NonePromoted,
}

/// How many visits had this label and this pair of results.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ShadowCount {
    pub label: Option<Label>,
    pub shadow_stops: bool,
    pub in_force_stops: bool,
    pub visits: u64,
}

impl ModelChoice {
    pub fn in_force(&self) -> Option<&str> {
        self.promoted.last().map(String::as_str)
    }

    /// Returns the version that the change concerns.
    pub(crate) fn apply(&mut self, change: ModelChange<'_>) -> Result<String, ModelRefusal> {
        let version = match change {
            ModelChange::Shadow(version) | ModelChange::Promote(version)
                if self.in_force() == Some(version) =>
            {
                return Err(ModelRefusal::InForce);
            }
            ModelChange::Shadow(version) => self.shadow.insert(version.into()).clone(),
            ModelChange::EndShadow => self.shadow.take().ok_or(ModelRefusal::NoShadow)?,
            ModelChange::Promote(version) => {
                self.promoted.push(version.into());
                version.into()
            }
            ModelChange::RollBack => self.promoted.pop().ok_or(ModelRefusal::NonePromoted)?,
        };
        if self.shadow.as_deref() == self.in_force() {
            self.shadow = None;
        }
        Ok(version)
    }
}
