//! Sites' memories of recent visits, for traces that are scored one after another.

use std::collections::HashMap;

use kinesic_detect::campaigns::{Arrival, LookUp, Memory, Reference, Sample};
use kinesic_detect::{Facts, Model};
use kinesic_wire::{Record, VisitId, VisitRecords};
use sha2::{Digest, Sha256};

use crate::trace::Trace;

/// The sites of one file of traces, by name.
#[derive(Default)]
pub struct Sites(HashMap<String, Site>);

/// Takes each visit for a page load of its own.
#[derive(Clone, Default)]
pub struct Site {
    pub memory: Memory,
    /// When the next visit ends.
    pub now_unix_ms: u64,
    /// The next visit's number, from which its reference is made.
    pub visits: u64,
}

#[derive(Debug, thiserror::Error)]
#[error("time: {0:?} is not an RFC 3339 time from 1970 on, such as \"2027-01-31T09:30:00Z\"")]
pub struct TimeError(String);

impl Sites {
    /// What the trace's site knows of it, having seen the traces before it. A trace with no time
    /// has that of the site's previous one.
    pub fn facts(
        &mut self,
        trace: &Trace,
        visit: &VisitRecords,
        model: &Model,
    ) -> Result<Facts, TimeError> {
        let Some(name) = &trace.site else {
            return Ok(Facts::default());
        };
        let time_unix_ms = trace.time.as_deref().map(unix_ms).transpose()?;
        let site = self.0.entry(name.clone()).or_default();
        site.now_unix_ms = time_unix_ms.unwrap_or(site.now_unix_ms);
        let found = site.look_up(&visit.records, trace.account.as_deref(), model);
        Ok(found.facts())
    }
}

impl Site {
    pub fn look_up(&mut self, records: &[Record], account: Option<&str>, model: &Model) -> LookUp {
        let arrival = self.arrival(records, account, model);
        arrival.map_or_else(LookUp::default, |it| self.memory.look_up(&it))
    }

    /// The next visit, as the memory would take it in.
    pub fn arrival(
        &mut self,
        records: &[Record],
        account: Option<&str>,
        model: &Model,
    ) -> Option<Arrival> {
        let reference = Self::reference(self.visits);
        self.visits += 1;
        let device = records.iter().find_map(|record| match record {
            Record::Environment(environment) => environment.device_key,
            _ => None,
        });
        Some(Arrival {
            reference,
            time_unix_ms: self.now_unix_ms,
            visit: VisitId(hash(&reference.0)),
            account: account.map(|name| u64::from_le_bytes(hash(name.as_bytes()))),
            device: device.map(|key| u64::from_le_bytes(hash(&key))),
            sample: Sample::of(records, model)?,
        })
    }

    /// Of the visit with that number.
    pub fn reference(number: u64) -> Reference {
        Reference(u128::from(number).to_be_bytes())
    }
}

fn unix_ms(time: &str) -> Result<u64, TimeError> {
    let parsed = time.parse::<jiff::Timestamp>().ok();
    (parsed.and_then(|it| it.as_millisecond().try_into().ok()))
        .ok_or_else(|| TimeError(time.chars().take(64).collect()))
}

fn hash<const N: usize>(bytes: &[u8]) -> [u8; N] {
    (Sha256::digest(bytes).first_chunk().copied()).unwrap_or([0; N])
}
