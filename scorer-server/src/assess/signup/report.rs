//! The `facts` of a reply.

use std::collections::BTreeMap;

use kinesic_detect::facts::{History, Seen, Tally};
use kinesic_intel::{EmailFacts, IpFacts};
use serde::Serialize;

use super::{Counted, Signup};

#[derive(Serialize)]
pub struct Report<'a> {
    ip: Option<&'a IpFacts>,
    email: Option<&'a EmailFacts>,
    device: Option<Device<'a>>,
    links: Vec<Link<'a>>,
    velocity: Option<BTreeMap<&'static str, Tally>>,
}

#[derive(Serialize)]
struct Device<'a> {
    id: &'a str,
    unique: bool,
}

#[derive(Serialize)]
struct Link<'a> {
    name: &'a str,
    hash: String,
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
