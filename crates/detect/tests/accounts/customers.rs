//! Honest accounts that resemble scripts.

use kinesic_detect::account::{Reading, State};

use crate::life::{DAY, Life, SEEDS, Story};

const CUSTOMERS: &[(&str, Story)] = &[
    ("a bursty developer", |life| {
        life.settle_in().develop(300);
    }),
    ("the same, timed in whole seconds", |life| {
        life.settle_in().develop(150);
        (life.steps.iter_mut()).for_each(|step| step.unix_ms -= step.unix_ms % 1000);
    }),
    ("one endpoint and no error, in bursts", |life| {
        life.settle_in();
        for _ in 0..30 {
            for _ in 0..life.count(2, 10) {
                life.call("/generate", 200).wait(0.5, 8.0);
            }
            life.wait(120.0, 3000.0);
        }
    }),
    ("a developer's loops", |life| {
        life.settle_in().develop(20);
        for _ in 0..4 {
            let calls = life.count(10, 80);
            life.tick(calls, 0.2).wait(60.0, 2000.0).develop(5);
        }
    }),
    ("retries with back-off", |life| {
        life.settle_in();
        for _ in 0..25 {
            let status = [429, 503][life.count(0, 1)];
            for attempt in 0..life.count(2, 6) {
                let wait = 2_f64.powi(attempt as i32);
                life.call("/search", status).wait(wait, 1.3 * wait);
            }
            life.call("/search", 200).wait(1.0, 60.0);
        }
    }),
    ("back-off through a long outage", |life| {
        life.settle_in();
        for attempt in 0..150 {
            let wait = 2_f64.powi(attempt).min(60.0);
            life.call("/search", 503).wait(wait, wait + 0.05);
        }
    }),
    ("a job set up on the first day", |life| {
        let period = [60.0, 300.0, 3600.0][life.count(0, 2)];
        life.settle_in().develop(40).tick(300, period);
    }),
    ("live traffic in the first week", |life| {
        life.settle_in().develop(40);
        for _ in 0..300 {
            life.call("/generate", 200).wait_about(3.0);
        }
    }),
    ("an old account's job", |life| {
        let period = [1.0, 10.0, 60.0, 3600.0, DAY][life.count(0, 4)];
        life.event("signup").wait(8.0 * DAY, 700.0 * DAY);
        life.tick(300, period);
    }),
    ("an old job whose key has expired", |life| {
        life.event("signup").wait(8.0 * DAY, 700.0 * DAY);
        for _ in 0..200 {
            life.call("/export", 401).wait(60.0, 60.1);
        }
    }),
    ("a job from before the site sent events", |life| {
        let period = [60.0, 300.0, 3600.0][life.count(0, 2)];
        life.tick(300, period);
    }),
    ("tabs opened in the background", |life| {
        life.settle_in();
        for _ in 0..20 {
            for _ in 0..life.count(3, 15) {
                life.open_any(None).wait(0.2, 0.55);
            }
            life.wait(60.0, 900.0);
        }
    }),
    ("the same, seen by the browser", |life| {
        read(life, |life| Reading {
            hidden_ms: life.count(300_000, 3_000_000) as u32,
            depth_percent: Some(life.count(0, 100) as u8),
            ..reader(life)
        });
    }),
    ("a redirect after every click", |life| {
        life.settle_in();
        for _ in 0..100 {
            life.open_any(None).wait(0.02, 0.2);
            life.open_any(None).wait(2.0, 20.0);
        }
    }),
    ("short pages, never scrolled", |life| read(life, reader)),
    ("reading with Page Down", |life| {
        read(life, |life| Reading {
            depth_percent: Some(100),
            scroll_steps: 6,
            visible_ms: life.count(25_000, 200_000) as u32,
            ..Reading::default()
        });
    }),
    ("straight to a key, at a person's pace", |life| {
        life.event("signup").wait(0.2, 10.0).open("/api-keys");
        life.wait(9.0, 60.0).event("key_created");
        life.wait(25.0, 300.0).develop(100);
    }),
];

fn reader(life: &mut Life) -> Reading {
    Reading {
        visible_ms: life.count(1500, 60_000) as u32,
        ..Reading::default()
    }
}

fn read(life: &mut Life, page: fn(&mut Life) -> Reading) {
    life.settle_in();
    for _ in 0..150 {
        let reading = page(life);
        life.open_any(Some(reading)).wait(0.2, 30.0);
    }
}

#[test]
fn no_customer_is_flagged_at_any_moment() {
    let mut harmed: Vec<(_, _)> = Vec::new();
    for (name, story) in CUSTOMERS {
        let flag = |seed| (Life::of(*story, seed).standings()).find(|it| it.state.is_flagged());
        let flags: Vec<_> = (0..SEEDS).filter_map(flag).collect();
        println!("{name:40} {} of {SEEDS} flagged", flags.len());
        harmed.extend(flags.first().map(|it| (name, it.reasons.clone())));
    }
    assert!(harmed.is_empty(), "{harmed:?}");
}

#[test]
fn a_customers_broken_script_is_reviewed_but_never_suspended_and_mending_it_clears_the_account() {
    let mut life = Life::of(|life| _ = life.settle_in(), 1);
    for _ in 0..100 {
        life.call("/export", 401).wait(1.0, 1.0);
    }
    let standing = life.judge(&life.summary());
    assert_eq!(standing.state, State::Review);
    assert!(standing.reasons.len() >= 4, "{standing:?}");

    let mut life = Life::of(|life| _ = life.settle_in(), 1);
    for _ in 0..40 {
        life.call_any(401).wait_about(100.0);
    }
    assert_eq!(life.judge(&life.summary()).state, State::Review);
    life.develop(30);
    assert_eq!(life.judge(&life.summary()).state, State::Watch);
}
