//! From all that was gathered for one call to its record, and the effects to commit with it.

mod account;
mod alerts;
pub(crate) mod decide;
mod effects;
mod takeover;
mod work;

use kinesic_detect::account::State;
use kinesic_detect::baseline::{Baseline, Population};
use kinesic_detect::campaigns::{Arrival, LookUp};
use kinesic_detect::{Decision, Facts, Model, judge_with, measure};
use kinesic_policy::Policy;
use kinesic_wire::{OpenToken, SiteId, TicketKeys, VisitRecords};

use crate::record::{AppliedPolicy, Header, LinkCount, RecordedFacts, Shadow};
use crate::request::AssessRequest;
use crate::tab::TabTie;
use crate::token::{self, Refused};
use crate::velocity::Counts;
use crate::{AssessmentRecord, Origin, SiteHasher};
use decide::{Decided, Subject};
pub use effects::{Effects, Score, ShadowScore, SpentProof, Tallied};

/// What stays the same however often one call is judged.
pub struct Context<'a> {
    pub site: SiteId,
    /// A test site's fixed decision.
    pub always: Option<Decision>,
    pub policy: &'a Policy,
    pub policy_version: u32,
    pub model: &'a Model,
    pub shadow_model: Option<&'a Model>,
    pub population: &'a Population,
    pub keys: &'a TicketKeys,
    pub hasher: &'a SiteHasher,
    pub now_unix_ms: u64,
    /// The new assessment's.
    pub id: &'a str,
    /// Random, for the puzzle that a challenge may come with.
    pub puzzle_id: [u8; 16],
}

/// A request, and all that was looked up for it.
pub struct Gathered<'a> {
    pub request: &'a AssessRequest,
    pub origin: Origin,
    pub account_state: Option<State>,
    /// What replicas share could not be reached.
    pub is_isolated: bool,
    pub visit: Result<Visit, Refused>,
}

/// What only a valid token can vouch for.
pub struct Visit {
    pub token: OpenToken,
    pub records: VisitRecords,
    /// The scorer may have lost some of them.
    pub may_be_lost: bool,
    /// What the site's memory of recent visits made of it, and of which arrival.
    pub look_up: LookUp,
    pub arrival: Option<Arrival>,
    pub counts: Counts,
    /// See [`Facts::earlier_tokens_ms`].
    pub earlier_tokens_ms: Vec<u32>,
    /// How many of those were spent on the request's account.
    pub account_tokens: usize,
    /// The account's, if it has one and the policy keeps baselines.
    pub baseline: Option<Baseline>,
    /// The token's proof of work has lifted a challenge before.
    pub proof_is_spent: bool,
    /// Whose tab the token was made in.
    pub tab_tie: Option<TabTie>,
}

impl Visit {
    /// One of which nothing else is known.
    pub fn new(token: OpenToken, records: VisitRecords, counts: Counts) -> Self {
        Self {
            token,
            records,
            may_be_lost: false,
            look_up: LookUp::default(),
            arrival: None,
            counts,
            earlier_tokens_ms: Vec::new(),
            account_tokens: 0,
            baseline: None,
            proof_is_spent: false,
            tab_tie: None,
        }
    }
}

/// One call on its way through the engine.
struct Call<'a> {
    context: &'a Context<'a>,
    request: &'a AssessRequest,
    visit: Option<&'a Visit>,
    facts: Facts,
}

/// The stages are the signals, the baseline, the policy, and then whatever softens its decision.
pub fn assess(context: &Context<'_>, gathered: &Gathered<'_>) -> (AssessmentRecord, Effects) {
    let (visit, nothing) = (gathered.visit.as_ref().ok(), VisitRecords::default());
    let records = visit.map_or(&nothing, |it| &it.records);
    let token = token::report(gathered.visit.as_ref().map(|it| &it.token));
    let header = header(context, gathered.request, token.action.as_ref());
    let recorded = recorded_facts(context, gathered);
    let call = Call::new(context, gathered, &recorded);
    let degraded = call.facts.records_lost || gathered.is_isolated;

    let findings = measure(records, &call.facts, context.model);
    let compared = call.compare(&recorded).filter(|_| !degraded);
    let subject = Subject {
        header: &header,
        records,
        facts: &recorded,
        token_error: token.error.as_deref(),
        takeover: compared.as_ref().and_then(takeover::Compared::finding),
    };
    let decided = subject.decide(context.policy, |tuning| findings.verdict(tuning));

    let mut record = AssessmentRecord {
        behaviour: records.encode(),
        findings: Some(findings),
        takeover: compared.as_ref().map(|it| it.section(&decided)),
        tier_decision: Some(decided.verdict.decision),
        policy_decision: decided.ruling.decision,
        policy: AppliedPolicy {
            version: context.policy_version,
            experiment: decided.selected.variant.map(|(name, _)| name.into()),
            variant: decided.selected.variant.map(|(_, variant)| variant),
            decided_by: decided.ruling.decided_by.clone(),
            rules: decided.ruling.rules.clone(),
        },
        shadow: None,
        work: None,
        verdict: decided.verdict.clone(),
        tags: decided.ruling.tags.clone(),
        test: context.always.is_some(),
        facts: recorded,
        header,
        token,
        degraded,
    };
    let proof = call.give(&decided, &mut record);
    let shadow_score = context.shadow_model.map(|model| ShadowScore {
        model: model.version().into(),
        shadow: Score::of(&judge_with(records, &call.facts, model, &decided.tuning)),
        in_force: decided.bot_score,
    });
    let effects = Effects {
        proof,
        shadow_score,
        baseline: compared.map(|it| it.effect(&decided, &record)),
        ..call.effects(&decided, &record)
    };
    (record, effects)
}

impl<'a> Call<'a> {
    fn new(context: &'a Context<'a>, gathered: &'a Gathered<'a>, recorded: &RecordedFacts) -> Self {
        let (request, visit) = (gathered.request, gathered.visit.as_ref().ok());
        let mut facts = Facts {
            token_refused: visit.is_none(),
            headers: request.headers.clone(),
            ..recorded.for_detectors()
        };
        if let Some(visit) = visit {
            // Only an account in good standing has a routine.
            let is_routine = context.policy.accounts().is_routine(&visit.token.action)
                && gathered.account_state.is_some_and(|it| !it.is_flagged());
            facts.routine_tokens = if is_routine { visit.account_tokens } else { 0 };
            facts.earlier_tokens_ms = visit.earlier_tokens_ms.clone();
            facts.records_lost = visit.may_be_lost && !visit.records.complete;
            facts.near_copies = visit.look_up.near_copies;
            facts.campaign = visit.look_up.campaign;
            facts.history = Some(visit.counts.history.clone());
        }
        Self {
            context,
            request,
            visit,
            facts,
        }
    }

    /// Sets the decision that is given: a test site's, shadow mode's, a proof of work's, or else
    /// the policy's. Returns the proof if it is accepted.
    fn give(&self, decided: &Decided<'_>, record: &mut AssessmentRecord) -> Option<SpentProof> {
        record.verdict.decision = record.policy_decision;
        if let Some(always) = self.context.always {
            (record.policy_decision, record.verdict.risk) = test_ruling(always, record.token.valid);
            record.verdict.decision = record.policy_decision;
            record.policy.decided_by = "test_site".into();
            return None;
        }
        if decided.selected.shadow() {
            record.shadow = Some(Shadow {
                decision: std::mem::replace(&mut record.verdict.decision, decided.floor),
                tags: std::mem::take(&mut record.tags),
            });
            return None;
        }
        // A thief can pay for a proof as easily as the owner.
        if record.policy_decision != Decision::Challenge || decided.takeover_stops() {
            return None;
        }
        let (factor, action) = (decided.selected.proof_of_work()?, &record.header.action);
        let (work, proof) = self.work(action.as_deref()?, factor);
        record.work = Some(work);
        // The proof is a cost, and no sign of a person: the site should still watch.
        if proof.is_some() {
            (record.verdict.decision, record.policy.decided_by) =
                (Decision::Monitor, "work".into());
        }
        proof
    }
}

/// The decision and the risk at a site for a customer's own browser tests, which are bots. A bad
/// token still does not pass, so that a test notices a form that has lost its token.
fn test_ruling(always: Decision, token_is_valid: bool) -> (Decision, u8) {
    match always {
        Decision::Allow | Decision::Monitor if token_is_valid => (Decision::Allow, 0),
        Decision::Block => (Decision::Block, 100),
        _ => (Decision::Challenge, 65),
    }
}

fn header(context: &Context<'_>, request: &AssessRequest, token_action: Option<&String>) -> Header {
    Header {
        site: context.site,
        id: context.id.into(),
        time_unix_ms: context.now_unix_ms,
        action: request.action.as_ref().or(token_action).cloned(),
        ip: request.ip.map(|ip| ip.to_string()),
        email: request.email.clone(),
        account: request.account.clone(),
        model: context.model.version().into(),
    }
}

fn recorded_facts(context: &Context<'_>, gathered: &Gathered<'_>) -> RecordedFacts {
    let (request, visit) = (gathered.request, gathered.visit.as_ref().ok());
    let history = visit.map(|it| &it.counts.history);
    let mut seen = history.into_iter().flat_map(|it| &it.links);
    let links = request.links.iter().map(|link| LinkCount {
        name: link.name.clone(),
        hash: context.hasher.id(&["link", &link.name, &link.value]),
        accounts: seen.next().map(|(_, seen)| seen.tally.week),
    });
    RecordedFacts {
        ip: gathered.origin.ip.clone(),
        email: gathered.origin.email.clone(),
        device: visit.and_then(|it| it.counts.device.clone()),
        links: links.collect(),
        velocity: history.map(Into::into),
        stem: history.and_then(|it| Some(it.stem.as_ref()?.tally)),
        claimed_country: request.country.clone(),
        account_state: gathered.account_state,
        transaction: request.transaction.clone().map(Into::into),
        visit: visit.map(|it| it.token.batch.ticket.visit),
    }
}
