//! The `facts` of a reply.

use std::collections::BTreeMap;

use kinesic_detect::facts::{History, Seen, Tally};
use kinesic_intel::{EmailFacts, IpFacts};
use serde::Serialize;
use utoipa::ToSchema;

use super::{Counted, Signup};

#[derive(Serialize, ToSchema)]
#[schema(as = SignupFacts)]
pub struct Report<'a> {
    /// As from `/v1/lookup`. Null if the field was absent.
    ip: Option<&'a IpFacts>,
    /// As from `/v1/lookup`. Null if the field was absent.
    email: Option<&'a EmailFacts>,
    /// Null for a refused token, or a browser that told too little.
    device: Option<Device<'a>>,
    /// One for each key.
    links: Vec<Link<'a>>,
    /// The accounts of the last `hour`, `day` and `week`, this one included, for each of `site`,
    /// `ip`, `subnet`, `asn`, `device`, `user_agent`, `mailbox` and `email_domain` that is known.
    /// Null for a refused token.
    velocity: Option<BTreeMap<&'static str, Tally>>,
}

#[derive(Serialize, ToSchema)]
struct Device<'a> {
    /// A keyed hash.
    id: &'a str,
    /// Whether only one browser has this id.
    unique: bool,
}

#[derive(Serialize, ToSchema)]
struct Link<'a> {
    /// As sent, in lower case.
    name: &'a str,
    /// A keyed hash of the value.
    hash: String,
    /// The week's count. Null for a refused token.
    accounts: Option<u32>,
}

impl<'a> Report<'a> {
    pub(super) fn new(signup: &'a Signup<'_>, counted: Option<&'a Counted>) -> Self {
        let hasher = signup.state.hasher.of_site(signup.site.id);
        let mut seen = counted.iter().flat_map(|counted| &counted.history.links);
        let links = signup.request.claims.links.iter().map(|link| Link {
            name: &link.name,
            hash: hasher.id(&["link", &link.name, &link.value]),
            accounts: seen.next().map(|(_, seen)| seen.tally.week),
        });
        Self {
            ip: signup.ip.as_ref(),
            email: signup.email.as_ref(),
            device: counted.and_then(device),
            links: links.collect(),
            velocity: counted.map(|counted| velocity(&counted.history)),
        }
    }
}

fn device(counted: &Counted) -> Option<Device<'_>> {
    let device = counted.device.as_ref()?;
    Some(Device {
        id: device.unique.as_ref().or(device.traits.as_ref())?,
        unique: device.unique.is_some(),
    })
}

fn velocity(history: &History) -> BTreeMap<&'static str, Tally> {
    let named: [(_, Option<&Seen>); _] = [
        ("ip", history.ip.as_ref()),
        ("subnet", history.subnet.as_ref()),
        ("asn", history.asn.as_ref()),
        (
            "device",
            history.device.as_ref().or(history.traits.as_ref()),
        ),
        ("user_agent", history.user_agent.as_ref()),
        ("mailbox", history.mailbox.as_ref()),
        ("email_domain", history.domain.as_ref()),
    ];
    (named.into_iter())
        .filter_map(|(name, seen)| Some((name, seen?.tally)))
        .chain([("site", history.site)])
        .collect()
}
