//! A delivery as a plain-text mail.

use kinesic_store::{Parcel, SentAlert, Site};
use lettre::message::header::{ContentType, HeaderName, HeaderValue};
use lettre::message::{Mailbox, Message};
use lettre::transport::smtp;
use lettre::{AsyncSmtpTransport, AsyncTransport, Tokio1Executor};
use serde_json::Value;

use super::retry::Failure;
use crate::clock;
use crate::settings::MailSettings;

pub struct Mailer {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
}

impl Mailer {
    pub fn new(settings: &MailSettings) -> Result<Self, smtp::Error> {
        let server = AsyncSmtpTransport::<Tokio1Executor>::from_url(settings.server.expose())?;
        Ok(Self {
            transport: server.build(),
            from: settings.from.clone(),
        })
    }

    pub async fn send(&self, to: &str, site: &Site, parcel: &Parcel) -> Result<String, Failure> {
        // Keeps out-of-office replies away.
        let automatic = HeaderName::new_from_ascii_str("Auto-Submitted");
        let id = format!("<{}@{}>", parcel.delivery.id, self.from.email.domain());
        let message = Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, to.parse().map_err(Failure::new)?))
            .subject(subject(site, parcel))
            .message_id(Some(id))
            .raw_header(HeaderValue::new(automatic, "auto-generated".into()))
            .header(ContentType::TEXT_PLAIN)
            .body(text(parcel))
            .map_err(Failure::new)?;
        match self.transport.send(message).await {
            Ok(response) => Ok(format!("SMTP {}", response.code())),
            Err(error) => Err(match error.status() {
                Some(code) => Failure::new(format!("SMTP {code}")),
                None => Failure::new(error),
            }),
        }
    }
}

/// Holds nothing that a visitor or a backend sent.
fn subject(site: &Site, parcel: &Parcel) -> String {
    // A reader would decode `=?…?=`, and show something other than the name.
    let name = site
        .name
        .replace(char::is_control, " ")
        .replace("=?", "= ?");
    let title = parcel.delivery.kind.title();
    match parcel.delivery.alerts {
        ..=1 => format!("[Kinesic] {name}: {title}"),
        count => format!("[Kinesic] {name}: {title} ({count})"),
    }
}

fn text(parcel: &Parcel) -> String {
    let mut paragraphs = Vec::from_iter(parcel.alerts.iter().map(paragraph));
    let unlisted = (parcel.delivery.alerts).saturating_sub(Parcel::MAX_ALERTS);
    if unlisted > 0 {
        paragraphs.push(format!("And {unlisted} more."));
    }
    paragraphs.join("\n\n") + "\n"
}

/// Values are written as JSON, so that none can pass for a line of ours.
fn paragraph(alert: &SentAlert) -> String {
    let summary = alert.data.get("summary").and_then(Value::as_str);
    let mut lines = vec![
        summary.unwrap_or_default().to_owned(),
        format!("  time: {}", clock::rfc3339(alert.time_unix_ms)),
    ];
    let is_empty = |value: &Value| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
    for (name, value) in &alert.data {
        if name != "summary" && !is_empty(value) {
            lines.push(format!("  {name}: {value}"));
        }
    }
    lines.join("\n")
}
