//! The alerts that are stored with a verdict.

use kinesic_detect::{Decision, Facts};
use kinesic_store::{Alert, AlertCause, Shadowed};

use super::Case;
use super::decide::Decided;
use super::token::TokenReport;

impl Case<'_> {
    pub(super) fn alerts(
        &self,
        decided: &Decided,
        facts: &Facts,
        token: &TokenReport,
    ) -> Vec<Alert> {
        let causes = [
            self.high_risk(decided, token),
            self.surge(facts),
            self.takeover_alert(decided),
        ];
        let alerts = causes.into_iter().flatten().map(|cause| Alert {
            site: self.site.id,
            time_unix_ms: self.now_unix_ms,
            cause,
        });
        alerts.collect()
    }

    /// Counts a verdict that has been stored.
    pub(super) fn count(&self, decided: &Decided, token: &TokenReport) {
        let (state, given) = (self.state, decided.verdict.decision);
        (state.metrics).assessed(self.site, given, token.error.map(|error| error.code()));
        let judged = (decided.shadow.as_ref()).map_or(given, |shadow| shadow.decision);
        (state.block_rates).count(self.site.id, judged == Decision::Block);
    }

    fn high_risk(&self, decided: &Decided, token: &TokenReport) -> Option<AlertCause> {
        let verdict = &decided.verdict;
        if verdict.decision == Decision::Allow
            && decided.tags.is_empty()
            && decided.shadow.is_none()
        {
            return None;
        }
        let cause = AlertCause::HighRisk {
            assessment: self.id.clone(),
            action: self.request.action.clone().or_else(|| token.action.clone()),
            account: self.request.account.clone(),
            risk: verdict.risk,
            decision: verdict.decision,
            reasons: verdict.reasons.iter().map(|it| it.code.clone()).collect(),
            tags: decided.tags.clone(),
            rules: decided.policy.rules.clone(),
            token_error: token.error.map(|error| error.code().into()),
            shadow: decided.shadow.as_ref().map(|shadow| Shadowed {
                decision: shadow.decision,
                tags: shadow.tags.clone(),
            }),
        };
        (cause.level() > Decision::Allow).then_some(cause)
    }

    /// Read from the counts, so a policy that mutes the signal does not mute the alert.
    fn surge(&self, facts: &Facts) -> Option<AlertCause> {
        let history = facts.history.as_ref()?;
        (history.site_surge()? > 0.0).then(|| AlertCause::SignupSurge {
            action: self.request.action.clone(),
            last_hour: history.site.hour,
            usual_hour: (f64::from(history.usual_hour()) * 10.0).round() / 10.0,
        })
    }
}
