//! The schema's history. A released migration never changes.

use std::sync::Arc;

use sqlx::SqlSafeStr;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};

use crate::StoreError;

/// Each is a file of this name in both `migrations/sqlite` and `migrations/postgres`.
macro_rules! files {
    ($($name:literal,)*) => {
        &[$(Files {
            name: $name,
            sqlite: include_str!(concat!("../../migrations/sqlite/", $name, ".sql")),
            postgres: include_str!(concat!("../../migrations/postgres/", $name, ".sql")),
        },)*]
    };
}

const MIGRATIONS: &[Files] = files![
    "0001_start",
    "0002_policy",
    "0003_sightings",
    "0004_retries_and_test_sites",
    "0005_accounts",
    "0006_ledger",
    "0007_sealed",
    "0008_alerts",
    "0009_operators",
    "0010_reviews",
    "0011_baselines",
    "0012_evidence",
    "0013_models",
    "0014_tallies",
    "0015_key_rotation",
    "0016_tabs",
    "0017_steady_clock",
    "0018_baseline_features",
    "0019_token_spenders",
    "0020_key_sides",
    "0021_assessment_records",
    "0022_viewport",
    "0023_recent_visits",
];

pub struct Files {
    name: &'static str,
    pub sqlite: &'static str,
    pub postgres: &'static str,
}

pub fn migrator(dialect: fn(&Files) -> &'static str) -> Migrator {
    let migrations = MIGRATIONS.iter().filter_map(|files| {
        let (number, name) = files.name.split_once('_')?;
        let (kind, sql) = (MigrationType::Simple, dialect(files).into_sql_str());
        let version = number.parse().ok()?;
        Some(Migration::new(version, name.into(), kind, sql, false))
    });
    Migrator::with_migrations(migrations.collect())
}

impl From<MigrateError> for StoreError {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::VersionMissing(version) => Self::Newer(version),
            error => Self::Backend(Arc::new(error)),
        }
    }
}
