//! The memory of the counters, full with a million accounts and then turning over. Linux only.

#![cfg(test)]

use std::hash::{BuildHasher, RandomState};
use std::time::Instant;

use kinesic_store::{Counters, MemoryCounters, Sighting};
use kinesic_wire::SiteId;

const ACCOUNTS: u64 = 1_000_000;
const ROUNDS: u64 = 2;
const STEP: u64 = 250_000;
const TARGET_MB: f64 = 300.0;
/// How many values there are of each key: the site, IP address, subnet, ASN, mailbox, stem, mail
/// domain, traits, user agent and card. `ALL` makes each account's its own.
const VARIETY: [u64; 10] = [
    1, ALL, 400_000, 20_000, ALL, ALL, 50_000, 100_000, 2000, ALL,
];
const ALL: u64 = u64::MAX;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let counters = MemoryCounters::new(ACCOUNTS as usize);
    let (hasher, before_mb) = (RandomState::new(), peak_mb());
    for step in 0..ROUNDS * ACCOUNTS / STEP {
        let started = Instant::now();
        for n in step * STEP..(step + 1) * STEP {
            let counted = counters.add(&sighting(&hasher, n)).await.unwrap();
            assert_eq!(u64::from(counted[0].week), ACCOUNTS.min(n + 1));
        }
        let (each, used_mb) = (started.elapsed() / STEP as u32, peak_mb() - before_mb);
        println!(
            "after {} accounts: peak {used_mb:.0} MB, {each:.1?} an account",
            (step + 1) * STEP
        );
    }
    assert!(
        peak_mb() - before_mb < TARGET_MB,
        "the counters miss {TARGET_MB} MB"
    );
}

fn sighting(hasher: &RandomState, n: u64) -> Sighting {
    let key = |(kind, variety): (usize, u64)| {
        hasher.hash_one((kind, hasher.hash_one((kind, n)) % variety))
    };
    Sighting {
        site: SiteId(1),
        time_unix_ms: n * 200,
        token: hasher.hash_one(("token", n)),
        identities: vec![hasher.hash_one(("email", n))],
        keys: VARIETY.into_iter().enumerate().map(key).collect(),
        note: n,
    }
}

fn peak_mb() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM:"));
    let kib: f64 = line
        .unwrap()
        .split_whitespace()
        .nth(1)
        .unwrap()
        .parse()
        .unwrap();
    kib * 1024.0 / 1e6
}
