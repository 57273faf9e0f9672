//! What is known about an email address.

mod canonical;
mod mailbox;
mod providers;

use serde::{Deserialize, Serialize};

use mailbox::Mailbox;
use providers::{Provider, Providers};

/// When `valid` is false, as it is by default, all else is `None`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct EmailFacts {
    pub valid: bool,
    /// One spelling for all aliases of a mailbox. It is for comparing, not for sending to.
    pub canonical: Option<String>,
    pub disposable: Option<bool>,
    pub free: Option<bool>,
    /// A forwarding service such as Hide My Email. It is never disposable or free.
    pub relay: Option<bool>,
    /// Whether the domain takes mail.
    pub mx: Option<bool>,
    pub domain_age_days: Option<u32>,
}

impl EmailFacts {
    /// The facts that need no request.
    pub fn offline(text: &str) -> Self {
        Mailbox::parse(text)
            .as_ref()
            .map(Self::of)
            .unwrap_or_default()
    }

    /// The address with its dots and tags, but without what only wraps it, such as `<…>`.
    pub fn spelling(text: &str) -> Option<String> {
        Mailbox::parse(text).map(|mailbox| format!("{}@{}", mailbox.local(), mailbox.domain()))
    }

    /// Indexes the built-in lists of providers now, to spare the first visitor the wait.
    pub fn preload() {
        Providers::preload();
    }

    fn of(mailbox: &Mailbox) -> Self {
        let provider = Providers::of(mailbox.domain());
        Self {
            valid: true,
            canonical: Some(canonical::canonical(mailbox)),
            disposable: Some(provider == Some(Provider::Disposable)),
            free: Some(provider == Some(Provider::Free)),
            relay: Some(provider == Some(Provider::Relay)),
            mx: None,
            domain_age_days: None,
        }
    }

    /// The canonical mailbox's domain, in lower-case ASCII.
    pub fn domain(&self) -> Option<&str> {
        Some(self.parts()?.1)
    }

    /// The part of the domain that someone registered, which all of its subdomains share.
    pub fn registrable_domain(&self) -> Option<&str> {
        self.domain()
            .map(|domain| psl::domain_str(domain).unwrap_or(domain))
    }

    /// The canonical mailbox without its trailing number: `jo@example.com` for `jo.7@example.com`
    /// and for itself. A name of digits alone has none, or all users of QQ would share one.
    pub fn stem(&self) -> Option<String> {
        let (local, domain) = self.parts()?;
        let name = match split_number(local) {
            (name, "") => name,
            (name, _) => name.trim_end_matches(['.', '-', '_']),
        };
        (!name.is_empty()).then(|| format!("{name}@{domain}"))
    }

    /// The number that [`EmailFacts::stem`] leaves out.
    pub fn number(&self) -> Option<u64> {
        split_number(self.parts()?.0).1.parse().ok()
    }

    fn parts(&self) -> Option<(&str, &str)> {
        self.canonical.as_deref()?.rsplit_once('@')
    }
}

fn split_number(local: &str) -> (&str, &str) {
    local.split_at(local.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}
