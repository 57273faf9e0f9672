//! A stored reply of `POST /v1/assess`, read back.

use std::collections::HashMap;
use std::net::Ipv4Addr;

use kinesic_detect::facts::{History, Seen, Tally, Transaction};
use kinesic_detect::{Decision, Facts, Family, Reason, Verdict};
use kinesic_intel::{EmailFacts, IpFacts};
use kinesic_store::Assessment;
use serde::Deserialize;
use serde_json::Value;

use crate::assess::signup::origin;
use crate::assess::takeover::Takeover;

#[derive(Deserialize)]
pub struct Answer {
    #[serde(flatten)]
    pub verdict: Verdict,
    pub token: Token,
    #[serde(default)]
    pub policy: Applied,
    #[serde(default)]
    pub facts: Known,
    #[serde(default)]
    pub tags: Vec<String>,
    #[serde(default)]
    pub test: bool,
    pub takeover: Option<Takeover>,
    pub transaction: Option<Transaction>,
    shadow: Option<Shadow>,
}

#[derive(Deserialize)]
pub struct Token {
    pub error: Option<String>,
    pub message: Option<String>,
    pub origin: Option<String>,
}

#[derive(Default, Deserialize)]
pub struct Applied {
    pub version: u32,
    pub decided_by: String,
    pub rules: Vec<String>,
}

#[derive(Default, Deserialize)]
pub struct Known {
    pub ip: Option<IpFacts>,
    pub email: Option<EmailFacts>,
    device: Option<Device>,
    pub velocity: Option<HashMap<String, Tally>>,
    #[serde(default)]
    pub links: Vec<Link>,
}

#[derive(Deserialize)]
pub struct Link {
    pub name: String,
    pub accounts: Option<u32>,
}

#[derive(Deserialize)]
struct Device {
    unique: bool,
}

#[derive(Deserialize)]
struct Shadow {
    decision: Decision,
}

impl Answer {
    /// `None` for a reply that this version cannot read.
    pub fn of(assessment: &Assessment) -> Option<Self> {
        let mut reply: Value = serde_json::from_str(&assessment.reply).ok()?;
        // An address expires before its assessment does.
        if let Some(address @ Value::Null) = reply.pointer_mut("/facts/ip/address") {
            *address = Ipv4Addr::UNSPECIFIED.to_string().into();
        }
        serde_json::from_value(reply).ok()
    }

    /// What the policy ruled, before shadow mode or a proof of work softened it.
    pub fn ruled(&self) -> Decision {
        match &self.shadow {
            Some(shadow) => shadow.decision,
            None if self.policy.decided_by == "work" => Decision::Challenge,
            None => self.verdict.decision,
        }
    }

    /// The verdict as it was before takeover counted, and the reasons that takeover added.
    pub fn without_takeover(&self) -> (Verdict, Vec<Reason>) {
        let mut verdict = self.verdict.clone();
        verdict.risk = (self.takeover.as_ref()).map_or(verdict.risk, |it| it.bot_risk);
        let added = (verdict.reasons)
            .extract_if(.., |it| it.family == Family::Takeover)
            .collect();
        (verdict, added)
    }

    /// As far as the reply tells them.
    pub fn facts(&self) -> Facts {
        Facts {
            token_refused: self.token.error.is_some(),
            network: self.facts.ip.as_ref().and_then(origin::network),
            email: self.facts.email.as_ref().map(origin::email),
            history: self.facts.velocity.as_ref().map(|it| self.history(it)),
            transaction: self.transaction.clone(),
            takeover_risk: self.takeover.as_ref().and_then(|it| it.risk),
            ..Facts::default()
        }
    }

    fn history(&self, velocity: &HashMap<String, Tally>) -> History {
        let seen = |name: &str| {
            Some(Seen {
                tally: *velocity.get(name)?,
                others: Vec::new(),
            })
        };
        let is_unique = self.facts.device.as_ref().is_some_and(|it| it.unique);
        History {
            site: velocity.get("site").copied().unwrap_or_default(),
            ip: seen("ip"),
            subnet: seen("subnet"),
            asn: seen("asn"),
            device: seen("device").filter(|_| is_unique),
            user_agent: seen("user_agent"),
            mailbox: seen("mailbox"),
            domain: seen("email_domain"),
            ..History::default()
        }
    }
}
