//! The alerts that are stored with a verdict.

use kinesic_detect::{Decision, Family};

use super::{Call, Decided};
use crate::AssessmentRecord;
use crate::alert::{Alert, AlertCause};

impl Call<'_> {
    pub(super) fn alerts(&self, decided: &Decided<'_>, record: &AssessmentRecord) -> Vec<Alert> {
        let takeover = decided.takeover_stops().then(|| takeover(record));
        let causes = [high_risk(record), self.surge(), takeover.flatten()];
        let alerts = causes.into_iter().flatten().map(|cause| Alert {
            site: record.header.site,
            time_unix_ms: record.header.time_unix_ms,
            cause,
        });
        alerts.collect()
    }

    /// Read from the counts, so a policy that mutes the signal does not mute the alert.
    fn surge(&self) -> Option<AlertCause> {
        let history = self.facts.history.as_ref()?;
        (history.site_surge()? > 0.0).then(|| AlertCause::SignupSurge {
            action: self.request.action.clone(),
            last_hour: history.site.hour,
            usual_hour: (f64::from(history.usual_hour()) * 10.0).round() / 10.0,
        })
    }
}

fn high_risk(record: &AssessmentRecord) -> Option<AlertCause> {
    let (header, verdict) = (&record.header, &record.verdict);
    let cause = AlertCause::HighRisk {
        assessment: header.id.clone(),
        action: header.action.clone(),
        account: header.account.clone(),
        risk: verdict.risk,
        decision: verdict.decision,
        reasons: verdict.reasons.iter().map(|it| it.code.clone()).collect(),
        tags: record.tags.clone(),
        rules: record.policy.rules.clone(),
        token_error: record.token.error.clone(),
        shadow: record.shadow.clone(),
    };
    (cause.level() > Decision::Allow).then_some(cause)
}

fn takeover(record: &AssessmentRecord) -> Option<AlertCause> {
    let reasons = (record.verdict.reasons.iter()).filter(|it| it.family == Family::Takeover);
    let tags = record.shadow.as_ref().map_or(&record.tags, |it| &it.tags);
    Some(AlertCause::Takeover {
        account: record.header.account.clone()?,
        assessment: Some(record.header.id.clone()),
        takeover: (record.takeover.as_ref()?.risk).map(|risk| f64::from(risk) / 100.0),
        reasons: reasons.map(|it| it.code.clone()).collect(),
        tags: tags.clone(),
    })
}
