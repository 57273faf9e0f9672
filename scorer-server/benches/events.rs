//! `POST /v1/events` over HTTP on SQLite, and what an account's age costs an assessment.
//! `KINESIC_BENCH_BATCHES` makes a shorter run.

#![cfg(test)]

#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../tests/scorer/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use jiff::Timestamp;
use serde_json::json;

use support::{Page, Server, Site};

const TARGET_PER_SECOND: f64 = 10_000.0;
const MAX_AGE_RATIO: f64 = 1.25;
const BATCH: u64 = 1000;
const SENDERS: u64 = 2;

fn main() {
    let batches = std::env::var("KINESIC_BENCH_BATCHES").map_or(300, |it| it.parse().unwrap());
    let (_home, site, server) = support::start(&[]);
    // With 2,000, each sender has its own accounts, and no batch is judged along with another.
    let rates = [1, 100, 1000, 2000].map(|accounts| {
        let rate = ingest(&server, &site, accounts, batches);
        println!("{accounts:4} accounts: {rate:6.0} events a second");
        rate
    });
    let (young, old): (Vec<_>, Vec<_>) = (0..batches)
        .map(|_| {
            ["1000-0", "1-0"]
                .map(|id| assess(&server, &site, id))
                .into()
        })
        .unzip();
    let [young, old] = [young, old].map(|mut times: Vec<Duration>| {
        times.sort_unstable();
        times[times.len() / 2]
    });
    let ratio = old.div_duration_f64(young);
    println!(
        "assess, median: {young:.1?} after {batches} events, {old:.1?} after {}; ratio {ratio:.2}",
        batches * BATCH
    );
    assert!(
        rates.iter().all(|rate| *rate >= TARGET_PER_SECOND),
        "misses {TARGET_PER_SECOND} events a second"
    );
    assert!(ratio <= MAX_AGE_RATIO, "an old account costs more");
}

/// A reply comes when the events are durable and their accounts are judged.
fn ingest(server: &Server, site: &Site, accounts: u64, batches: u64) -> f64 {
    let shares = Vec::from_iter((0..SENDERS).map(|sender| {
        let numbers = (sender..batches).step_by(SENDERS as usize);
        Vec::from_iter(numbers.map(|number| batch(accounts, number)))
    }));
    let headers = [("authorization", &*site.bearer())];
    let started = Instant::now();
    support::at_once(&shares, |bodies| {
        for body in bodies {
            let receipt = server.send("POST", "/v1/events", &headers, body.as_bytes());
            assert_eq!(receipt.ok()["accepted"], BATCH);
        }
    });
    let elapsed = started.elapsed();
    let account = server.send("GET", &format!("/v1/accounts/{accounts}-0"), &headers, b"");
    assert_eq!(account.ok()["events"], (batches * BATCH).div_ceil(accounts));
    (batches * BATCH) as f64 / elapsed.as_secs_f64()
}

/// The accounts stay new, which is when judging costs most.
fn batch(accounts: u64, number: u64) -> String {
    let event = |n: u64| {
        let noise = n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let unix_ms = 1_700_000_000_000 + 1000 * (n / accounts) + noise % 5000;
        json!({
            "id": format!("{accounts}-{noise:08x}-{n}"),
            "account": format!("{accounts}-{}", n % accounts),
            "type": if noise.is_multiple_of(7) { "page_view" } else { "api_call" },
            "time": Timestamp::from_millisecond(unix_ms as i64).unwrap().to_string(),
            "endpoint": format!("/v1/thing{}", noise % 11),
            "status": if noise.is_multiple_of(23) { 404 } else { 200 },
            "ip": format!("203.0.113.{}", n % 250),
        })
    };
    let events = Vec::from_iter((number * BATCH..(number + 1) * BATCH).map(event));
    json!({ "events": events }).to_string()
}

fn assess(server: &Server, site: &Site, account: &str) -> Duration {
    let request = json!({ "token": Page::open(server, site).token(), "account": account });
    let started = Instant::now();
    assert_eq!(server.assess_with(site, request)["token"]["valid"], true);
    started.elapsed()
}
