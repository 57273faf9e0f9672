//! Signup risk beyond behaviour: where a submission comes from, and whom it resembles.

mod abuse;
mod claims;
mod hasher;
mod history;
mod identifiers;
mod marks;
pub mod origin;
mod report;

use kinesic_detect::facts::History;
use kinesic_detect::{Decision, Facts};
use kinesic_intel::{EmailFacts, IpFacts, Location};
use kinesic_store::{Sighting, Site, Spend};
use kinesic_wire::record::Environment;
use kinesic_wire::{OpenToken, Record, VisitRecords};

use super::AssessRequest;
use crate::http::Problem;
use crate::state::State;
pub use abuse::{report_abuse, withdraw_abuse};
pub use claims::Claims;
pub use hasher::Hasher;
use identifiers::{Device, Identifiers, NO_ACTION};
pub use report::Report;

/// What is found out once for a call, however often it is judged.
pub struct Signup<'a> {
    state: &'a State,
    site: &'a Site,
    request: &'a AssessRequest,
    ip: Option<IpFacts>,
    email: Option<EmailFacts>,
    counted: Option<Counted>,
}

/// What only a token can vouch for.
struct Counted {
    device: Option<Device>,
    history: History,
    sighting: Sighting,
    as_abuser: Sighting,
}

impl<'a> Signup<'a> {
    /// Looks the addresses up. Only a token pays for online lookups, and for being counted.
    pub async fn gather(
        state: &'a State,
        site: &'a Site,
        request: &'a AssessRequest,
        token: Option<(&OpenToken, &VisitRecords)>,
        now_unix_ms: u64,
    ) -> Result<Self, Problem> {
        let mut signup = Self {
            state,
            site,
            request,
            ip: request.ip.map(|address| state.intel.ip(address)),
            email: match &request.email {
                Some(text) if token.is_some() => Some(state.intel.email(text).await),
                Some(text) => Some(EmailFacts::offline(text)),
                None => None,
            },
            counted: None,
        };
        if let Some((token, visit)) = token {
            signup.counted = Some(signup.count(token, visit, now_unix_ms).await?);
        }
        Ok(signup)
    }

    pub fn describe(&self, facts: &mut Facts) {
        facts.network = self.ip.as_ref().and_then(origin::network);
        facts.email = self.email.as_ref().map(origin::email);
        facts.headers = self.request.claims.headers.clone();
        facts.claimed_country = self.request.claims.country.clone();
        facts.history = self.counted(facts).map(|it| it.history.clone());
    }

    pub fn location(&self) -> Option<&Location> {
        self.ip.as_ref()?.location.as_ref()
    }

    /// A keyed hash.
    pub fn device_id(&self) -> Option<&str> {
        let device = self.counted.as_ref()?.device.as_ref()?;
        device.unique.as_deref().or(device.traits.as_deref())
    }

    pub fn report(&self, facts: &Facts) -> Report<'_> {
        Report::new(self, self.counted(facts))
    }

    /// Adds a blocked visitor to the site's abuse history, and has what was counted stored along
    /// with the token.
    pub async fn settle(
        &self,
        decision: Decision,
        spend: Option<&mut Spend>,
    ) -> Result<(), Problem> {
        let Some((counted, spend)) = self.counted.as_ref().zip(spend) else {
            return Ok(());
        };
        spend.sightings.push(counted.sighting.clone());
        if decision == Decision::Block && !counted.as_abuser.keys.is_empty() {
            self.state.counters.add(&counted.as_abuser).await?;
            spend.sightings.push(counted.as_abuser.clone());
        }
        Ok(())
    }

    /// A token can turn out to be spent after it was counted.
    fn counted(&self, facts: &Facts) -> Option<&Counted> {
        self.counted.as_ref().filter(|_| !facts.token_refused)
    }

    async fn count(
        &self,
        token: &OpenToken,
        visit: &VisitRecords,
        now_unix_ms: u64,
    ) -> Result<Counted, Problem> {
        let environment = environment(visit);
        let hasher = self.state.hasher.of_site(self.site.id);
        let device = environment.as_ref().map(|it| Device::of(it, &hasher));
        let paid_with = format!("{:?}/{}", token.batch.ticket.visit.0, token.counter);
        let action = self.request.action.as_deref().unwrap_or(NO_ACTION);
        let identifiers = Identifiers::new(hasher, action, &paid_with, now_unix_ms)
            .with_ip(self.ip.as_ref())
            .with_email(self.request.email.as_deref().zip(self.email.as_ref()))
            .with_account(self.request.account.as_deref())
            .with_browser(device.as_ref(), environment.as_ref())
            .with_links(&self.request.claims.links);
        let marks = marks::of(self, environment.as_ref());
        let sighting = identifiers.sighting(marks::pack(marks));
        let history = history::count(&*self.state.counters, &identifiers, &sighting).await?;
        Ok(Counted {
            device,
            history: History { marks, ..history },
            as_abuser: identifiers.as_abuser(),
            sighting,
        })
    }
}

fn environment(visit: &VisitRecords) -> Option<Environment> {
    visit.records.iter().rev().find_map(|record| match record {
        Record::Environment(environment) => Some((**environment).clone()),
        _ => None,
    })
}
