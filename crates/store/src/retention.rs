//! How long each kind of data is kept, and the clean-up that sees to it.
//!
//! To add a schedule: declare it here, list it in [`SCHEDULES`] and in the scorer's settings, give
//! its table an index on the time, and name it in docs/privacy.md.

use std::time::{Duration, Instant};

use crate::tables::assessments::Expiring;
use crate::{Result, Store};

/// Small enough that a verdict which waits for one hardly notices.
const ROWS_PER_STEP: u32 = 128;
const LEAST_PAUSE: Duration = Duration::from_millis(2);

#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    pub setting: &'static str,
    pub help: &'static str,
    pub default_days: &'static str,
    target: Target,
}

#[derive(Debug, Clone, Copy)]
enum Target {
    /// The ledger covers it, and so must note that it went.
    Assessments(Expiring),
    /// Of assessments and of events.
    Ips,
    Events,
    Accounts,
    Alerts,
    Baselines,
    Evidence,
}

pub const IPS: Schedule = Schedule {
    setting: "keep-ips",
    help: "Days to keep raw IP addresses; their keyed hashes stay",
    default_days: "30",
    target: Target::Ips,
};

pub const RECORDS: Schedule = Schedule {
    setting: "keep-records",
    help: "Days to keep an assessment's behaviour records",
    default_days: "90",
    target: Target::Assessments(Expiring::Records),
};

pub const ASSESSMENTS: Schedule = Schedule {
    setting: "keep-assessments",
    help: "Days to keep assessments and their outcomes",
    default_days: "400",
    target: Target::Assessments(Expiring::Whole),
};

pub const EVENTS: Schedule = Schedule {
    setting: "keep-events",
    help: "Days to keep events, and so to know their ids again",
    default_days: "90",
    target: Target::Events,
};

pub const ACCOUNTS: Schedule = Schedule {
    setting: "keep-accounts",
    help: "Days to keep the state and history of an account that is no longer heard of",
    default_days: "400",
    target: Target::Accounts,
};

pub const ALERTS: Schedule = Schedule {
    setting: "keep-alerts",
    help: "Days to keep alerts and their deliveries, sent or not",
    default_days: "30",
    target: Target::Alerts,
};

pub const BASELINES: Schedule = Schedule {
    setting: "keep-baselines",
    help: "Days to keep the baseline of an account that has no more visits",
    default_days: "400",
    target: Target::Baselines,
};

pub const EVIDENCE: Schedule = Schedule {
    setting: "keep-evidence",
    help: "Days to keep evidence documents, which may outlive their assessments",
    default_days: "400",
    target: Target::Evidence,
};

/// Whole rows first, so that none is blanked only to be deleted.
pub const SCHEDULES: &[Schedule] = &[
    ASSESSMENTS,
    EVENTS,
    ACCOUNTS,
    RECORDS,
    IPS,
    ALERTS,
    BASELINES,
    EVIDENCE,
];

impl Store {
    /// Removes what is older than the time, and returns from how many rows. It works in small
    /// transactions and rests as long as it works. Any number of replicas may run it at once.
    pub async fn expire(&self, schedule: &Schedule, before_unix_ms: u64) -> Result<u64> {
        if let Target::Assessments(Expiring::Whole) = schedule.target {
            self.expire_tallies(before_unix_ms).await?;
        }
        let mut total = 0;
        loop {
            let started = Instant::now();
            let rows = self.expire_some(schedule.target, before_unix_ms).await?;
            total += rows;
            if rows < u64::from(ROWS_PER_STEP) {
                return Ok(total);
            }
            tokio::time::sleep(started.elapsed().max(LEAST_PAUSE)).await;
        }
    }

    async fn expire_some(&self, target: Target, before_unix_ms: u64) -> Result<u64> {
        match target {
            Target::Events => self.expire_events(before_unix_ms, ROWS_PER_STEP).await,
            Target::Accounts => self.expire_accounts(before_unix_ms, ROWS_PER_STEP).await,
            Target::Ips => {
                let assessments =
                    self.expire_assessments(Expiring::Ip, before_unix_ms, ROWS_PER_STEP);
                Ok(assessments.await?
                    + self.expire_event_ips(before_unix_ms, ROWS_PER_STEP).await?)
            }
            Target::Alerts => self.expire_alerts(before_unix_ms, ROWS_PER_STEP).await,
            Target::Baselines => self.expire_baselines(before_unix_ms, ROWS_PER_STEP).await,
            Target::Evidence => self.expire_evidence(before_unix_ms, ROWS_PER_STEP).await,
            Target::Assessments(part @ Expiring::Records) => {
                let assessments = self.expire_assessments(part, before_unix_ms, ROWS_PER_STEP);
                Ok(assessments.await?
                    + self
                        .expire_unconfirmed(before_unix_ms, ROWS_PER_STEP)
                        .await?)
            }
            Target::Assessments(part) => {
                (self.expire_assessments(part, before_unix_ms, ROWS_PER_STEP)).await
            }
        }
    }
}
