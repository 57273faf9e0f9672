//! Where a submission comes from, and the detectors' view of that.

use kinesic_address::{EmailFacts, IpFacts, is_public};
use kinesic_detect::facts::{Email, Network};

/// The facts about a request's addresses. Each is `None` if the request had none.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub ip: Option<IpFacts>,
    pub email: Option<EmailFacts>,
}

pub(crate) fn network(ip: &IpFacts) -> Option<Network> {
    is_public(ip.address).then(|| Network {
        country: ip.country.clone(),
        asn: ip.asn,
        hosting: ip.hosting,
        vpn: ip.vpn,
        proxy: ip.proxy,
        tor: ip.tor,
        relay: ip.relay,
        abuse: ip.abuse,
    })
}

pub(crate) fn email(email: &EmailFacts) -> Email {
    Email {
        valid: email.valid,
        canonical: email.canonical.clone(),
        disposable: email.disposable,
        free: email.free,
        relay: email.relay,
        mx: email.mx,
        domain_age_days: email.domain_age_days,
    }
}
