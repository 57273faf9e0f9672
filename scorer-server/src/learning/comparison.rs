//! A shadow model beside the model that was in force, on the same visits.

use kinesic_store::{Label, Result, ShadowCount, Store};
use kinesic_wire::SiteId;
use serde::Serialize;

const LATEST: u32 = 50_000;

#[derive(Default, Serialize)]
pub struct Comparison {
    all: Stopped,
    fraud: Stopped,
    /// Labelled legitimate or false positive.
    people: Stopped,
}

#[derive(Default, Serialize)]
struct Stopped {
    visits: u64,
    in_force: u64,
    shadow: u64,
    only_in_force: u64,
    only_shadow: u64,
}

impl Comparison {
    pub const COLUMNS: [&str; 5] = [
        "Visits",
        "In force stops",
        "Shadow stops",
        "Only in force",
        "Only shadow",
    ];

    pub async fn of(store: &Store, site: SiteId, model: &str) -> Result<Self> {
        let mut comparison = Self::default();
        for count in store.shadow_counts(site, model, LATEST).await? {
            comparison.all.add(count);
            match count.label {
                Some(Label::Fraud) => comparison.fraud.add(count),
                Some(Label::Legitimate | Label::FalsePositive) => comparison.people.add(count),
                None => {}
            }
        }
        Ok(comparison)
    }

    /// In the order of [`Self::COLUMNS`].
    pub fn rows(&self) -> [(&'static str, [u64; 5]); 3] {
        let rows = [
            ("All", &self.all),
            ("Labelled fraud", &self.fraud),
            ("Labelled people", &self.people),
        ];
        rows.map(|(name, it)| {
            (
                name,
                [
                    it.visits,
                    it.in_force,
                    it.shadow,
                    it.only_in_force,
                    it.only_shadow,
                ],
            )
        })
    }
}

impl Stopped {
    fn add(&mut self, count: ShadowCount) {
        let (in_force, shadow) = (count.in_force_stops, count.shadow_stops);
        let visits = |counts: bool| if counts { count.visits } else { 0 };
        self.visits += count.visits;
        self.in_force += visits(in_force);
        self.shadow += visits(shadow);
        self.only_in_force += visits(in_force && !shadow);
        self.only_shadow += visits(shadow && !in_force);
    }
}
