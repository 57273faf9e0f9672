//! Turns the counters' answer into the history that the detectors read.

use kinesic_detect::facts::{History, Other, Seen, Tally};
use kinesic_store::{Counted, Counters, Earlier, Result, Sighting};

use super::identifiers::{BLAMED, Identifiers, Kind};
use super::marks;

pub async fn count(
    counters: &dyn Counters,
    identifiers: &Identifiers<'_>,
    sighting: &Sighting,
) -> Result<History> {
    let mut history = History::default();
    // These keys are the most crowded, and signals read only their tallies.
    let is_described = |kind| !matches!(kind, Kind::Site | Kind::Asn | Kind::UserAgent);
    let described: Vec<bool> = identifiers.kinds().map(is_described).collect();
    let counts = counters.add_describing(sighting, &described).await?;
    for (kind, counted) in identifiers.kinds().zip(counts) {
        let seen = seen(identifiers, &counted);
        match kind {
            Kind::Site => history.site = seen.tally,
            Kind::Ip => history.ip = Some(seen),
            Kind::Subnet => history.subnet = Some(seen),
            Kind::Asn => history.asn = Some(seen),
            Kind::Device => history.device = Some(seen),
            Kind::Traits => history.traits = Some(seen),
            Kind::UserAgent => history.user_agent = Some(seen),
            Kind::Mailbox => history.mailbox = Some(seen),
            Kind::Stem => history.stem = Some(seen),
            Kind::Domain => history.domain = Some(seen),
            Kind::Link(kind) => history.links.push((kind, seen)),
        }
    }
    let keys = BLAMED.map(|kind| identifiers.abuse_key(kind));
    if let [ip, domain] = *(counters.totals(sighting.site, &keys, sighting.time_unix_ms)).await? {
        (history.ip_abusers, history.domain_abusers) = (ip, domain);
    }
    Ok(history)
}

fn seen(identifiers: &Identifiers<'_>, counted: &Counted) -> Seen {
    let [subnet, traits, mailbox] = [Kind::Subnet, Kind::Traits, Kind::Mailbox]
        .map(|wanted| identifiers.kinds().position(|kind| kind == wanted));
    let other = |earlier: &Earlier| {
        let shares = |place: Option<usize>| place.is_some_and(|place| earlier.shares(place));
        Other {
            marks: marks::unpack(earlier.note),
            same_subnet: shares(subnet),
            same_traits: shares(traits),
            same_mailbox: shares(mailbox),
        }
    };
    let Counted {
        hour, day, week, ..
    } = *counted;
    Seen {
        tally: Tally { hour, day, week },
        others: counted.others.iter().map(other).collect(),
    }
}
