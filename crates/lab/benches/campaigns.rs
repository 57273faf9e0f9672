//! A campaign look-up in a full memory and in one of ten times the size, and the memory's bytes.
//!
//! The search for near copies of whole visits is timed by the `scoring` benchmark.

#![cfg(test)]

use std::time::{Duration, Instant};

use kinesic_detect::Model;
use kinesic_detect::campaigns::{Arrival, Memory};
use kinesic_detect::copies::VISITS_PER_SITE;
use kinesic_lab::gym::crowd::individual;
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_lab::sites::Site;
use kinesic_wire::Record;
use rayon::prelude::*;

const TARGET: Duration = Duration::from_micros(150);
const TARGET_BYTES: usize = 30_000_000;
/// More than fit, so that the index has been swept as a busy site's is.
const VISITS: usize = 25_000;
const LOOK_UPS: usize = 2_000;

fn main() {
    let model = Model::shipped().unwrap();
    let arrival = |number: usize, records: &[Record]| {
        let mut site = Site {
            visits: number as u64,
            ..Site::default()
        };
        site.arrival(records, None, &model)
    };
    let people = (0..VISITS + LOOK_UPS).into_par_iter();
    let people: Vec<_> = people
        .map(|it| extract(&individual(1, it, 0)).records)
        .collect();
    let arrivals = people.par_iter().enumerate();
    let arrivals: Vec<_> = arrivals
        .filter_map(|(number, it)| arrival(number, it))
        .collect();
    let (earlier, timed) = arrivals.split_at(arrivals.len() - LOOK_UPS);

    let (before, mut full) = (resident_bytes(), Memory::default());
    let tied = earlier
        .iter()
        .filter(|it| full.look_up(it).campaign.is_some())
        .count();
    let bytes = resident_bytes()
        .zip(before)
        .map(|(now, before)| now - before);
    println!("{tied} of {VISITS} generated people were tied to a campaign");
    println!(
        "a full memory takes {bytes:?} bytes, and an empty one {}",
        size_of::<Memory>()
    );

    let (mut tenfold, rng) = (
        Memory::new(10 * VISITS_PER_SITE),
        &mut SeededRng::new(1, "strokes"),
    );
    let older = people
        .iter()
        .take(VISITS)
        .cycle()
        .take(10 * VISITS_PER_SITE - VISITS);
    for (number, records) in (people.len()..).zip(older) {
        arrival(number, &other_strokes(records, rng)).inspect(|it| tenfold.restore_visit(it));
    }
    earlier.iter().for_each(|it| tenfold.restore_visit(it));
    let mut times = [const { Vec::new() }; 2];
    for arrival in timed {
        let arrival = Arrival {
            sample: arrival.sample.clone().without_sketch(),
            ..arrival.clone()
        };
        for (memory, times) in [&mut full, &mut tenfold].into_iter().zip(&mut times) {
            let start = Instant::now();
            std::hint::black_box(memory.look_up(&arrival));
            times.push(start.elapsed());
        }
    }
    let [full, tenfold] = times.map(|mut times| {
        times.sort();
        times[LOOK_UPS / 2]
    });
    println!("a look-up takes {full:.0?} median, and {tenfold:.0?} with ten times the memory");
    assert!(
        full <= TARGET && tenfold <= 2 * full,
        "the target is {TARGET:?}, and twice as much"
    );
    assert!(
        bytes <= Some(TARGET_BYTES),
        "the target is {TARGET_BYTES} bytes"
    );
}

/// The visit's strokes alone, changed beyond recognition. That is quicker than generating more.
fn other_strokes(records: &[Record], rng: &mut SeededRng) -> Vec<Record> {
    let changed = records.iter().filter_map(|record| {
        let Record::Stroke(mut stroke) = record.clone() else {
            return None;
        };
        for step in &mut stroke.path {
            [step.dx, step.dy] =
                [step.dx, step.dy].map(|px| (f64::from(px) * rng.scale(0.5, 2.0)) as i16);
        }
        for byte in stroke.shape.iter_mut().flat_map(|shape| &mut shape.0) {
            *byte = (f64::from(*byte) + rng.normal(12.0)) as u8;
        }
        Some(Record::Stroke(stroke))
    });
    changed.collect()
}

/// `None` except on Linux.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(1024 * line.trim_end_matches("kB").trim().parse::<usize>().ok()?)
}
