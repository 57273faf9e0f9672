//! Each script shows one pattern, and is otherwise as ordinary as it can be.

use std::collections::BTreeSet;

use kinesic_detect::account::{RateLimit, Reading, Standing, signals};

use crate::life::{Life, SEEDS, Story};

const SCRIPTS: &[(&str, &str, Story)] = &[
    ("api_instant_use", "a call seconds after signup", |life| {
        life.event("signup").wait(0.2, 10.0).develop(99);
    }),
    ("api_clockwork", "fixed intervals", |life| {
        let period = 10_f64.powf(life.between(-0.7, 3.3));
        let jitter = life.between(0.0, 0.08) * period;
        life.settle_in();
        for _ in 0..100 {
            life.try_any().wait(period - jitter, period + jitter);
        }
    }),
    ("api_rate_limit_riding", "going on through 429s", |life| {
        let refused = life.between(0.25, 0.6);
        life.settle_in();
        for _ in 0..100 {
            let status = if life.chance(refused) { 429 } else { 200 };
            life.call_any(status).wait(0.3, 1.5);
        }
    }),
    (
        "api_rate_limit_riding",
        "a full burst each minute",
        |life| {
            let (limit, start) = (life.count(5, 20), life.settle_in().unix_ms);
            for minute in 0..20 {
                life.unix_ms = start + minute * 60_000;
                for _ in 0..limit {
                    life.try_any().wait(0.05, 0.4);
                }
            }
        },
    ),
    (
        "api_rate_limit_riding",
        "just under a stated limit",
        |life| {
            let (calls, seconds) = (60, 60);
            life.settings.rate_limit = Some(RateLimit { calls, seconds });
            life.settle_in();
            for _ in 0..100 {
                life.try_any().wait(0.7, 1.4);
            }
        },
    ),
    ("api_quota_stop", "exactly the stated quota", |life| {
        let quota = life.count(20, 90);
        life.settings.free_quota = Some(quota as u32);
        life.settle_in();
        for _ in 0..quota {
            life.call_any(200).wait_about(20.0);
        }
    }),
    ("api_repeated_error", "one error again and again", |life| {
        let status = [400, 401, 403, 404][life.count(0, 3)];
        life.settle_in();
        for _ in 0..100 {
            life.call_any(status).wait_about(200.0);
        }
    }),
    ("api_one_endpoint", "one endpoint, with no rest", |life| {
        life.settle_in();
        for n in 0..100 {
            let status = if life.chance(0.1) { 404 } else { 200 };
            life.call(&format!("/users/{n}"), status).wait(0.0, 20.0);
        }
    }),
    ("api_no_errors", "never an error, with no rest", |life| {
        life.settle_in();
        for _ in 0..100 {
            life.call_any(200).wait(2.0, 10.0);
        }
    }),
    ("api_no_rests", "one endpoint at random times", |life| {
        life.settle_in();
        for _ in 0..100 {
            life.call("/generate", 200).wait_about(5.0);
        }
    }),
    (
        "navigation_rapid",
        "most pages left in under 500 ms",
        |life| {
            let hasty = life.between(0.7, 1.0);
            life.settle_in();
            for _ in 0..100 {
                match life.open_any(None).chance(hasty) {
                    true => life.wait(0.05, 0.45),
                    false => life.wait(1.0, 8.0),
                };
            }
        },
    ),
    ("navigation_no_scroll", "no long page scrolled", |life| {
        browse(life, |life| Reading {
            depth_percent: Some(life.count(0, 4) as u8),
            ..shown(life)
        });
    }),
    ("navigation_uniform_scroll", "equal scroll steps", |life| {
        browse(life, |life| Reading {
            scroll_steps: life.count(6, 20) as u16,
            step_spread: life.count(0, 2) as u8,
            ..shown(life)
        });
    }),
    ("navigation_hidden", "pages hidden and unread", |life| {
        browse(life, |life| Reading {
            visible_ms: life.count(0, 1000) as u32,
            hidden_ms: life.count(5000, 20_000) as u32,
            ..shown(life)
        });
    }),
    ("navigation_beeline", "straight to a key", |life| {
        life.event("signup")
            .wait(0.5, 3.0)
            .open("/account/api-keys");
        life.wait(0.2, 3.0).event("key_created");
    }),
    ("navigation_beeline", "checkout and nothing else", |life| {
        life.event("signup");
        for _ in 0..30 {
            life.wait(2.0, 40.0).open("/checkout");
        }
    }),
];

fn shown(life: &mut Life) -> Reading {
    Reading {
        visible_ms: life.count(2000, 12_000) as u32,
        depth_percent: Some(80),
        ..Reading::default()
    }
}

fn browse(life: &mut Life, read: fn(&mut Life) -> Reading) {
    life.settle_in();
    for _ in 0..100 {
        let reading = read(life);
        life.open_any(Some(reading)).wait(12.0, 25.0);
    }
}

#[test]
fn each_pattern_is_flagged_within_100_events() {
    let mut missed: Vec<&&str> = Vec::new();
    for (code, name, story) in SCRIPTS {
        let flags = |it: Standing| it.state.is_flagged() && it.reasons.contains(code);
        let needed = |seed| Life::of(*story, seed).standings().take(100).position(flags);
        let mut events: Vec<_> = (0..SEEDS).filter_map(needed).map(|at| at + 1).collect();
        events.sort_unstable();
        let (median, most) = (events.get(events.len() / 2), events.last());
        println!(
            "{name:36} {} flagged, median {median:?}, most {most:?}",
            events.len()
        );
        missed.extend((events.len() < SEEDS as usize).then_some(name));
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn every_signal_has_a_script() {
    let tried: BTreeSet<_> = SCRIPTS.iter().map(|(code, ..)| *code).collect();
    assert_eq!(tried, signals::ALL.iter().map(|it| it.code).collect());
}
