//! Whom a submission resembles: the keys that it is counted under, and the history that they give.

mod identifiers;
mod marks;
mod sighting;

use kinesic_address::{EmailFacts, IpFacts};
use kinesic_detect::facts::{History, Marks, Other, Seen, Tally};
use kinesic_wire::{OpenToken, VisitRecords};

use crate::record::{self, DeviceId};
use crate::request::AssessRequest;
use crate::{AssessmentRecord, Origin, SiteHasher};
use identifiers::{ABUSE_KINDS, Device, Identifiers, Kind, NO_ACTION};
pub use sighting::{Counted, Earlier, Key, Sighting};

/// A submission with a valid token, and the questions to put to the counters about it.
pub struct Submission {
    /// To be counted. The answer has one [`Counted`] for each of its keys.
    pub sighting: Sighting,
    /// The keys whose totals are the abuse history of its address and its mail domain.
    pub abuse_keys: [Key; 2],
    kinds: Vec<Kind>,
    marks: Marks,
    device: Option<DeviceId>,
    as_abuser: Sighting,
}

/// A submission with the counters' answers.
pub struct Counts {
    pub(crate) device: Option<DeviceId>,
    pub(crate) history: History,
    pub(crate) sighting: Sighting,
    pub(crate) as_abuser: Sighting,
}

impl Submission {
    pub fn new(
        request: &AssessRequest,
        origin: &Origin,
        (token, visit): (&OpenToken, &VisitRecords),
        hasher: &SiteHasher,
        now_unix_ms: u64,
    ) -> Self {
        let environment = record::environments(visit).next_back();
        let device = environment.map(|it| Device::of(it, hasher));
        let paid_with = format!("{:?}/{}", token.batch.ticket.visit.0, token.counter);
        let action = request.action.as_deref().unwrap_or(NO_ACTION);
        let identifiers = Identifiers::new(hasher, action, &paid_with, now_unix_ms)
            .with_ip(origin.ip.as_ref())
            .with_email(request.email.as_deref().zip(origin.email.as_ref()))
            .with_account(request.account.as_deref())
            .with_browser(device.as_ref(), environment)
            .with_links(&request.links);
        let marks = marks::of(request, origin, environment);
        Self {
            sighting: identifiers.sighting(marks::pack(marks)),
            abuse_keys: ABUSE_KINDS.map(|kind| identifiers.abuse_key(kind)),
            kinds: identifiers.kinds().collect(),
            marks,
            device: device.and_then(Device::id),
            as_abuser: identifiers.as_abuser(),
        }
    }

    /// For each key, whether signals read its other accounts. Of the most crowded keys they read
    /// only the tallies.
    pub fn described(&self) -> Vec<bool> {
        let is_described = |kind: &Kind| !matches!(kind, Kind::Site | Kind::Asn | Kind::UserAgent);
        self.kinds.iter().map(is_described).collect()
    }

    pub fn with_counts(self, counts: &[Counted], abusers: &[u32]) -> Counts {
        let mut history = History {
            marks: self.marks,
            ..History::default()
        };
        for (kind, counted) in self.kinds.iter().zip(counts) {
            let seen = self.seen(counted);
            match *kind {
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
        if let [ip, domain] = *abusers {
            (history.ip_abusers, history.domain_abusers) = (ip, domain);
        }
        Counts {
            device: self.device,
            history,
            sighting: self.sighting,
            as_abuser: self.as_abuser,
        }
    }

    fn seen(&self, counted: &Counted) -> Seen {
        let [subnet, traits, mailbox] = [Kind::Subnet, Kind::Traits, Kind::Mailbox]
            .map(|wanted| self.kinds.iter().position(|kind| *kind == wanted));
        let other = |earlier: &Earlier| {
            let shares = |place: Option<usize>| place.is_some_and(|place| earlier.shares(place));
            Other {
                marks: marks::unpack(earlier.note),
                same_subnet: shares(subnet),
                same_traits: shares(traits),
                same_mailbox: shares(mailbox),
            }
        };
        let (hour, day, week) = (counted.hour, counted.day, counted.week);
        Seen {
            tally: Tally { hour, day, week },
            others: counted.others.iter().map(other).collect(),
        }
    }
}

/// What adds a stored assessment's visitor to the abuse history of their address and mail domain.
pub(crate) fn as_abuser(
    record: &AssessmentRecord,
    hasher: &SiteHasher,
    now_unix_ms: u64,
) -> Vec<Sighting> {
    // Without a valid token it was never counted, and anyone could have named the address.
    if !record.token.valid {
        return Vec::new();
    }
    let (header, visit) = (&record.header, record.visit().unwrap_or_default());
    let ip = (header.ip.as_deref()).and_then(|text| text.parse().ok().map(IpFacts::unknown));
    let email = header.email.as_deref().map(EmailFacts::offline);
    let browser = record::environments(&visit).next_back();
    let device = browser.map(|it| Device::of(it, hasher));
    // A label that is taken back and given again counts again.
    let report = format!("{}/{now_unix_ms}", header.id);
    let under = |action| {
        Identifiers::new(hasher, action, &report, now_unix_ms)
            .with_ip(ip.as_ref())
            .with_email(header.email.as_deref().zip(email.as_ref()))
            .with_account(header.account.as_deref())
            .with_browser(device.as_ref(), browser)
            .as_abuser()
    };
    // The record does not say whether the request or only the token named its action.
    let named = header.action.as_deref().filter(|it| *it != NO_ACTION);
    named.into_iter().chain([NO_ACTION]).map(under).collect()
}
