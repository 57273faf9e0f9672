//! Every setting, and the values that a scorer runs with.
//!
//! To add one: declare it here, list it in [`ALL`], read it in [`Settings::read`], and give it a
//! row in docs/settings.md.

mod alerts;
mod file;
mod intel;
mod learning;
mod parse;
mod reader;
mod secret;
mod storage;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use ipnet::IpNet;
use kinesic_intel::{DataFolder, Online};
use kinesic_store::{DatabaseUrl, KeySource, RedisUrl, VisitLimits, retention};
use tracing::level_filters::LevelFilter;

pub use alerts::{AlertCommandSettings, AlertSettings, MailSettings};
pub use intel::UpdateSettings;
pub use learning::{ModelSettings, TrainSettings};
pub use reader::{Flags, Reader, Setting};
pub use secret::Secret;
pub use storage::{Database, Lifetime};

const LISTEN: Setting =
    Setting::new("listen", "ADDR", "Address and port to listen on").or("127.0.0.1:8080");
const DATABASE: Setting = Setting::new(
    "database",
    "URL",
    "sqlite://PATH, created if absent, or postgres://…",
)
.or("sqlite://kinesic.db");
const REDIS: Setting = Setting::new(
    "redis",
    "URL",
    "redis://… or rediss://…, which replicas of one database share",
);
const MODEL: Setting = Setting::new(
    "model",
    "FILE",
    "A model to use in place of the built-in one",
);
const TRUSTED_PROXY: Setting = Setting::new(
    "trusted-proxy",
    "CIDR",
    "A proxy or network whose X-Forwarded-For is believed; repeat for more",
)
.list();
const RATE_LIMIT: Setting = Setting::new(
    "rate-limit",
    "N",
    "Page requests a minute from one network; 0 for no limit [default: 30000, none on loopback]",
);
const MAX_VISITS: Setting = Setting::new("max-visits", "N", "Live visits to keep").or("100000");
const MAX_VISIT_MEMORY: Setting =
    Setting::new("max-visit-memory", "MIB", "Memory for all live visits").or("256");
const MAX_COUNTED: Setting = Setting::new(
    "max-counted",
    "N",
    "Submissions that the velocity counters hold",
)
.or("1000000");
const REQUEST_TIMEOUT: Setting = Setting::new(
    "request-timeout",
    "SECONDS",
    "How long a client may take over a request's headers, and then over its body",
)
.or("10");
const TRUST_CLOCK: Setting = Setting::switch(
    "trust-clock",
    "Believe the clock at this start, however far it is from the last scorer's time",
);
const REVIEW_DEADLINE: Setting = Setting::new(
    "review-deadline",
    "HOURS",
    "How long a case may wait before it is overdue",
)
.or("24");
const LOG_LEVEL: Setting =
    Setting::new("log-level", "LEVEL", "off, error, warn, info or debug").or("info");
const METRICS_TOKEN: Setting = Setting::new(
    "metrics-token",
    "TOKEN",
    "A bearer token for /metrics, which is open without one",
);

pub const ALL: &[Setting] = &[
    LISTEN,
    DATABASE,
    storage::KEY_FILE,
    storage::KEY,
    storage::keep(&retention::IPS),
    storage::keep(&retention::RECORDS),
    storage::keep(&retention::ASSESSMENTS),
    storage::keep(&retention::EVENTS),
    storage::keep(&retention::ACCOUNTS),
    storage::keep(&retention::ALERTS),
    storage::keep(&retention::BASELINES),
    storage::keep(&retention::EVIDENCE),
    REDIS,
    MODEL,
    learning::DRIFT_THRESHOLD,
    TRUSTED_PROXY,
    RATE_LIMIT,
    MAX_VISITS,
    MAX_VISIT_MEMORY,
    MAX_COUNTED,
    REQUEST_TIMEOUT,
    TRUST_CLOCK,
    REVIEW_DEADLINE,
    LOG_LEVEL,
    intel::DIR,
    intel::SOURCES,
    intel::MIRROR,
    intel::ONLINE,
    intel::DNS_RESOLVER,
    intel::RDAP_BOOTSTRAP,
    intel::LOOKUP_DEADLINE,
    METRICS_TOKEN,
    alerts::WEBHOOK_ALLOW,
    alerts::WEBHOOK_WINDOW,
    alerts::MAIL_WINDOW,
    alerts::TIMEOUT,
    alerts::SMTP_URL,
    alerts::MAIL_FROM,
];

/// What a command can be configured with.
pub trait Configurable: Sized {
    const SETTINGS: &[Setting];

    /// Reads every setting before it gives up, so that the reader learns of every error.
    fn read(reader: &mut Reader) -> Option<Self>;
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub listen: SocketAddr,
    pub database: DatabaseUrl,
    pub key: KeySource,
    pub lifetimes: Vec<Lifetime>,
    pub redis: Option<RedisUrl>,
    pub model: Option<PathBuf>,
    pub drift_threshold: f64,
    pub trusted_proxies: Vec<IpNet>,
    pub rate_limit: Option<u32>,
    pub visits: VisitLimits,
    pub max_counted: usize,
    pub request_timeout: Duration,
    pub trust_clock: bool,
    pub review_deadline_ms: u64,
    pub log_level: LevelFilter,
    pub intel_dir: DataFolder,
    pub online: Option<Online>,
    pub metrics_token: Option<Secret>,
    pub alerts: AlertSettings,
}

impl Settings {
    pub fn defaults() -> anyhow::Result<Self> {
        Flags::<Self>::default().resolve()
    }
}

impl Configurable for Settings {
    const SETTINGS: &[Setting] = ALL;

    fn read(reader: &mut Reader) -> Option<Self> {
        let listen = reader.one(&LISTEN, parse::socket_address);
        let database = DatabaseUrl::read(reader);
        let key = KeySource::read(reader);
        let lifetimes = storage::lifetimes(reader);
        let redis = reader.one(&REDIS, |url| url.parse().map_err(String::from));
        let model = reader.one(&MODEL, |path| Ok(path.into()));
        let drift_threshold = learning::drift_threshold(reader);
        let trusted_proxies = reader.all(&TRUSTED_PROXY, parse::network);
        let rate_limit = reader.one(&RATE_LIMIT, parse::number(0..=1_000_000_000));
        let count = reader.one(&MAX_VISITS, parse::number(1..=100_000_000));
        let mebibytes = reader.one(&MAX_VISIT_MEMORY, parse::number(1..=1_000_000_usize));
        let max_counted = reader.one(&MAX_COUNTED, parse::number(1..=100_000_000));
        let timeout_s = reader.one(&REQUEST_TIMEOUT, parse::number(1..=3600));
        let trust_clock = reader.one(&TRUST_CLOCK, parse::switch);
        let review_hours = reader.one(&REVIEW_DEADLINE, parse::number(1..=8760_u64));
        let log_level = reader.one(&LOG_LEVEL, parse::log_level);
        let intel_dir = DataFolder::read(reader);
        let online = intel::online(reader);
        let metrics_token = reader.one(&METRICS_TOKEN, parse::token);
        let alerts = AlertSettings::read(reader);
        Some(Self {
            listen: listen?,
            database: database?,
            key: key?,
            lifetimes,
            redis,
            model,
            drift_threshold: drift_threshold?,
            trusted_proxies,
            rate_limit,
            visits: VisitLimits {
                count: count?,
                bytes: mebibytes?.saturating_mul(1 << 20),
            },
            max_counted: max_counted?,
            request_timeout: Duration::from_secs(timeout_s?),
            trust_clock: trust_clock.unwrap_or_default(),
            review_deadline_ms: review_hours? * 3_600_000,
            log_level: log_level?,
            intel_dir: intel_dir?,
            online,
            metrics_token,
            alerts: alerts?,
        })
    }
}

impl Configurable for DatabaseUrl {
    const SETTINGS: &[Setting] = &[DATABASE];

    fn read(reader: &mut Reader) -> Option<Self> {
        reader.one(&DATABASE, |url| url.parse().map_err(String::from))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_setting_with_its_variable_and_default() {
        let manual = include_str!("../../../docs/settings.md");
        for setting in ALL {
            let flag = format!("| `--{}", setting.name);
            let row = manual.lines().find(|line| {
                line.strip_prefix(&flag)
                    .is_some_and(|rest| rest.starts_with([' ', '`']))
            });
            let row = row.unwrap_or_else(|| panic!("no row for --{}", setting.name));
            assert!(row.contains(&setting.variable()), "{row}");
            assert!(setting.default.is_none_or(|default| row.contains(default)));
        }
    }
}
