//! Plays every held-out form fill at one site, then each again in disguise.

use kinesic_detect::copies::{Memory, Sketch};
use kinesic_detect::{Facts, Model};
use kinesic_wire::VisitId;

use super::{Cohort, Outcome, Section, Tally};

/// First uses must come before the copies in `cohorts`.
pub fn tallies<'a>(cohorts: impl Iterator<Item = &'a Cohort>, model: &Model) -> Vec<Tally> {
    let mut memory = Memory::new(usize::MAX);
    let mut visits = 0_u64;
    let mut tallies = Vec::new();
    for cohort in cohorts {
        // Each disguise meets the originals alone, so that it is truly a second use.
        let mut site = memory.clone();
        let outcome = |(person, records): &(String, kinesic_wire::VisitRecords)| {
            visits += 1;
            let [a, b, c, d, e, f, g, h] = visits.to_le_bytes();
            let id = VisitId([a, b, c, d, e, f, g, h, 0, 0, 0, 0]);
            let near_copies =
                Sketch::of(&records.records).map_or(0, |sketch| site.visit(id, sketch));
            Outcome::of(
                person,
                records,
                &Facts {
                    near_copies,
                    ..Facts::default()
                },
                model,
            )
        };
        tallies.push(Tally::new(
            cohort,
            cohort.visits.iter().map(outcome).collect(),
        ));
        if cohort.section == Section::FirstUses {
            memory = site;
        }
    }
    tallies
}
