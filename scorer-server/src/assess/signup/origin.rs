//! Hands intel's facts to the detectors, which know nothing of intel.

use kinesic_detect::facts::{Email, Network};
use kinesic_intel::{EmailFacts, IpFacts, is_public};

pub fn network(ip: &IpFacts) -> Option<Network> {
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

pub fn email(email: &EmailFacts) -> Email {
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
