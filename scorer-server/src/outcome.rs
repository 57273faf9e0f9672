//! What a site reports after an assessment: how its own check ended, or a label.

use kinesic_detect::account::{Settings, Trail};
use kinesic_detect::{Decision, Tiers};
use kinesic_store::{Assessment, Label, Named, Outcome, StepUp};
use kinesic_wire::SiteId;
use serde::Serialize;
use utoipa::ToSchema;

use crate::assess::signup;
use crate::http::Problem;
use crate::http::json::Fields;
use crate::openapi::values;
use crate::replay::Answer;
use crate::state::State;
use crate::{accounts, clock};

/// An outcome as JSON.
#[derive(Serialize, ToSchema)]
#[schema(as = Outcome)]
pub struct Shown {
    /// How your own check ended.
    #[schema(value_type = Option<values::StepUp>)]
    step_up: Option<&'static str>,
    /// What the visitor turned out to be.
    #[schema(value_type = Option<values::Label>)]
    label: Option<&'static str>,
    /// Of the latest report.
    #[schema(format = DateTime)]
    time: String,
}

/// The body of `POST /v1/assessments/{id}/outcome`.
pub fn parse(body: &[u8]) -> Result<Outcome, Problem> {
    let fields = Fields::parse(body)?;
    let outcome = Outcome {
        step_up: one_of(&fields, "step_up")?,
        label: one_of(&fields, "label")?,
        time_unix_ms: clock::now_unix_ms(),
    };
    if outcome.step_up.is_none() && outcome.label.is_none() {
        return Err(Problem::invalid_field("step_up", "or `label` is needed"));
    }
    Ok(outcome)
}

/// What a stored label sets off, whether a backend or a reviewer gave it.
pub async fn follow_label(
    state: &State,
    site: SiteId,
    id: &str,
    label: Option<Label>,
) -> Result<(), Problem> {
    let Some(label) = label else {
        return Ok(());
    };
    let Some(assessment) = state.store.assessment(site, id).await? else {
        return Ok(());
    };
    match label {
        Label::Fraud => signup::report_abuse(state, &assessment).await,
        Label::Legitimate | Label::FalsePositive => clear_visitor(state, &assessment).await,
    }
}

/// What a step-up that was passed does to the account, unless the visitor is labelled `fraud`.
/// `outcome` is as it now stands.
pub async fn follow_step_up(
    state: &State,
    site: SiteId,
    id: &str,
    outcome: Outcome,
) -> Result<(), Problem> {
    if outcome.step_up != Some(StepUp::Passed) || !outcome.confirms() {
        return Ok(());
    }
    let Some(assessment) = state.store.assessment(site, id).await? else {
        return Ok(());
    };
    // A proof of work is answered with `monitor`, and so is never taken for a step-up.
    let was_challenged =
        |it: &Answer| it.token.error.is_none() && it.verdict.decision == Decision::Challenge;
    let Some(answer) = Answer::of(&assessment).filter(was_challenged) else {
        return Ok(());
    };
    let (settings, now) = (accounts::settings(state, site), clock::now_unix_ms());
    let is_clean = !Tiers::default().decision(answer.verdict.risk).stops();
    let pass = |trail: &mut Trail| trail.pass_step_up(is_signup(&assessment, &settings), is_clean);
    Ok((state.store.amend_account(&assessment, &settings, now, pass)).await?)
}

/// Undoes what a wrong verdict or label has left against a person, who would else be stopped again.
async fn clear_visitor(state: &State, assessment: &Assessment) -> Result<(), Problem> {
    let (store, now) = (&state.store, clock::now_unix_ms());
    let settings = accounts::settings(state, assessment.site);
    let had_token = Answer::of(assessment).is_some_and(|it| it.token.error.is_none());
    if had_token && is_signup(assessment, &settings) {
        (store.amend_account(assessment, &settings, now, Trail::excuse_signup)).await?;
    } else {
        // Its action may have been a signup's under an earlier policy.
        store.clear_signup(assessment, &settings, now).await?;
    }
    signup::withdraw_abuse(state, assessment).await
}

fn is_signup(assessment: &Assessment, settings: &Settings) -> bool {
    (assessment.action.as_deref()).is_some_and(|action| settings.is_signup(action))
}

pub fn one_of<T: Named>(fields: &Fields, field: &'static str) -> Result<Option<T>, Problem> {
    let refusal = || {
        let names: Vec<_> = T::ALL.iter().map(|it| it.name()).collect();
        Problem::invalid_field(field, format!("must be one of {}", names.join(", ")))
    };
    let parse = |text: &str| T::named(&text.to_lowercase().replace([' ', '-'], "_"));
    let text = fields.string(field).map_err(|_| refusal())?;
    text.map(|text| parse(text).ok_or_else(refusal)).transpose()
}

impl From<Outcome> for Shown {
    fn from(outcome: Outcome) -> Self {
        Self {
            step_up: outcome.step_up.map(Named::name),
            label: outcome.label.map(Named::name),
            time: clock::rfc3339(outcome.time_unix_ms),
        }
    }
}
