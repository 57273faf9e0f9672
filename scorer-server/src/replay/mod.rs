//! Tries a policy on stored assessments: what would it have decided?
//!
//! Shadow mode and proofs of work are left out on both sides: it compares what is to be done.

mod answer;
mod weights;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use actix_web::web::Data;
use kinesic_detect::{Decision, Model};
use kinesic_policy::{Identity, Policy, Subject};
use kinesic_store::{Assessment, Label};
use kinesic_wire::{Record, SiteId, VisitRecords};

use crate::http::Problem;
use crate::policies;
use crate::state::State;
pub use answer::Answer;

const WEEK_MS: u64 = 7 * 86_400_000;
const MAX_REPLAYED: usize = 2000;

#[derive(Default)]
pub struct Trial {
    pub replayed: usize,
    /// The week had more assessments than were replayed.
    pub is_sample: bool,
    /// How many were stopped at the time.
    pub stopped: usize,
    /// How many had their risk estimated anew, because the weights differ.
    pub reweighed: usize,
    /// Oldest first.
    pub changes: Vec<Change>,
}

pub struct Change {
    pub id: String,
    pub time_unix_ms: u64,
    pub action: Option<String>,
    pub risk: u8,
    pub was: Decision,
    pub would_be: Decision,
    pub decided_by: String,
    /// By its label, if it has one.
    pub is_fraud: Option<bool>,
}

pub async fn last_week(
    state: &Data<State>,
    site: SiteId,
    draft: Policy,
    now_unix_ms: u64,
) -> Result<Trial, Problem> {
    let since_unix_ms = now_unix_ms.saturating_sub(WEEK_MS);
    let (ids, is_sample) = state
        .store
        .sample_assessments(site, since_unix_ms, MAX_REPLAYED)
        .await?;
    let (mut assessments, mut earlier) = (Vec::new(), HashMap::new());
    for id in ids {
        let stored = state.store.assessment(site, &id).await?;
        let Some((answer, assessment)) = stored.and_then(|it| Some((Answer::of(&it)?, it))) else {
            continue;
        };
        if let Entry::Vacant(place) = earlier.entry(answer.policy.version) {
            place.insert(policies::text(&state.store, site, answer.policy.version).await?);
        }
        assessments.push((assessment, answer));
    }
    let model = state.models.of(site).in_force;
    let trial = tokio::task::spawn_blocking(move || replay(assessments, &earlier, &draft, &model));
    let mut trial = trial.await.map_err(Problem::internal)?;
    for change in &mut trial.changes {
        let outcome = state.store.outcome(site, &change.id).await?;
        change.is_fraud = outcome.and_then(|it| it.label).map(|it| it == Label::Fraud);
    }
    Ok(Trial { is_sample, ..trial })
}

/// Whether a policy's text names a variable that no assessment keeps.
pub fn needs_unstored_facts(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '.' && c != '_');
    words.any(|word| {
        matches!(word, "country" | "account_state") || word.starts_with("accounts.stem_")
    })
}

fn replay(
    assessments: Vec<(Assessment, Answer)>,
    earlier: &HashMap<u32, Option<String>>,
    draft: &Policy,
    model: &Model,
) -> Trial {
    let mut trial = Trial::default();
    // One earlier policy at a time, since each may be large.
    for group in assessments.chunk_by(|(_, a), (_, b)| a.policy.version == b.policy.version) {
        let text = group
            .first()
            .and_then(|(_, it)| earlier.get(&it.policy.version)?.as_ref());
        let then = text
            .and_then(|text| Policy::parse(text).ok())
            .unwrap_or_default();
        for (assessment, answer) in group {
            trial.add(assessment, answer, [&then, draft], model);
        }
    }
    trial
}

impl Trial {
    fn add(
        &mut self,
        assessment: &Assessment,
        answer: &Answer,
        policies: [&Policy; 2],
        model: &Model,
    ) {
        let records = VisitRecords::decode(&assessment.records).unwrap_or_default();
        let (mut facts, action) = (answer.facts(), assessment.action.as_deref());
        facts.takeover_risk = policies[1].takeover().and(facts.takeover_risk);
        let identity = Identity {
            account: assessment.account.as_deref(),
            email: facts.email.as_ref().and_then(|it| it.canonical.as_deref()),
            device: records.records.iter().find_map(device_key),
            ip: assessment.ip.as_deref(),
            // The visit's own id is not kept, but any random text splits in the same shares.
            visit: Some(assessment.id.as_bytes()),
        };
        let [then, draft] = policies.map(|policy| policy.select(action, &identity));
        let (old, new) = (then.tuning(), draft.tuning());
        let (mut verdict, takeover_reasons) = answer.without_takeover();
        if old.weights != new.weights {
            verdict = weights::reweigh(&verdict, &records, &facts, model, [&old, &new]);
            self.reweighed += 1;
        }
        verdict.decision = new.tiers.decision(verdict.risk);
        if let Some(risk) = facts.takeover_risk {
            verdict.add_takeover(risk, takeover_reasons, new.tiers);
        }
        let ruling = draft.decide(&Subject {
            verdict: &verdict,
            facts: &facts,
            action,
            account: identity.account,
            ip: identity.ip.and_then(|ip| ip.parse().ok()),
            token_error: answer.token.error.as_deref(),
        });
        let was = answer.ruled();
        self.replayed += 1;
        self.stopped += usize::from(was.stops());
        // A test site's answer is the same under every policy.
        if ruling.decision != was && !answer.test {
            self.changes.push(Change {
                id: assessment.id.clone(),
                time_unix_ms: assessment.time_unix_ms,
                action: assessment.action.clone(),
                risk: verdict.risk,
                was,
                would_be: ruling.decision,
                decided_by: ruling.decided_by,
                is_fraud: None,
            });
        }
    }
}

impl Change {
    pub fn stops(&self) -> bool {
        self.would_be.stops() && !self.was.stops()
    }

    pub fn frees(&self) -> bool {
        self.was.stops() && !self.would_be.stops()
    }
}

fn device_key(record: &Record) -> Option<&str> {
    match record {
        Record::Environment(page) => str::from_utf8(page.device_key.as_ref()?).ok(),
        _ => None,
    }
}
