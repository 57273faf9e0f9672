//! Plays visits one after another at a site, so that each is judged among the others.

use std::collections::HashMap;

use kinesic_detect::Model;
use kinesic_wire::VisitRecords;
use rayon::prelude::*;

use super::{Cohort, Outcome, Section, Tally};
use crate::rng::SeededRng;
use crate::sites::Site;

/// A wave is measured from this visit of its own on, and a reused stroke from this use.
const WAVE_FROM: usize = 50;
const USE_FROM: usize = 5;
const PEOPLE_PER_BOT: usize = 2;
/// A person who comes with no account more often than this is one hand behind many accounts.
const RETURNS: usize = 10;

type Visit = (String, VisitRecords);

/// All the sections that need a site's memory, but for the second uses of whole fills.
pub fn tallies(cohorts: &[Cohort], model: &Model) -> Vec<Tally> {
    let of = |section| cohorts.iter().filter(move |it| it.section == section);
    let people = Vec::from_iter(of(Section::People).chain(of(Section::Lookalikes)));
    let mut tallies: Vec<_> = people.par_iter().map(|it| crowd(it, model)).collect();
    tallies.extend(waves(cohorts, |_| true, model));
    let fills = form_fills(cohorts);
    tallies.extend(of(Section::ReusedStrokes).map(|it| reuses(it, &fills, model)));
    tallies
}

/// A wave of each chosen pairing of published tools, and then the people who came during each.
pub fn waves(cohorts: &[Cohort], is_chosen: impl Fn(&Cohort) -> bool, model: &Model) -> Vec<Tally> {
    let people = form_fills(cohorts);
    let is_tool = |it: &&Cohort| it.section == Section::Tools && !it.name.contains("none");
    let mut tools = Vec::from_iter(cohorts.iter().filter(is_tool).filter(|it| is_chosen(it)));
    tools.retain(|it| it.visits.len().min(people.len() / PEOPLE_PER_BOT) >= WAVE_FROM);
    let (bots, people): (Vec<_>, Vec<_>) =
        tools.par_iter().map(|it| wave(it, &people, model)).unzip();
    bots.into_iter().chain(people).collect()
}

fn form_fills(cohorts: &[Cohort]) -> Vec<&Visit> {
    let fills = cohorts.iter().filter(|it| it.section == Section::FirstUses);
    fills.flat_map(|it| &it.visits).collect()
}

/// Each person returns straight away, again and again, and at first with no account.
fn crowd(cohort: &Cohort, model: &Model) -> Tally {
    let (mut site, mut returns) = (Site::default(), HashMap::<&str, usize>::new());
    let mut outcomes = Vec::new();
    for visit @ (person, _) in &cohort.visits {
        let returns = returns.entry(person).or_default();
        *returns += 1;
        let account = (*returns > RETURNS).then_some(person.as_str());
        outcomes.push(play(&mut site, visit, account, model));
    }
    tally(Section::Crowds, cohort, outcomes)
}

/// Nobody has an account, so every visit is a stranger's.
fn wave(tool: &Cohort, people: &[&Visit], model: &Model) -> (Tally, Tally) {
    let rng = &mut SeededRng::new(0, &tool.name);
    let mut people = people.to_vec();
    people.sort_by_cached_key(|_| rng.below(usize::MAX));
    let (mut site, mut bots, mut others) = (Site::default(), Vec::new(), Vec::new());
    for (bot, people) in tool.visits.iter().zip(people.chunks(PEOPLE_PER_BOT)) {
        others.extend(people.iter().map(|it| play(&mut site, it, None, model)));
        bots.push(play(&mut site, bot, None, model));
    }
    let measured = bots.into_iter().skip(WAVE_FROM - 1).collect();
    (
        tally(Section::Waves, tool, measured),
        tally(Section::PeopleInWaves, tool, others),
    )
}

/// Each stroke has a site of its own, with other people's fills between its uses.
fn reuses(cohort: &Cohort, people: &[&Visit], model: &Model) -> Tally {
    let strokes = Vec::from_iter(cohort.visits.chunk_by(|(a, _), (b, _)| a == b));
    let outcomes = strokes.par_iter().flat_map_iter(|uses| {
        let mut site = Site::default();
        let is_other = |(person, _): &&&Visit| uses.iter().all(|(id, _)| !id.starts_with(person));
        let mut people = people.iter().filter(is_other);
        let outcomes = uses.iter().map(|used| {
            for (_, visit) in people.by_ref().take(PEOPLE_PER_BOT) {
                site.look_up(&visit.records, None, model);
            }
            play(&mut site, used, None, model)
        });
        Vec::from_iter(outcomes).into_iter().skip(USE_FROM - 1)
    });
    tally(Section::ReusedStrokes, cohort, outcomes.collect())
}

fn play(site: &mut Site, (person, visit): &Visit, account: Option<&str>, model: &Model) -> Outcome {
    let facts = site.look_up(&visit.records, account, model).facts();
    Outcome::of(person, visit, &facts, model)
}

fn tally(section: Section, cohort: &Cohort, outcomes: Vec<Outcome>) -> Tally {
    Tally {
        section,
        ..Tally::new(cohort, outcomes)
    }
}
