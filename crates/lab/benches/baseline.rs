//! What a baseline costs, in a young account and in an old one.

#![cfg(test)]

use std::hint::black_box;
use std::time::{Duration, Instant};

use kinesic_detect::baseline::{
    Baseline, Context, MAX_BASELINE_BYTES, Observation, Population, VisitOutcome, Weights,
};
use kinesic_lab::gym::Family;
use kinesic_lab::replay::extract;

/// By then the tables are full.
const YOUNG: usize = 200;
const OLD: usize = 20_000;
const MAX_RATIO: f64 = 1.25;
const ROUNDS: usize = 500;

fn main() {
    let population = Population::shipped().unwrap();
    let visits = Vec::from_iter((0..50).map(|nth| extract(&Family::PersonLike.generate(1, nth))));
    let observe = |nth: usize| {
        let context = Context {
            at_unix_ms: Some(nth as u64 * 5_000_000),
            approver: Some(&nth.to_string()),
            ..Context::default()
        };
        Observation::new(&visits[nth % visits.len()].records, &context)
    };
    let stored = [YOUNG, OLD].map(|age| {
        let mut baseline = Baseline::default();
        for nth in 0..age {
            baseline.learn(&observe(nth), VisitOutcome::Confirmed, &population);
        }
        baseline.to_bytes()
    });
    let mut times = [const { Vec::new() }; 2];
    for round in 0..ROUNDS {
        for (bytes, times) in stored.iter().zip(&mut times) {
            let start = Instant::now();
            let (visit, mut baseline) = (observe(round), Baseline::from_bytes(bytes).unwrap());
            black_box(baseline.compare(&visit, &population, &Weights::default()));
            baseline.learn(&visit, VisitOutcome::Confirmed, &population);
            black_box(baseline.to_bytes());
            times.push(start.elapsed());
        }
    }
    let medians: [Duration; 2] = times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2]
    });
    for ((age, bytes), median) in [YOUNG, OLD].iter().zip(&stored).zip(medians) {
        let size = bytes.len();
        println!(
            "after {age:5} visits: {size} bytes, {median:.0?} to read, compare, learn and write"
        );
        assert!(size < MAX_BASELINE_BYTES);
    }
    let ratio = medians[1].div_duration_f64(medians[0]);
    assert!(ratio <= MAX_RATIO, "age made it {ratio:.2} times as slow");
}
