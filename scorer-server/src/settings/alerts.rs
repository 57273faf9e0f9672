//! How alerts leave the scorer.

use std::time::Duration;

use ipnet::IpNet;
use kinesic_store::Windows;
use lettre::message::Mailbox;
use url::Url;

use super::storage::{KEY, KEY_FILE};
use super::{Configurable, DATABASE, Database, Reader, Secret, Setting, parse};

pub const WEBHOOK_ALLOW: Setting = Setting::new(
    "webhook-allow",
    "CIDR",
    "A private address or network that webhooks may go to; repeat for more",
)
.list();
pub const WEBHOOK_WINDOW: Setting = Setting::new(
    "webhook-window",
    "SECONDS",
    "How long after a webhook its repeats are gathered",
)
.or("10");
pub const MAIL_WINDOW: Setting = Setting::new(
    "mail-window",
    "SECONDS",
    "How long after a mail its repeats are gathered",
)
.or("900");
pub const TIMEOUT: Setting = Setting::new(
    "alert-timeout",
    "SECONDS",
    "How long a receiver or the mail server may take",
)
.or("15");
pub const SMTP_URL: Setting = Setting::new(
    "smtp-url",
    "URL",
    "The mail server: smtps://USER:PASSWORD@HOST, or smtp://HOST:PORT with ?tls=required for STARTTLS",
);
pub const MAIL_FROM: Setting = Setting::new("mail-from", "ADDRESS", "The sender of alert mail");

const DAY_S: u64 = 86_400;

#[derive(Debug, Clone)]
pub struct AlertSettings {
    pub allowed_networks: Vec<IpNet>,
    pub windows: Windows,
    pub timeout: Duration,
    pub mail: Option<MailSettings>,
}

#[derive(Debug, Clone)]
pub struct MailSettings {
    pub server: Secret,
    pub from: Mailbox,
}

impl Configurable for AlertSettings {
    const SETTINGS: &[Setting] = &[
        WEBHOOK_ALLOW,
        WEBHOOK_WINDOW,
        MAIL_WINDOW,
        TIMEOUT,
        SMTP_URL,
        MAIL_FROM,
    ];

    fn read(reader: &mut Reader) -> Option<Self> {
        let allowed_networks = reader.all(&WEBHOOK_ALLOW, parse::network);
        let webhook_window_s = reader.one(&WEBHOOK_WINDOW, parse::number(0..=DAY_S));
        let mail_window_s = reader.one(&MAIL_WINDOW, parse::number(0..=DAY_S));
        let timeout_s = reader.one(&TIMEOUT, parse::number(1..=300));
        let from = reader.one(&MAIL_FROM, mailbox);
        let mail = reader.one(&SMTP_URL, |text| {
            Ok(MailSettings {
                server: server(text)?,
                from: from.clone().ok_or("needs a valid --mail-from as well")?,
            })
        });
        Some(Self {
            allowed_networks,
            windows: Windows {
                webhook_ms: webhook_window_s? * 1000,
                mail_ms: mail_window_s? * 1000,
            },
            timeout: Duration::from_secs(timeout_s?),
            mail,
        })
    }
}

/// What `kinesic alert` runs with.
pub struct AlertCommandSettings {
    pub database: Database,
    pub alerts: AlertSettings,
}

impl Configurable for AlertCommandSettings {
    const SETTINGS: &[Setting] = &[
        DATABASE,
        KEY_FILE,
        KEY,
        WEBHOOK_ALLOW,
        TIMEOUT,
        SMTP_URL,
        MAIL_FROM,
    ];

    fn read(reader: &mut Reader) -> Option<Self> {
        let (database, alerts) = (Database::read(reader), AlertSettings::read(reader));
        Some(Self {
            database: database?,
            alerts: alerts?,
        })
    }
}

/// No error repeats the text, which may hold a password.
fn server(text: &str) -> Result<Secret, String> {
    let url = (Url::parse(text).ok())
        .filter(|url| matches!(url.scheme(), "smtp" | "smtps") && url.has_host())
        .ok_or("is not an address such as smtps://USER:PASSWORD@mail.example.com")?;
    let is_encrypted = url.scheme() == "smtps" || url.query() == Some("tls=required");
    let host = url.host_str().unwrap_or_default();
    let is_local =
        host == "localhost" || kinesic_intel::parse_ip(host).is_ok_and(|it| it.is_loopback());
    if url.password().is_some() && !is_encrypted && !is_local {
        return Err("would send its password in clear; use smtps:// or add ?tls=required".into());
    }
    Ok(text.into())
}

fn mailbox(text: &str) -> Result<Mailbox, String> {
    (text.parse().ok())
        .filter(|_| !text.contains(char::is_control))
        .ok_or_else(|| format!("{text:?} is not a mail address, such as kinesic@example.com"))
}
