//! Features and scoring for one signup, and the search for its copies in a full memory.

#![cfg(test)]

use std::hint::black_box;
use std::time::{Duration, Instant};

use kinesic_detect::copies::{Memory, Sketch, VISITS_PER_SITE};
use kinesic_detect::{Facts, Model, judge};
use kinesic_lab::gym::Family;
use kinesic_lab::replay::extract;
use kinesic_wire::{VisitId, VisitRecords};

const TARGET: Duration = Duration::from_millis(1);
const SIGNUPS: usize = 1_000;

fn main() {
    let model = Model::shipped().unwrap();
    let mut memory = Memory::new(VISITS_PER_SITE);
    for index in 0..VISITS_PER_SITE {
        let records = extract(&Family::PersonLike.generate(1, index));
        search(&mut memory, index, &records);
    }
    let mut times = [const { Vec::new() }; 4];
    let mut false_copies = 0;
    for index in 0..SIGNUPS {
        let trace = Family::PersonLike.generate(2, index);
        let start = Instant::now();
        let records = extract(&trace);
        let extracted = start.elapsed();
        let near_copies = search(&mut memory, VISITS_PER_SITE + index, &records);
        let searched = start.elapsed();
        black_box(judge(
            &records,
            &Facts {
                near_copies,
                ..Facts::default()
            },
            &model,
        ));
        let judged = start.elapsed();
        for (times, time) in
            times
                .iter_mut()
                .zip([extracted, searched - extracted, judged - searched, judged])
        {
            times.push(time);
        }
        false_copies += near_copies;
    }
    let medians = times.map(|mut times| {
        times.sort();
        times[SIGNUPS / 2]
    });
    for (name, median) in ["features", "search for copies", "signals and models", "all"]
        .iter()
        .zip(medians)
    {
        println!("{name:20} {median:>10.0?} median");
    }
    println!(
        "{false_copies} of {SIGNUPS} new signups were taken for a copy of one of {VISITS_PER_SITE}"
    );
    assert!(medians[3] <= TARGET, "the target is {TARGET:?}");
}

fn search(memory: &mut Memory, index: usize, visit: &VisitRecords) -> u32 {
    let mut id = [0; 12];
    id[..8].copy_from_slice(&(index as u64).to_le_bytes());
    Sketch::of(&visit.records).map_or(0, |sketch| memory.visit(VisitId(id), sketch))
}
