//! Who else has submitted this action to this site in the last 7 days.

use crate::stats::ramp;

/// An identifier that the submission lacks is `None`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct History {
    /// Of this submission.
    pub marks: Marks,
    pub site: Tally,
    pub ip: Option<Seen>,
    /// The /24 or /64.
    pub subnet: Option<Seen>,
    pub asn: Option<Seen>,
    /// The first-party id, which only one browser has.
    pub device: Option<Seen>,
    /// Coarse traits, which all owners of one model in one place have.
    pub traits: Option<Seen>,
    pub user_agent: Option<Seen>,
    pub mailbox: Option<Seen>,
    /// The mailbox without its trailing number.
    pub stem: Option<Seen>,
    pub domain: Option<Seen>,
    pub links: Vec<(LinkKind, Seen)>,
    /// Accounts from this address that were blocked or reported.
    pub ip_abusers: u32,
    pub domain_abusers: u32,
}

/// Distinct accounts, this one included, by when each was first seen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Tally {
    pub hour: u32,
    pub day: u32,
    pub week: u32,
}

/// The accounts that share one identifier.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Seen {
    pub tally: Tally,
    /// The latest few, without this one.
    pub others: Vec<Other>,
}

/// Another account, and what else it shares with this one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Other {
    pub marks: Marks,
    pub same_subnet: bool,
    pub same_traits: bool,
    pub same_mailbox: bool,
}

/// What is remembered of a submission beside its identifiers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Marks {
    pub asn: Option<u32>,
    /// The number that ends the mailbox's name.
    pub number: Option<u32>,
    /// The address has a `+tag`.
    pub tagged: bool,
    pub throwaway: bool,
    /// The time zone was of another continent than a home address.
    pub astray: bool,
    /// It had no email and no account, so one person who moves about is counted as several.
    pub anonymous: bool,
}

/// How many honest people may share a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LinkKind {
    /// A household.
    Payment,
    /// A building.
    Address,
    /// Everyone.
    Promo,
}

impl History {
    /// With fewer accounts before today, the site has no usual rates.
    const MIN_BASE: u32 = 50;

    pub fn has_base(&self) -> bool {
        self.site.before_today() >= Self::MIN_BASE
    }

    /// How many of an identifier's accounts in a window are beyond thrice its usual share of the
    /// site's. `least_share` stands in for a share that is small or not yet known.
    pub fn excess(&self, tally: Tally, window: fn(Tally) -> u32, least_share: f32) -> f32 {
        let rest_before = (self.site.before_today()).saturating_sub(tally.before_today());
        let usual = tally.before_today() as f32 / rest_before.max(Self::MIN_BASE) as f32;
        let rest = window(self.site).saturating_sub(window(tally));
        window(tally) as f32 - 3.0 * usual.max(least_share) * rest as f32
    }

    /// Whether most of the site's accounts have this identifier today, and had it before.
    pub fn is_the_norm(&self, tally: Tally) -> bool {
        tally.day > self.site.day / 2 && tally.before_today() > self.site.before_today() / 2
    }

    /// The site's accounts in a mean hour of the six days before today.
    pub fn usual_hour(&self) -> f32 {
        self.site.before_today() as f32 / (6.0 * 24.0)
    }

    /// The strength of the site's rise in the last hour. An ordinary busy hour is several times
    /// the mean.
    pub fn site_surge(&self) -> Option<f32> {
        let rise = self.site.hour as f32 / self.usual_hour().max(5.0);
        self.has_base().then(|| ramp(rise, 8.0, 16.0))
    }

    /// The strength of an identifier's rise in the last hour.
    pub fn surge(&self, seen: &Seen) -> Option<f32> {
        let excess = self.excess(seen.tally, |tally| tally.hour, 0.01);
        self.has_base().then(|| ramp(excess, 6.0, 15.0))
    }
}

impl Tally {
    pub fn before_today(self) -> u32 {
        self.week.saturating_sub(self.day)
    }
}

impl Other {
    /// Whether it shares something that a stranger cannot simply type.
    pub fn is_tied(&self) -> bool {
        self.same_subnet || self.same_traits
    }
}

impl Seen {
    pub fn count(&self, wanted: impl Fn(&Other) -> bool) -> usize {
        self.others.iter().filter(|other| wanted(other)).count()
    }

    /// As [`Seen::count`], but 0 unless they are at least half: in any crowd a few are alike.
    pub fn majority(&self, wanted: impl Fn(&Other) -> bool) -> usize {
        let count = self.count(wanted);
        if 2 * count >= self.others.len() {
            count
        } else {
            0
        }
    }
}
