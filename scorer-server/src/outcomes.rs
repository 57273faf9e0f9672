//! Commits what is learned after an assessment: a site's report, or a reviewer's decision.

use std::sync::Arc;

use kinesic_engine::outcome::{Label, Outcome};
use kinesic_engine::review::{OperatorId, Review, ReviewCase};
use kinesic_engine::{AssessmentRecord, Hasher};
use kinesic_store::{Counters, Labelling, Result, Store};

use crate::policies::Policies;

pub struct Outcomes {
    pub store: Arc<Store>,
    pub policies: Policies,
    pub hasher: Hasher,
    pub counters: Arc<dyn Counters>,
}

/// What a reviewer makes of a case.
pub struct ReviewerDecision<'a> {
    pub operator: OperatorId,
    pub approves: bool,
    pub note: Option<&'a str>,
    pub time_unix_ms: u64,
}

impl Outcomes {
    /// Returns the outcome as it now stands, or `None` if the assessment has gone.
    pub async fn report(
        &self,
        record: &AssessmentRecord,
        report: Outcome,
    ) -> Result<Option<Outcome>> {
        let site = record.header.site;
        let labelling = Labelling {
            record,
            settings: &self.policies.accounts(site),
            hasher: &self.hasher.of_site(site),
        };
        let Some(reported) = self.store.report(labelling, report).await? else {
            return Ok(None);
        };
        self.counters.learn(&reported.sightings).await;
        Ok(Some(reported.outcome))
    }

    /// `record` is the case's assessment, unless it is an account's own. False if another decision,
    /// or an appeal, came first.
    pub async fn decide(
        &self,
        case: &ReviewCase,
        record: Option<&AssessmentRecord>,
        decision: ReviewerDecision<'_>,
    ) -> Result<bool> {
        let (settings, hasher) = (
            &self.policies.accounts(case.site),
            &self.hasher.of_site(case.site),
        );
        let was_stopped = record.is_some_and(|it| it.verdict.decision.stops());
        let review = Review {
            operator: decision.operator,
            label: Label::of_review(decision.approves, was_stopped),
            note: decision.note,
            account: record.and_then(|it| it.header.account.clone()),
            tags: record.map(|it| it.tags.clone()).unwrap_or_default(),
            settings,
            time_unix_ms: decision.time_unix_ms,
        };
        let labelling = record.map(|record| Labelling {
            record,
            settings,
            hasher,
        });
        let Some(sightings) = self.store.resolve_case(case, review, labelling).await? else {
            return Ok(false);
        };
        self.counters.learn(&sightings).await;
        Ok(true)
    }
}
