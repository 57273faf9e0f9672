//! Who runs a mail domain, from lists that are built in.

use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Provider {
    Disposable,
    Free,
    Relay,
}

pub struct Providers;

/// Later lists win: the disposable list also names relays and a few ordinary providers.
static BY_DOMAIN: LazyLock<HashMap<&str, Provider>> = LazyLock::new(|| {
    let disposable = mailchecker::blacklist().into_iter();
    (disposable.map(|domain| (domain, Provider::Disposable)))
        .chain(domains(include_str!("free.txt")).map(|domain| (domain, Provider::Free)))
        .chain(domains(include_str!("relays.txt")).map(|domain| (domain, Provider::Relay)))
        .collect()
});

impl Providers {
    pub fn preload() {
        LazyLock::force(&BY_DOMAIN);
    }

    /// Subdomains count, and a relay's hold even where one of them is listed as disposable.
    pub(super) fn of(domain: &str) -> Option<Provider> {
        std::iter::successors(Some(domain), |name| Some(name.split_once('.')?.1))
            .filter_map(|name| BY_DOMAIN.get(name).copied().filter(|_| !is_registry(name)))
            .min_by_key(|&provider| provider != Provider::Relay)
    }
}

/// One bad entry such as `edu.pl` must not condemn every domain under it.
fn is_registry(name: &str) -> bool {
    psl::suffix(name.as_bytes())
        .is_some_and(|suffix| suffix.typ() == Some(psl::Type::Icann) && suffix == name)
}

fn domains(list: &str) -> impl Iterator<Item = &str> {
    list.lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace)
}
