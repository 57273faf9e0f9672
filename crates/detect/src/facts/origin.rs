//! Where a submission comes from. `None` is unknown, and never evidence.

/// A public address. Loopback and private ones name no visitor, and have no facts.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Network {
    /// ISO 3166-1 alpha-2, in capitals.
    pub country: Option<String>,
    pub asn: Option<u32>,
    pub hosting: Option<bool>,
    pub vpn: Option<bool>,
    pub proxy: Option<bool>,
    pub tor: Option<bool>,
    pub relay: Option<bool>,
    pub abuse: Option<bool>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Email {
    pub valid: bool,
    /// One spelling for all aliases of the mailbox.
    pub canonical: Option<String>,
    pub disposable: Option<bool>,
    pub free: Option<bool>,
    pub relay: Option<bool>,
    pub mx: Option<bool>,
    pub domain_age_days: Option<u32>,
}

/// What matters of the request that the visitor sent to the site.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Headers {
    pub user_agent: Option<String>,
    pub has_accept: bool,
    pub has_accept_language: bool,
    /// Whether the backend seems to have passed every header, not a chosen few.
    pub complete: bool,
}

impl Network {
    /// Whether the address is known to be shared by people who are somewhere else.
    pub fn is_anonymiser(&self) -> bool {
        [self.vpn, self.tor, self.relay].contains(&Some(true))
    }

    /// A rented server. Anonymisers run on those too, but are a different thing.
    pub fn is_server(&self) -> Option<bool> {
        Some(self.hosting? && !self.is_anonymiser())
    }

    /// The country, unless the address is known not to be where the visitor is.
    pub fn home_country(&self) -> Option<&str> {
        let elsewhere = self.is_anonymiser() || [self.hosting, self.proxy].contains(&Some(true));
        self.country.as_deref().filter(|_| !elsewhere)
    }
}

impl Email {
    const NEW_DOMAIN_DAYS: u32 = 30;

    pub fn domain(&self) -> Option<&str> {
        Some(self.canonical.as_deref()?.rsplit_once('@')?.1)
    }

    /// Whether strangers share the domain, so that it says nothing of any of them.
    pub fn is_public_provider(&self) -> bool {
        [self.free, self.relay].contains(&Some(true))
    }

    pub fn has_new_domain(&self) -> Option<bool> {
        Some(self.domain_age_days? < Self::NEW_DOMAIN_DAYS)
    }

    pub fn is_throwaway(&self) -> bool {
        [self.disposable, self.has_new_domain()].contains(&Some(true))
    }
}
