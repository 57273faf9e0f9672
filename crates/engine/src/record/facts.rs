//! The facts that a record keeps. The policy is applied to these and to no others, so a trial
//! reads exactly what the assessment did.

use kinesic_address::{EmailFacts, IpFacts};
use kinesic_detect::Facts;
use kinesic_detect::account::State;
use kinesic_detect::facts::{History, Seen, Tally, Transaction};
use kinesic_wire::VisitId;
use serde::{Deserialize, Serialize};

use super::AssessmentRecord;
use crate::origin;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RecordedFacts {
    /// Its `address` is not stored: the header has it.
    #[serde(with = "without_address")]
    pub ip: Option<IpFacts>,
    pub email: Option<EmailFacts>,
    pub device: Option<DeviceId>,
    pub links: Vec<LinkCount>,
    pub velocity: Option<Velocity>,
    /// The accounts whose mailboxes differ from this one only in a number.
    pub(crate) stem: Option<Tally>,
    pub(crate) claimed_country: Option<String>,
    /// Before this assessment.
    pub(crate) account_state: Option<State>,
    pub transaction: Option<Transaction>,
    /// Picks the side of an A/B test when nothing else tells visitors apart.
    pub(crate) visit: Option<VisitId>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = Device))]
pub struct DeviceId {
    /// A keyed hash.
    pub id: String,
    /// Whether only one browser has this id.
    pub unique: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = Link))]
pub struct LinkCount {
    /// As sent, in lower case.
    pub name: String,
    /// A keyed hash of the value.
    pub hash: String,
    /// The week's count. Null for a refused token.
    pub accounts: Option<u32>,
}

/// The accounts that share each of the submission's identifiers.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Velocity {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub asn: Option<Tally>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub device: Option<Tally>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub email_domain: Option<Tally>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ip: Option<Tally>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mailbox: Option<Tally>,
    pub site: Tally,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subnet: Option<Tally>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub user_agent: Option<Tally>,
}

impl AssessmentRecord {
    /// In the detectors' terms. The headers and the other accounts themselves are not kept.
    pub fn detector_facts(&self) -> Facts {
        Facts {
            token_refused: self.token.error.is_some(),
            takeover_risk: self.takeover.as_ref().and_then(|it| it.risk),
            ..self.facts.for_detectors()
        }
    }
}

impl RecordedFacts {
    pub(crate) fn for_detectors(&self) -> Facts {
        Facts {
            network: self.ip.as_ref().and_then(origin::network),
            email: self.email.as_ref().map(origin::email),
            claimed_country: self.claimed_country.clone(),
            history: self.velocity.as_ref().map(|it| self.history(it)),
            account_state: self.account_state,
            transaction: self.transaction.clone(),
            ..Facts::default()
        }
    }

    fn history(&self, velocity: &Velocity) -> History {
        let seen = |tally: Option<Tally>| {
            let others = Vec::new();
            tally.map(|tally| Seen { tally, others })
        };
        let is_unique = self.device.as_ref().is_some_and(|it| it.unique);
        History {
            site: velocity.site,
            ip: seen(velocity.ip),
            subnet: seen(velocity.subnet),
            asn: seen(velocity.asn),
            device: seen(velocity.device).filter(|_| is_unique),
            user_agent: seen(velocity.user_agent),
            mailbox: seen(velocity.mailbox),
            stem: seen(self.stem),
            domain: seen(velocity.email_domain),
            ..History::default()
        }
    }
}

impl From<&History> for Velocity {
    fn from(history: &History) -> Self {
        let tally = |seen: &Option<Seen>| seen.as_ref().map(|it| it.tally);
        Self {
            asn: tally(&history.asn),
            device: tally(&history.device).or(tally(&history.traits)),
            email_domain: tally(&history.domain),
            ip: tally(&history.ip),
            mailbox: tally(&history.mailbox),
            site: history.site,
            subnet: tally(&history.subnet),
            user_agent: tally(&history.user_agent),
        }
    }
}

mod without_address {
    use std::net::Ipv4Addr;

    use kinesic_address::IpFacts;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};
    use serde_json::{Map, Value};

    pub fn serialize<S: Serializer>(ip: &Option<IpFacts>, to: S) -> Result<S::Ok, S::Error> {
        let address = Ipv4Addr::UNSPECIFIED.into();
        (ip.clone().map(|ip| IpFacts { address, ..ip })).serialize(to)
    }

    /// An earlier release's reply has the address, or null once it has expired.
    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<IpFacts>, D::Error> {
        let read = |mut members: Map<String, Value>| {
            members.insert("address".into(), Ipv4Addr::UNSPECIFIED.to_string().into());
            serde_json::from_value(members.into()).map_err(D::Error::custom)
        };
        Option::deserialize(from)?.map(read).transpose()
    }
}
