//! The keys that a submission is counted under. The names that go into them are a stored format.

use kinesic_address::{EmailFacts, IpFacts, is_public};
use kinesic_detect::facts::LinkKind;
use kinesic_wire::record::Environment;

use super::{Key, Sighting};
use crate::SiteHasher;
use crate::record::DeviceId;
use crate::request::Link;

/// Where abuse leaves a history.
pub const ABUSE_KINDS: [Kind; 2] = [Kind::Ip, Kind::Domain];

/// Where calls that name no action are counted: the token's action is the visitor's choice.
pub const NO_ACTION: &str = "";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Site,
    Ip,
    Subnet,
    Asn,
    Device,
    Traits,
    UserAgent,
    Mailbox,
    Stem,
    Domain,
    Link(LinkKind),
}

/// Keyed ids of a browser.
pub struct Device {
    /// From the first-party id, where the site turns that on.
    pub unique: Option<String>,
    /// `None` if the browser told too little.
    pub traits: Option<String>,
}

pub struct Identifiers<'a> {
    hasher: &'a SiteHasher,
    action: &'a str,
    time_unix_ms: u64,
    token: Key,
    identities: Vec<Key>,
    keys: Vec<(Kind, Key)>,
}

impl Device {
    pub fn of(environment: &Environment, hasher: &SiteHasher) -> Self {
        let unique = |key: [u8; 12]| hasher.id(&["device", &String::from_utf8_lossy(&key)]);
        Self {
            unique: environment.device_key.map(unique),
            traits: traits(environment).map(|traits| hasher.id(&["traits", &traits])),
        }
    }

    pub fn id(self) -> Option<DeviceId> {
        Some(DeviceId {
            unique: self.unique.is_some(),
            id: self.unique.or(self.traits)?,
        })
    }
}

/// What survives a browser's update, a resized window and a turned phone.
fn traits(environment: &Environment) -> Option<String> {
    let (width, height) = environment.screen?;
    let user_agent = environment.user_agent.as_deref()?;
    let number = |value: Option<u32>| value.map(|value| value.to_string()).unwrap_or_default();
    let parts = [
        user_agent.replace(|c: char| c.is_ascii_digit() || matches!(c, '.' | '_'), ""),
        format!("{}x{}", width.min(height), width.max(height)),
        environment.platform.clone().unwrap_or_default(),
        environment.time_zone.clone().unwrap_or_default(),
        environment.languages.clone().unwrap_or_default(),
        number(environment.pixel_ratio_percent.map(u32::from)),
        number(environment.cores.map(u32::from)),
        number(environment.max_touch_points.map(u32::from)),
        number(environment.probe_hash),
    ];
    Some(parts.join("\n"))
}

impl<'a> Identifiers<'a> {
    pub fn new(hasher: &'a SiteHasher, action: &'a str, token: &str, time_unix_ms: u64) -> Self {
        Self {
            token: hasher.key(&["token", token]),
            keys: vec![(Kind::Site, hasher.key(&[action, "site"]))],
            identities: Vec::new(),
            hasher,
            action,
            time_unix_ms,
        }
    }

    pub fn with_ip(mut self, ip: Option<&IpFacts>) -> Self {
        if let Some(ip) = ip.filter(|ip| is_public(ip.address)) {
            self.push(Kind::Ip, "ip", Some(&ip.address.to_string()));
            self.push(Kind::Subnet, "subnet", Some(&ip.subnet().to_string()));
            self.push(
                Kind::Asn,
                "asn",
                ip.asn.map(|asn| asn.to_string()).as_deref(),
            );
        }
        self
    }

    /// Takes the address as it was sent, and its facts.
    pub fn with_email(mut self, email: Option<(&str, &EmailFacts)>) -> Self {
        if let Some((text, facts)) = email {
            let spelling = EmailFacts::spelling(text).unwrap_or_else(|| text.to_lowercase());
            self.identities.push(self.key("spelling", &spelling));
            self.push(Kind::Mailbox, "mailbox", facts.canonical.as_deref());
            self.push(Kind::Stem, "stem", facts.stem().as_deref());
            self.push(Kind::Domain, "domain", facts.registrable_domain());
        }
        self
    }

    pub fn with_account(mut self, account: Option<&str>) -> Self {
        (self.identities).extend(account.map(|account| self.key("account", account)));
        self
    }

    pub fn with_browser(mut self, device: Option<&Device>, page: Option<&Environment>) -> Self {
        if let Some((device, page)) = device.zip(page) {
            self.push(Kind::Device, "device", device.unique.as_deref());
            self.push(Kind::Traits, "traits", device.traits.as_deref());
            self.push(Kind::UserAgent, "user agent", page.user_agent.as_deref());
        }
        self
    }

    pub fn with_links(mut self, links: &[Link]) -> Self {
        for link in links {
            let name = format!("link {}", link.name);
            self.push(Kind::Link(link.kind()), &name, Some(&link.value));
        }
        self
    }

    /// In the order of [`Sighting::keys`].
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.keys.iter().map(|(kind, _)| *kind)
    }

    pub fn sighting(&self, note: u64) -> Sighting {
        Sighting {
            site: self.hasher.site,
            time_unix_ms: self.time_unix_ms,
            token: self.token,
            identities: self.identities(),
            keys: self.keys.iter().map(|(_, key)| *key).collect(),
            note,
        }
    }

    /// The same account, under the keys of the site's abuse history.
    pub fn as_abuser(&self) -> Sighting {
        let abuse_of = |key| self.abuse_of(key);
        Sighting {
            token: self.abuse_of(self.token),
            identities: self.identities().into_iter().map(abuse_of).collect(),
            keys: ABUSE_KINDS
                .iter()
                .filter_map(|kind| self.find(*kind))
                .map(abuse_of)
                .collect(),
            ..self.sighting(0)
        }
    }

    /// A missing identifier gets a key under which nothing is ever counted.
    pub fn abuse_key(&self, kind: Kind) -> Key {
        self.abuse_of(self.find(kind).unwrap_or_default())
    }

    /// With no account and no email, a return cannot be told from a new account. Then whatever
    /// has the same card, browser or place is taken for one person.
    fn identities(&self) -> Vec<Key> {
        if !self.identities.is_empty() {
            return self.identities.clone();
        }
        let is_personal = |kind: &Kind| {
            matches!(
                kind,
                Kind::Device | Kind::Link(LinkKind::Payment | LinkKind::Address)
            )
        };
        let personal = self.keys.iter().filter(|(kind, _)| is_personal(kind));
        let place = [Kind::Ip, Kind::Traits].map(|kind| self.find(kind).unwrap_or_default());
        (personal.map(|(_, key)| *key).chain([place[0] ^ place[1]]))
            .map(|key| self.key("anonymous", &key.to_string()))
            .collect()
    }

    fn find(&self, wanted: Kind) -> Option<Key> {
        Some(self.keys.iter().find(|(kind, _)| *kind == wanted)?.1)
    }

    fn push(&mut self, kind: Kind, name: &str, value: Option<&str>) {
        self.keys
            .extend(value.map(|value| (kind, self.key(name, value))));
    }

    fn key(&self, name: &str, value: &str) -> Key {
        self.hasher.key(&[self.action, name, value])
    }

    fn abuse_of(&self, key: Key) -> Key {
        self.key("abuse", &key.to_string())
    }
}
