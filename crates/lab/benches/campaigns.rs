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
use kinesic_lab::sites::Site;
use rayon::prelude::*;

const TARGET: Duration = Duration::from_micros(150);
const TARGET_BYTES: usize = 30_000_000;
const LOOK_UPS: usize = 2_000;

fn main() {
    let model = Model::shipped().unwrap();
    let visits = 10 * VISITS_PER_SITE + LOOK_UPS;
    let arrival = |index: usize| {
        let mut site = Site::default();
        site.visits = index as u64;
        site.arrival(&extract(&individual(1, index, 0)).records, None, &model)
    };
    let arrivals: Vec<Arrival> = (0..visits).into_par_iter().filter_map(arrival).collect();
    let (earlier, timed) = arrivals.split_at(arrivals.len() - LOOK_UPS);

    // Twice round, so that the index has been swept as a busy site's is.
    let (before, mut full) = (resident_bytes(), Memory::default());
    let found = earlier[..2 * VISITS_PER_SITE]
        .iter()
        .map(|it| full.look_up(it));
    let tied = found.filter(|it| it.campaign.is_some()).count();
    let bytes = resident_bytes()
        .zip(before)
        .map(|(now, before)| now - before);
    println!(
        "{tied} of {} generated people were tied to a campaign",
        2 * VISITS_PER_SITE
    );
    println!(
        "a full memory takes {bytes:?} bytes, and an empty one {}",
        size_of::<Memory>()
    );

    let mut tenfold = Memory::new(10 * VISITS_PER_SITE);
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

/// `None` except on Linux.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(1024 * line.trim_end_matches("kB").trim().parse::<usize>().ok()?)
}
