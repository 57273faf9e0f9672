//! What a site and its reviewer do after a verdict.

use kinesic_detect::Decision;
use kinesic_store::{Event, EventBody, Label, Outcome, Review};
use serde::Deserialize;

use super::{Traffic, Visitor};
use crate::accounts;

/// Younger cases are left for the demo's visitor.
const UNTOUCHED_MS: u64 = 20 * 3_600_000;

#[derive(Deserialize)]
pub struct Answered {
    id: String,
    decision: Decision,
}

impl Traffic<'_> {
    pub(super) async fn follow(
        &mut self,
        visitor: &Visitor,
        reply: &Answered,
    ) -> anyhow::Result<()> {
        if visitor.unix_ms + UNTOUCHED_MS < self.now_unix_ms {
            self.label(visitor, reply).await?;
        }
        let is_used = self.dice.chance(if visitor.is_bot() { 0.5 } else { 0.15 });
        if visitor.action == "signup" && reply.decision != Decision::Block && is_used {
            self.use_account(visitor).await?;
        }
        Ok(())
    }

    async fn label(&mut self, visitor: &Visitor, reply: &Answered) -> anyhow::Result<()> {
        let (store, site) = (&self.state.store, self.site.id);
        let time_unix_ms = visitor.unix_ms + (self.dice.scale(5.0, 600.0) * 60_000.0) as u64;
        let label = match (visitor.is_bot(), reply.decision.stops()) {
            (true, _) => Label::Fraud,
            (false, true) => Label::FalsePositive,
            (false, false) => Label::Legitimate,
        };
        if let Some(case) = store.review_case(site, &reply.id).await? {
            let review = Review {
                operator: self.reviewer,
                label,
                note: None,
                account: Some(visitor.account()),
                tags: Vec::new(),
                settings: &accounts::settings(self.state, site),
                time_unix_ms,
            };
            store.decide_case(&case, review).await?;
        } else if self.dice.chance(0.15) {
            let outcome = Outcome {
                step_up: None,
                label: Some(label),
                time_unix_ms,
            };
            store.report_outcome(site, &reply.id, outcome).await?;
        }
        Ok(())
    }

    /// A person looks around. A bot calls one endpoint on a timer.
    async fn use_account(&mut self, visitor: &Visitor) -> anyhow::Result<()> {
        let (store, site, dice) = (&self.state.store, self.site.id, &mut self.dice);
        let (mut events, mut time_unix_ms) = (Vec::new(), visitor.unix_ms);
        for number in 0..if visitor.is_bot() {
            60
        } else {
            3 + dice.below(9)
        } {
            let (gap_ms, endpoint) = match visitor.is_bot() {
                true => (500.0, "/api/prices"),
                false => (
                    dice.scale(2e4, 3e5),
                    dice.pick(["/api/cart", "/api/profile", "/api/search"]),
                ),
            };
            time_unix_ms = self.now_unix_ms.min(time_unix_ms + gap_ms as u64);
            let body = EventBody {
                id: format!("{}-{number}", visitor.number),
                kind: "api_call".into(),
                endpoint: Some(endpoint.into()),
                status: Some(200),
                reading: None,
            };
            events.push(Event {
                account: visitor.account(),
                time_unix_ms,
                ip: Some(visitor.ip()),
                body,
            });
        }
        let settings = accounts::settings(self.state, site);
        let stored = store
            .store_events(site, &events, &settings, time_unix_ms)
            .await?;
        Ok(store
            .update_accounts(site, &stored.accounts, &settings, time_unix_ms)
            .await?)
    }
}
