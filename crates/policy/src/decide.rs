//! Applies a policy: lists, then rules, then tiers, and last the floor under a bad token.

use std::net::IpAddr;

use kinesic_detect::{Decision, Facts, Tuning, Verdict};

use crate::rules::{self, Rule};
use crate::scope::{self, Scope, setting};
use crate::{Variant, lists};

/// The part of a policy that applies to one action and one visitor.
pub struct Selected<'a> {
    pub(crate) scopes: Vec<&'a Scope>,
    /// The experiment's name, and the visitor's side of it.
    pub variant: Option<(&'a str, Variant)>,
}

/// All that lists and rules can look at.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub verdict: &'a Verdict,
    pub facts: &'a Facts,
    pub action: Option<&'a str>,
    pub account: Option<&'a str>,
    /// Unlike the facts, this may be a private address.
    pub ip: Option<IpAddr>,
    /// The code of what was wrong with the token.
    pub token_error: Option<&'a str>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Ruling {
    pub decision: Decision,
    /// `tiers`, `token`, a list such as `deny.ips`, or `rules.NAME`.
    pub decided_by: String,
    /// The names of all rules that matched.
    pub rules: Vec<String>,
    pub tags: Vec<String>,
}

impl Selected<'_> {
    /// For the verdict that [`Selected::decide`] is given.
    pub fn tuning(&self) -> Tuning {
        let widest_first = self.scopes.iter().rev();
        Tuning {
            tiers: scope::tiers(&self.scopes),
            weights: widest_first.flat_map(|it| it.weights.clone()).collect(),
        }
    }

    pub fn shadow(&self) -> bool {
        setting(&self.scopes, |scope| scope.shadow).unwrap_or(false)
    }

    /// A factor on the proof's usual cost, if a proof of work lifts `challenge`.
    pub fn proof_of_work(&self) -> Option<f32> {
        let cost = setting(&self.scopes, |scope| scope.proof_of_work_cost);
        setting(&self.scopes, |scope| scope.proof_of_work)?.then(|| cost.unwrap_or(1.0))
    }

    /// What is to be done, shadow mode aside.
    pub fn decide(&self, subject: &Subject<'_>) -> Ruling {
        let matched = rules::matching(self.scopes.iter().flat_map(|it| &it.rules), subject);
        let by_rule = |rule: &&Rule| Some((rule.decision?, format!("rules.{}", rule.name)));
        let (decision, decided_by) = lists::decide(&self.scopes, subject)
            .or_else(|| matched.iter().find_map(by_rule))
            .unwrap_or_else(|| (subject.verdict.decision, "tiers".into()));
        let (decision, decided_by) = match subject.floor() {
            floor if decision < floor => (floor, "token".into()),
            _ => (decision, decided_by),
        };
        let mut tags: Vec<_> = matched.iter().filter_map(|it| it.tag.clone()).collect();
        tags.sort();
        tags.dedup();
        Ruling {
            decision,
            decided_by,
            rules: matched.iter().map(|rule| rule.name.clone()).collect(),
            tags,
        }
    }
}

impl Subject<'_> {
    /// The mildest answer that any policy may give, and so the answer of shadow mode.
    pub fn floor(&self) -> Decision {
        match self.token_error {
            Some(_) => Decision::Challenge,
            None => Decision::Allow,
        }
    }
}
