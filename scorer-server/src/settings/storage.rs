//! The settings for the database, its key, and how long it keeps what.

use kinesic_store::retention::{SCHEDULES, Schedule};
use kinesic_store::{DatabaseUrl, KeySource};

use super::{Configurable, DATABASE, Reader, Setting, parse};

pub const KEY_FILE: Setting = Setting::new(
    "key-file",
    "FILE",
    "The database's key, made with the database [default: beside a SQLite file; for PostgreSQL, \
     ~/.local/state/kinesic/postgres.key]",
);
pub const KEY: Setting = Setting::new(
    "key",
    "HEX",
    "The key itself, in place of a file; use the variable, as other users can see a flag",
);

const DAY_MS: u64 = 86_400_000;

/// All that it takes to open a database.
#[derive(Debug, Clone)]
pub struct Database {
    pub url: DatabaseUrl,
    pub key: KeySource,
}

#[derive(Debug, Clone, Copy)]
pub struct Lifetime {
    pub schedule: Schedule,
    pub ms: u64,
}

pub const fn keep(schedule: &Schedule) -> Setting {
    Setting::new(schedule.setting, "DAYS", schedule.help).or(schedule.default_days)
}

/// Of the schedules that are not `forever`.
pub fn lifetimes(reader: &mut Reader) -> Vec<Lifetime> {
    let lifetime = |&schedule: &Schedule| {
        let ms = reader.one(&keep(&schedule), days)?? * DAY_MS;
        Some(Lifetime { schedule, ms })
    };
    SCHEDULES.iter().filter_map(lifetime).collect()
}

fn days(text: &str) -> Result<Option<u64>, String> {
    if text.eq_ignore_ascii_case("forever") {
        return Ok(None);
    }
    // Not 0, which elsewhere means no limit, and here would delete everything.
    let days = parse::number(1..=36_500)(text);
    days.map(Some).map_err(|cause| cause + ", or `forever`")
}

impl Configurable for KeySource {
    const SETTINGS: &[Setting] = &[KEY_FILE, KEY];

    fn read(reader: &mut Reader) -> Option<Self> {
        let file = reader.one(&KEY_FILE, |path| Ok(Self::File(path.into())));
        let given = reader.one(&KEY, |text| match file {
            Some(_) => Err("a key file is named too; give only one of them".into()),
            None => Ok(Self::Given(text.parse()?)),
        });
        Some(given.or(file).unwrap_or_default())
    }
}

impl Configurable for Database {
    const SETTINGS: &[Setting] = &[DATABASE, KEY_FILE, KEY];

    fn read(reader: &mut Reader) -> Option<Self> {
        let (url, key) = (DatabaseUrl::read(reader), KeySource::read(reader));
        Some(Self {
            url: url?,
            key: key?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::ALL;
    use super::*;

    #[test]
    fn every_schedule_has_its_setting() {
        for schedule in SCHEDULES {
            assert!(ALL.iter().any(|setting| setting.name == schedule.setting));
        }
    }
}
