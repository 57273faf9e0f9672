//! The settings for the commands that fit and watch a site's models.

use std::path::PathBuf;

use super::storage::{KEY, KEY_FILE};
use super::{Configurable, DATABASE, Database, MODEL, Reader, Setting};

pub const DRIFT_THRESHOLD: Setting = Setting::new(
    "drift-threshold",
    "PSI",
    "How far a feature may move before the drift alert is raised",
)
.or("0.25");

pub struct TrainSettings {
    pub database: Database,
    pub model: Option<PathBuf>,
}

pub struct ModelSettings {
    pub train: TrainSettings,
    pub drift_threshold: f64,
}

pub fn drift_threshold(reader: &mut Reader) -> Option<f64> {
    reader.one(&DRIFT_THRESHOLD, |text| {
        (text.parse().ok().filter(|psi| (0.01..=100.0).contains(psi)))
            .ok_or_else(|| format!("{text:?} is not a number from 0.01 to 100"))
    })
}

impl Configurable for TrainSettings {
    const SETTINGS: &[Setting] = &[DATABASE, KEY_FILE, KEY, MODEL];

    fn read(reader: &mut Reader) -> Option<Self> {
        let model = reader.one(&MODEL, |path| Ok(path.into()));
        let database = Database::read(reader)?;
        Some(Self { database, model })
    }
}

impl Configurable for ModelSettings {
    const SETTINGS: &[Setting] = &[DATABASE, KEY_FILE, KEY, MODEL, DRIFT_THRESHOLD];

    fn read(reader: &mut Reader) -> Option<Self> {
        let (train, drift_threshold) = (TrainSettings::read(reader), drift_threshold(reader));
        Some(Self {
            train: train?,
            drift_threshold: drift_threshold?,
        })
    }
}
