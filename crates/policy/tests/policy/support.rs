use kinesic_address::EmailFacts;
use kinesic_detect::facts::{Email, Network};
use kinesic_detect::{Decision, Facts, Verdict};
use kinesic_policy::{Identity, Policy, Ruling, Subject};

#[derive(Default)]
pub struct Visitor {
    pub ip: Option<&'static str>,
    pub account: Option<&'static str>,
    pub facts: Facts,
}

pub fn policy(text: &str) -> Policy {
    Policy::parse(&format!("format = 1\n{text}")).unwrap()
}

impl Visitor {
    pub fn at(ip: &'static str) -> Self {
        Self {
            ip: Some(ip),
            ..Self::default()
        }
    }

    pub fn in_network(mut self, country: &str, asn: u32) -> Self {
        self.facts.network = Some(Network {
            country: Some(country.into()),
            asn: Some(asn),
            ..Network::default()
        });
        self
    }

    pub fn with_email(mut self, address: &str) -> Self {
        self.facts.email = Some(Email {
            canonical: EmailFacts::offline(address).canonical,
            ..Email::default()
        });
        self
    }

    /// For a signup of risk 30.
    pub fn under(&self, policy: &Policy) -> Ruling {
        let verdict = Verdict {
            risk: 30,
            decision: Decision::Monitor,
            reasons: vec![kinesic_detect::combine::UNKNOWN.reason(kinesic_detect::Family::Form)],
            families: [(
                kinesic_detect::Family::Form,
                kinesic_detect::FamilyVerdict { evidence: 1.5 },
            )]
            .into(),
        };
        policy
            .select(Some("signup"), &Identity::default())
            .decide(&Subject {
                verdict: &verdict,
                facts: &self.facts,
                action: Some("signup"),
                account: self.account,
                ip: self.ip.map(|ip| ip.parse().unwrap()),
                token_error: None,
            })
    }
}
