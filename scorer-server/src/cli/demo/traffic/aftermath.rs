//! What a site and its reviewer do after a verdict.

use kinesic_detect::Decision;
use kinesic_engine::AssessmentRecord;
use kinesic_store::{Event, EventBody, Label, Outcome};

use super::{Traffic, Visitor};
use crate::outcomes::ReviewerDecision;

/// Younger cases are left for the demo's visitor.
const UNTOUCHED_MS: u64 = 20 * 3_600_000;

impl Traffic<'_> {
    pub(super) async fn follow(
        &mut self,
        visitor: &Visitor,
        record: &AssessmentRecord,
    ) -> anyhow::Result<()> {
        if visitor.unix_ms + UNTOUCHED_MS < self.now_unix_ms {
            self.label(visitor, record).await?;
        }
        let is_used = self.rng.chance(if visitor.is_bot() { 0.5 } else { 0.15 });
        if visitor.action == "signup" && record.verdict.decision != Decision::Block && is_used {
            self.use_account(visitor).await?;
        }
        Ok(())
    }

    async fn label(&mut self, visitor: &Visitor, record: &AssessmentRecord) -> anyhow::Result<()> {
        let (store, site) = (&self.assessor.store, self.site.id);
        let time_unix_ms = visitor.unix_ms + (self.rng.scale(5.0, 600.0) * 60_000.0) as u64;
        let approves = !visitor.is_bot();
        if let Some(case) = store.review_case(site, &record.header.id).await? {
            let decision = ReviewerDecision {
                operator: self.reviewer,
                approves,
                note: None,
                time_unix_ms,
            };
            self.outcomes.decide(&case, Some(record), decision).await?;
        } else if self.rng.chance(0.15) {
            let label = Label::of_review(approves, record.verdict.decision.stops());
            (self
                .outcomes
                .report(record, Outcome::labelled(label, time_unix_ms)))
            .await?;
        }
        Ok(())
    }

    /// A person looks around. A bot calls one endpoint on a timer.
    async fn use_account(&mut self, visitor: &Visitor) -> anyhow::Result<()> {
        let (store, site, rng) = (&self.assessor.store, self.site.id, &mut self.rng);
        let (mut events, mut time_unix_ms) = (Vec::new(), visitor.unix_ms);
        for number in 0..if visitor.is_bot() {
            60
        } else {
            3 + rng.below(9)
        } {
            let (gap_ms, endpoint) = match visitor.is_bot() {
                true => (500.0, "/api/prices"),
                false => (
                    rng.scale(2e4, 3e5),
                    rng.pick(["/api/cart", "/api/profile", "/api/search"]),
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
        let settings = self.assessor.policies.accounts(site);
        let stored = store
            .store_events(site, &events, &settings, time_unix_ms)
            .await?;
        Ok(store
            .update_accounts(site, &stored.accounts, &settings, time_unix_ms)
            .await?)
    }
}
