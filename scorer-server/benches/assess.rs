//! `POST /v1/assess` over HTTP, with a resolver that never answers, against the same offline.

#![cfg(test)]

#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../tests/scorer/support/mod.rs"]
mod support;

use std::net::{Ipv4Addr, UdpSocket};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use support::{Page, Server, Site};

const TARGET: Duration = Duration::from_millis(10);
const CALLS: u32 = 2000;

fn main() {
    let resolver = UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = resolver.local_addr().unwrap().to_string();
    let bootstrap = format!("http://{address}/dns.json");
    let flags = [
        "--online",
        "--dns-resolver",
        &address,
        "--rdap-bootstrap",
        &bootstrap,
    ];
    let (_dead_home, dead_site, dead) = support::start(&flags);
    let (_offline_home, offline_site, offline) = support::start(&[]);

    println!("the first time-out took {:.1?}", call(&dead, &dead_site, 0));
    let (with_dead, without) = (1..=CALLS)
        .map(|n| (call(&dead, &dead_site, n), call(&offline, &offline_site, n)))
        .unzip();
    report("offline", without);
    assert!(
        report("dead resolver", with_dead) < TARGET,
        "p95 misses {TARGET:?}"
    );
}

/// A valid token, a new address and a new mail domain.
fn call(server: &Server, site: &Site, n: u32) -> Duration {
    let request = json!({
        "token": Page::open(server, site).token(),
        "ip": Ipv4Addr::from(n.wrapping_mul(2_654_435_761)),
        "email": format!("jo@shop{n}.com"),
        "links": {"payment": n},
    });
    let started = Instant::now();
    let reply = server.assess_with(site, request);
    let elapsed = started.elapsed();
    assert_eq!(reply["token"]["valid"], true);
    assert_eq!(reply["facts"]["email"]["mx"], Value::Null);
    elapsed
}

/// Prints the median and the 95th percentile, and returns the latter.
fn report(what: &str, mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    let [median, p95] = [50, 95].map(|percent| times[times.len() * percent / 100]);
    println!("{what:16} median {median:>8.1?}  p95 {p95:>8.1?}");
    p95
}
