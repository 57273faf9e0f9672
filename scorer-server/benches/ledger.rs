//! With a million assessments: the memory that verification takes, and verdicts during clean-up.

#![cfg(test)]

#[path = "support/fill.rs"]
mod fill;
#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../tests/scorer/support/mod.rs"]
mod support;

use std::process::Stdio;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use fill::Filler;
use support::{Home, Page, Server, Site};

/// The peak for all the assessments, against that for a tenth.
const MEMORY_TARGET: f64 = 1.25;
/// What clean-up may add to the 95th percentile.
const DELAY_TARGET: Duration = Duration::from_millis(25);
const CALLS: usize = 2000;
const DAYS: u64 = 28;

fn main() {
    let (rows, home) = (fill::rows(), Home::new());
    let site = home.add_site("shop");
    let filler = Filler::new(rows, DAYS);
    filler.fill(&home, 0..rows / 10);
    let small_kib = verify(&home);
    let started = Instant::now();
    filler.fill(&home, rows / 10..rows);
    let rate = f64::from(rows - rows / 10) / started.elapsed().as_secs_f64();
    println!("sealed, chained and stored {rate:.0} assessments a second");
    let ratio = f64::from(verify(&home)) / f64::from(small_kib);
    println!("peak memory against a tenth: {ratio:.2}");

    let idle = p95("no clean-up", &home.serve(&[]), &site, |_| true);
    let server = home.serve(&[
        "--keep-assessments",
        "14",
        "--keep-records",
        "7",
        "--keep-ips",
        "1",
    ]);
    let started = Instant::now();
    let is_cleaning = |server: &Server| !server.log().contains("keep-ips");
    let cleaning = p95("during clean-up", &server, &site, is_cleaning);
    while is_cleaning(&server) {
        std::thread::sleep(Duration::from_millis(100));
    }
    println!("clean-up took {:.1?}", started.elapsed());
    verify(&home);

    assert!(ratio <= MEMORY_TARGET, "memory misses {MEMORY_TARGET}");
    assert!(
        cleaning <= idle + DELAY_TARGET,
        "clean-up adds more than {DELAY_TARGET:?}"
    );
}

/// Returns its peak resident memory in KiB, as Linux reports it.
fn verify(home: &Home) -> u32 {
    let started = Instant::now();
    let mut command = home.command(&["audit", "verify", "--json"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut peak_kib = None;
    while child.try_wait().unwrap().is_none() {
        peak_kib = high_water_kib(child.id()).or(peak_kib);
        std::thread::sleep(Duration::from_millis(2));
    }
    let found: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(found["whole"], true, "{found}");
    let (count, peak_kib, took) = (&found["assessments"], peak_kib.unwrap(), started.elapsed());
    println!("verified {count} assessments in {took:.1?}, with a peak of {peak_kib} KiB");
    peak_kib
}

fn high_water_kib(pid: u32) -> Option<u32> {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    rest.split_whitespace().next()?.parse().ok()
}

/// Calls, one after another, while `goes_on` holds.
fn p95(what: &str, server: &Server, site: &Site, goes_on: impl Fn(&Server) -> bool) -> Duration {
    let call = |n| {
        let token = Page::open(server, site).token();
        let request =
            json!({"token": token, "ip": "203.0.113.7", "email": format!("{n}@example.com")});
        let started = Instant::now();
        server.assess_with(site, request);
        started.elapsed()
    };
    let mut times = Vec::from_iter((0..CALLS).take_while(|_| goes_on(server)).map(call));
    assert!(
        times.len() >= 20,
        "clean-up ended too soon to measure; use more rows"
    );
    times.sort_unstable();
    let [median, p95, most] = [50, 95, 100].map(|percent| times[(times.len() - 1) * percent / 100]);
    let calls = times.len();
    println!(
        "{what:16} median {median:>8.1?}  p95 {p95:>8.1?}  most {most:>8.1?}  ({calls} calls)"
    );
    p95
}
