//! The variables that a rule can use. Each is one row here, and one in docs/policy.md.

use std::collections::HashMap;

use cel::Value;
use kinesic_detect::baseline::Comparison;
use kinesic_detect::facts::{Email, History, Network, Seen, Tally, Transaction};
use kinesic_detect::{Decision, combine, dynamics, signals};

use crate::Subject;

pub const DECISIONS: [Decision; 4] = [
    Decision::Allow,
    Decision::Monitor,
    Decision::Challenge,
    Decision::Block,
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Type {
    Bool,
    Int,
    Double,
    Text(Words),
    List(&'static Type),
}

/// The values that a text can have, so that a misspelt one is refused.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Words {
    Any,
    Lowercase,
    Uppercase,
    Countries,
    Decisions,
    ReasonCodes,
    AccountStates,
}

pub const TEXT: Type = Type::Text(Words::Any);
const LOWERCASE: Type = Type::Text(Words::Lowercase);

type Read = fn(&Subject<'_>) -> Option<Value>;

#[rustfmt::skip]
const VARIABLES: &[(&str, Type, Read)] = &[
    ("risk", Type::Int, |it| int(it.verdict.risk)),
    ("decision", Type::Text(Words::Decisions), |it| Some(it.verdict.decision.name().into())),
    ("reasons", Type::List(&Type::Text(Words::ReasonCodes)), reasons),
    ("action", TEXT, |it| Some(it.action?.into())),
    ("account", TEXT, |it| Some(it.account?.into())),
    ("account_state", Type::Text(Words::AccountStates), |it| Some(it.facts.account_state?.name().into())),
    ("token.valid", Type::Bool, |it| Some(it.token_error.is_none().into())),
    ("token.error", LOWERCASE, |it| Some(it.token_error?.into())),
    ("ip.address", LOWERCASE, |it| Some(it.ip?.to_string().into())),
    ("ip.country", Type::Text(Words::Countries), |it| Some(network(it)?.country.as_deref()?.into())),
    ("ip.asn", Type::Int, |it| int(network(it)?.asn?)),
    ("ip.hosting", Type::Bool, |it| Some(network(it)?.hosting?.into())),
    ("ip.vpn", Type::Bool, |it| Some(network(it)?.vpn?.into())),
    ("ip.proxy", Type::Bool, |it| Some(network(it)?.proxy?.into())),
    ("ip.tor", Type::Bool, |it| Some(network(it)?.tor?.into())),
    ("ip.relay", Type::Bool, |it| Some(network(it)?.relay?.into())),
    ("ip.abuse", Type::Bool, |it| Some(network(it)?.abuse?.into())),
    ("email.valid", Type::Bool, |it| Some(email(it)?.valid.into())),
    ("email.canonical", LOWERCASE, |it| Some(email(it)?.canonical.as_deref()?.into())),
    ("email.domain", LOWERCASE, |it| Some(email(it)?.domain()?.into())),
    ("email.disposable", Type::Bool, |it| Some(email(it)?.disposable?.into())),
    ("email.free", Type::Bool, |it| Some(email(it)?.free?.into())),
    ("email.relay", Type::Bool, |it| Some(email(it)?.relay?.into())),
    ("email.mx", Type::Bool, |it| Some(email(it)?.mx?.into())),
    ("email.domain_age_days", Type::Int, |it| int(email(it)?.domain_age_days?)),
    ("country", Type::Text(Words::Countries), |it| Some(it.facts.claimed_country.as_deref()?.into())),
    ("campaign.id", LOWERCASE, |it| Some(it.facts.campaign?.id.to_string().into())),
    ("campaign.size", Type::Int, |it| int(it.facts.campaign?.size)),
    ("takeover.risk", Type::Int, |it| int(it.facts.takeover_risk?)),
    ("transaction.id", TEXT, |it| Some(transaction(it)?.id.as_deref()?.into())),
    ("transaction.value", Type::Double, |it| Some(transaction(it)?.value?.into())),
    ("transaction.currency", Type::Text(Words::Uppercase), |it| Some(transaction(it)?.currency.as_deref()?.into())),
    ("transaction.document_type", TEXT, |it| Some(transaction(it)?.document_type.as_deref()?.into())),
    ("transaction.approver", TEXT, |it| Some(transaction(it)?.approver.as_deref()?.into())),
];

type Source = fn(&History) -> &Option<Seen>;
type Window = fn(Tally) -> u32;

/// Each source with each window is a variable, such as `accounts.ip_hour`.
const SOURCES: [(&str, Source); 7] = [
    ("ip", |it| &it.ip),
    ("subnet", |it| &it.subnet),
    ("asn", |it| &it.asn),
    ("device", |it| &it.device),
    ("mailbox", |it| &it.mailbox),
    ("stem", |it| &it.stem),
    ("domain", |it| &it.domain),
];
const WINDOWS: [(&str, Window); 3] = [
    ("hour", |it| it.hour),
    ("day", |it| it.day),
    ("week", |it| it.week),
];

pub fn variable_names() -> Vec<String> {
    let mut families: Vec<_> = signals::all().map(|signal| signal.family).collect();
    families.sort();
    families.dedup();
    let fixed = VARIABLES.iter().map(|(name, ..)| name.to_string());
    let families = families.iter().map(|it| format!("families.{}", it.name()));
    let counts = counts(None).map(|(name, _)| format!("accounts.{name}"));
    fixed.chain(families).chain(counts).collect()
}

/// `name` is one of [`variable_names`].
pub fn type_of(name: &str) -> Type {
    let variable = VARIABLES.iter().find(|(known, ..)| *known == name);
    match variable {
        Some((_, kind, _)) => *kind,
        None if name.starts_with("families.") => Type::Double,
        None => Type::Int,
    }
}

pub fn reason_codes() -> Vec<&'static str> {
    let causes = dynamics::causes::ALL.iter().map(|(_, cause)| cause.code);
    let signals = signals::all().map(|signal| signal.code);
    signals
        .chain(causes)
        .chain(Comparison::causes().map(|(code, _)| code))
        .chain([combine::UNKNOWN.code])
        .collect()
}

/// The top-level variables. A group such as `ip` is always there, with only its known members.
pub fn values(subject: &Subject<'_>) -> Vec<(&'static str, Value)> {
    let mut values = Vec::new();
    let mut groups: HashMap<&str, HashMap<&str, Value>> = HashMap::new();
    for (name, _, read) in VARIABLES {
        let member = |name| read(subject).map(|value| (name, value));
        match name.split_once('.') {
            Some((group, name)) => groups.entry(group).or_default().extend(member(name)),
            None => values.extend(member(name)),
        }
    }
    let families = subject.verdict.families.iter();
    let evidence = families.map(|(family, it)| (family.name(), it.evidence.into()));
    groups.insert("families", evidence.collect());
    let counts = counts(subject.facts.history.as_ref());
    let known = counts.filter_map(|(name, count)| Some((name, int(count?)?)));
    values.push(("accounts", known.collect::<HashMap<_, _>>().into()));
    values.extend(groups.into_iter().map(|(name, it)| (name, it.into())));
    values
}

fn counts(history: Option<&History>) -> impl Iterator<Item = (String, Option<u32>)> {
    SOURCES.into_iter().flat_map(move |(source, seen)| {
        let tally = history.and_then(|it| seen(it).as_ref()).map(|it| it.tally);
        WINDOWS.map(|(window, count)| (format!("{source}_{window}"), tally.map(count)))
    })
}

fn network<'a>(subject: &Subject<'a>) -> Option<&'a Network> {
    subject.facts.network.as_ref()
}

fn email<'a>(subject: &Subject<'a>) -> Option<&'a Email> {
    subject.facts.email.as_ref()
}

fn transaction<'a>(subject: &Subject<'a>) -> Option<&'a Transaction> {
    subject.facts.transaction.as_ref()
}

fn int(number: impl Into<i64>) -> Option<Value> {
    Some(Value::Int(number.into()))
}

fn reasons(subject: &Subject<'_>) -> Option<Value> {
    let codes = subject.verdict.reasons.iter().map(|it| it.code.as_str());
    Some(codes.collect::<Vec<_>>().into())
}
