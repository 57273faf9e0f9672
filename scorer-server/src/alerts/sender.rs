//! Makes one attempt at a delivery, by its destination's channel, and records how it ended.

use anyhow::Context;
use kinesic_store::{
    AlertKind, Attempt, Destination, Ending, Parcel, Site, Store, StoreError, Target,
};

use super::guard::Guard;
use super::mail::Mailer;
use super::retry::Failure;
use super::webhook::Webhooks;
use crate::settings::AlertSettings;
use crate::{clock, random};

/// How long a lease outlasts its attempt, for the ending to be stored.
const LEASE_MARGIN_MS: u64 = 5000;

pub struct Sender {
    webhooks: Webhooks,
    mailer: Option<Mailer>,
    settings: AlertSettings,
}

impl Sender {
    pub fn new(settings: &AlertSettings) -> anyhow::Result<Self> {
        let webhooks = Webhooks::new(Guard::new(&settings.allowed_networks));
        let mailer = settings.mail.as_ref().map(Mailer::new).transpose();
        Ok(Self {
            webhooks: webhooks.context("cannot prepare to send webhooks")?,
            mailer: mailer.context("cannot use --smtp-url")?,
            settings: settings.clone(),
        })
    }

    pub(super) fn lease_ms(&self) -> u64 {
        self.settings.timeout.as_secs() * 1000 + LEASE_MARGIN_MS
    }

    /// Goes ahead of all that waits, and is not retried.
    pub async fn test(
        &self,
        store: &Store,
        site: &Site,
        to: &Destination,
    ) -> Result<Attempt, StoreError> {
        let parcel = (store.test_delivery(to, clock::now_unix_ms(), self.lease_ms())).await?;
        self.deliver(store, site, to, &parcel).await
    }

    pub(super) async fn deliver(
        &self,
        store: &Store,
        site: &Site,
        to: &Destination,
        parcel: &Parcel,
    ) -> Result<Attempt, StoreError> {
        let timeout = self.settings.timeout;
        let sent = tokio::time::timeout(timeout, self.send(site, &to.target, parcel)).await;
        let too_slow = |_| Err(Failure::new(format!("no answer in {timeout:?}")));
        let (delivery, now_unix_ms) = (&parcel.delivery, clock::now_unix_ms());
        let attempt = match sent.unwrap_or_else(too_slow) {
            Ok(result) => Attempt {
                time_unix_ms: now_unix_ms,
                ending: Ending::Delivered,
                result,
                pause_until_unix_ms: 0,
            },
            Err(failure) => {
                let attempts = (delivery.kind != AlertKind::Test).then_some(delivery.attempts);
                let [jitter] = random::bytes().unwrap_or_default();
                failure.attempt(attempts, now_unix_ms, jitter)
            }
        };
        store.end_attempt(delivery, &attempt).await?;
        Ok(attempt)
    }

    async fn send(&self, site: &Site, target: &Target, parcel: &Parcel) -> Result<String, Failure> {
        match (target, &self.mailer) {
            (Target::Webhook { url, secret }, _) => {
                self.webhooks.send(url, secret, site, parcel).await
            }
            (Target::Mail { address }, Some(mailer)) => mailer.send(address, site, parcel).await,
            (Target::Mail { .. }, None) => Err(Failure::new(
                "there is no mail server; set --smtp-url and --mail-from",
            )),
        }
    }
}
