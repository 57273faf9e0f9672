//! A site's policy: a verdict and its facts in, a decision out. Pure: no clock and no I/O.
//!
//! [`Policy::parse`] reads the TOML, [`Policy::select`] picks what applies to one request, and
//! [`Selected::decide`] applies it.

mod decide;
mod experiment;
mod lists;
mod read;
mod rules;
mod scope;
mod suggest;

use std::collections::BTreeMap;
use std::sync::Arc;

use kinesic_detect::{account, baseline};

pub use decide::{Ruling, Selected, Subject};
pub use experiment::{Identity, Variant};
pub use read::{MAX_BYTES, Mistake, decode};
pub use rules::variable_names;

use experiment::Experiment;
use scope::Scope;

/// The default is what a site has until it applies one: the default tiers, and nothing else.
#[derive(Default)]
pub struct Policy {
    main: Arm,
    experiment: Option<Experiment>,
    accounts: Arc<account::Settings>,
    takeover: Option<baseline::Weights>,
    campaigns: Campaigns,
}

/// The `[campaigns]` section.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Campaigns {
    /// Whether the site remembers visits in order to find campaigns among them.
    pub enabled: bool,
    /// Whether it exchanges campaigns with the scorer's other sites that say so.
    pub share: bool,
}

impl Default for Campaigns {
    fn default() -> Self {
        Self {
            enabled: true,
            share: false,
        }
    }
}

/// Settings for all actions, and what single actions change in them.
#[derive(Default)]
struct Arm {
    all: Scope,
    actions: BTreeMap<String, Scope>,
}

impl Policy {
    /// The mistakes are in the order of their lines.
    pub fn parse(text: &str) -> Result<Self, Vec<Mistake>> {
        read::policy(text)
    }

    pub fn select(&self, action: Option<&str>, identity: &Identity<'_>) -> Selected<'_> {
        let variant = (self.experiment.as_ref()).map(|it| (&*it.name, it.variant(identity)));
        let scopes = self.scopes(action, matches!(variant, Some((_, Variant::B))));
        Selected { scopes, variant }
    }

    pub fn accounts(&self) -> &Arc<account::Settings> {
        &self.accounts
    }

    /// `None` unless the site keeps baselines.
    pub fn takeover(&self) -> Option<baseline::Weights> {
        self.takeover
    }

    pub fn campaigns(&self) -> Campaigns {
        self.campaigns
    }

    /// The most specific first.
    fn scopes(&self, action: Option<&str>, in_b: bool) -> Vec<&Scope> {
        let b = self.experiment.as_ref().filter(|_| in_b).map(|it| &it.b);
        let arms = || b.into_iter().chain([&self.main]);
        let of_action = arms().filter_map(|arm| arm.actions.get(action?));
        of_action.chain(arms().map(|arm| &arm.all)).collect()
    }
}
