//! What a label or a step-up does to the visitor's account and abuse history.

use kinesic_detect::account::Settings;
use kinesic_detect::{Decision, Tiers};

use super::{Label, Outcome, StepUp};
use crate::account::{self, Amendment};
use crate::velocity::{self, Sighting};
use crate::{AssessmentRecord, SiteHasher};

/// It is committed with the outcome, whether a backend or a reviewer gave that.
#[derive(Debug, Default)]
pub struct FollowUp {
    /// To the account that the assessment names. It is judged after each.
    pub amendments: Vec<Amendment>,
    /// Changes to the abuse history. The counters learn of them after the commit.
    pub sightings: Vec<Sighting>,
}

impl FollowUp {
    /// `report` is what was just reported, and `outcome` is that together with earlier reports.
    pub fn of(
        record: &AssessmentRecord,
        report: Outcome,
        outcome: Outcome,
        settings: &Settings,
        hasher: &SiteHasher,
    ) -> Self {
        let is_signup = account::is_signup(&record.header, settings);
        let mut follow_up = Self::default();
        if let Some(label) = report.label {
            let abuser = velocity::as_abuser(record, hasher, report.time_unix_ms).into_iter();
            if label == Label::Fraud {
                follow_up.sightings.extend(abuser);
            } else {
                // A wrong verdict or label must not get a person stopped again.
                follow_up.sightings.extend(abuser.map(Sighting::withdrawal));
                let unix_ms = record.header.time_unix_ms;
                (follow_up.amendments).push(match record.token.valid && is_signup {
                    true => Amendment::ExcuseSignup,
                    false => Amendment::ClearVisit { unix_ms },
                });
            }
        }
        // A proof of work is answered with `monitor`, and so is never taken for a step-up.
        let was_challenged = record.token.valid && record.verdict.decision == Decision::Challenge;
        if was_challenged && outcome.step_up == Some(StepUp::Passed) && outcome.confirms() {
            let is_clean = !Tiers::default().decision(record.verdict.risk).stops();
            (follow_up.amendments).push(Amendment::PassStepUp {
                is_signup,
                is_clean,
            });
        }
        follow_up
    }
}
