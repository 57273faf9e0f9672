//! Allow and deny lists. The most specific entry decides, and between equals it is the denial.

mod entries;

use std::collections::{BTreeSet, HashSet};
use std::iter::successors;

use ipnet::IpNet;
use kinesic_detect::Decision;

use crate::Subject;
use crate::scope::Scope;
pub use entries::country;

#[derive(Default)]
pub struct List {
    /// In the one spelling that [`Kind::candidates`] also gives.
    entries: HashSet<(Kind, String)>,
    /// Only these prefix lengths need to be looked up.
    prefixes: BTreeSet<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Accounts,
    Emails,
    Ips,
    Domains,
    Asns,
    Countries,
}

pub fn decide(scopes: &[&Scope], subject: &Subject<'_>) -> Option<(Decision, String)> {
    let denying = (scopes.iter()).map(|scope| (&scope.deny, Decision::Block, "deny"));
    let allowing = (scopes.iter()).map(|scope| (&scope.allow, Decision::Allow, "allow"));
    let lists: Vec<_> = (denying
        .chain(allowing)
        .filter(|(list, ..)| !list.entries.is_empty()))
    .collect();
    if lists.is_empty() {
        return None;
    }
    let prefixes = lists.iter().flat_map(|(list, ..)| &list.prefixes);
    let prefixes: BTreeSet<u8> = prefixes.copied().collect();
    Kind::ALL.into_iter().find_map(|kind| {
        kind.candidates(subject, &prefixes)
            .into_iter()
            .find_map(|candidate| {
                let entry = (kind, candidate);
                let (_, decision, name) = lists.iter().find(|it| it.0.entries.contains(&entry))?;
                Some((*decision, format!("{name}.{}", kind.key())))
            })
    })
}

impl List {
    /// The error completes a sentence that starts with the entry.
    pub fn add(&mut self, kind: Kind, text: &str) -> Result<(), &'static str> {
        let entry = match kind {
            Kind::Ips => return entries::networks(text).map(|it| self.add_networks(&it)),
            Kind::Accounts => text.into(),
            Kind::Emails => entries::email(text)?,
            Kind::Domains => entries::domain(text)?,
            Kind::Asns => entries::asn(text)?.to_string(),
            Kind::Countries => entries::country(text)?.into(),
        };
        self.entries.insert((kind, entry));
        Ok(())
    }

    /// A range counts once for each CIDR block that it takes.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    fn add_networks(&mut self, networks: &[IpNet]) {
        for network in networks {
            self.prefixes.insert(network.prefix_len());
            (self.entries).insert((Kind::Ips, network.trunc().to_string()));
        }
    }
}

impl Kind {
    /// The most specific first.
    pub const ALL: [Self; 6] = [
        Self::Accounts,
        Self::Emails,
        Self::Ips,
        Self::Domains,
        Self::Asns,
        Self::Countries,
    ];

    pub fn key(self) -> &'static str {
        match self {
            Self::Accounts => "accounts",
            Self::Emails => "emails",
            Self::Ips => "ips",
            Self::Domains => "domains",
            Self::Asns => "asns",
            Self::Countries => "countries",
        }
    }

    /// What parts entries that are pasted into one string. Some ids and names hold commas.
    pub fn separators(self) -> &'static [char] {
        match self {
            Self::Accounts => &['\n', '\t'],
            _ => &['\n', '\t', ',', ';'],
        }
    }

    /// Every entry that would cover the subject, the most specific first.
    fn candidates(self, subject: &Subject<'_>, prefixes: &BTreeSet<u8>) -> Vec<String> {
        let (ip, email) = (subject.facts.network.as_ref(), subject.facts.email.as_ref());
        match self {
            Self::Accounts => Vec::from_iter(subject.account.map(String::from)),
            Self::Emails => Vec::from_iter(email.and_then(|it| it.canonical.clone())),
            Self::Ips => (prefixes.iter().rev())
                .filter_map(|prefix| IpNet::new(subject.ip?, *prefix).ok())
                .map(|network| network.trunc().to_string())
                .collect(),
            Self::Domains => successors(email.and_then(|it| it.domain()), |domain| {
                domain.split_once('.').map(|(_, parent)| parent)
            })
            .map(String::from)
            .collect(),
            Self::Asns => Vec::from_iter(ip.and_then(|it| Some(it.asn?.to_string()))),
            Self::Countries => Vec::from_iter(ip.and_then(|it| it.country.clone())),
        }
    }
}
