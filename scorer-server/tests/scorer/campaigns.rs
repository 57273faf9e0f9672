//! A site's memory of recent visits: across a restart, across replicas, and after an erasure.

use kinesic_lab::gym::crowd::{individual, reused_stroke};
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_lab::trace::Trace;
use kinesic_testbed::{Postgres, Redis};
use serde_json::{Value, json};

use crate::forgers::{Forger, assert_stopped, recording};
use crate::support::{Home, Server, Site, wait_for};

/// Signs up one new account after another.
struct Visitors<'a> {
    home: &'a Home,
    site: Site,
    accounts: usize,
}

impl<'a> Visitors<'a> {
    fn new(home: &'a Home) -> Self {
        let site = home.add_site("shop");
        Self {
            home,
            site,
            accounts: 0,
        }
    }

    fn sign_up(&mut self, server: &Server, mut trace: Trace) -> Value {
        self.accounts += 1;
        trace.environment = Some(Default::default());
        let request = json!({ "action": "signup", "account": self.accounts.to_string() });
        let forger = Forger::patient(self.home, &self.site, server, extract(&trace));
        forger.submit(&self.site, server, 1, request)
    }

    /// One visit of a wave by one hand.
    fn after_a_person(&mut self, server: &Server, visit: usize) -> Value {
        self.sign_up(server, individual(8, visit, 0));
        self.sign_up(server, individual(8, 1_001, visit))
    }
}

fn stroke() -> Trace {
    reused_stroke(&recording(0), &mut SeededRng::new(1, "stroke")).unwrap()
}

fn gives(verdict: &Value, prefix: &str) -> bool {
    let mut reasons = verdict["reasons"].as_array().unwrap().iter();
    reasons.any(|reason| reason["code"].as_str().unwrap().starts_with(prefix))
}

#[test]
fn a_wave_is_recognised_across_restarts_before_and_after_it_forms() {
    let home = Home::new();
    let mut visitors = Visitors::new(&home);
    // A server that is dropped is killed, and saves nothing on its way out.
    let server = home.serve(&[]);
    for _ in 0..3 {
        assert!(!gives(&visitors.sign_up(&server, stroke()), "campaign_"));
    }
    for visit in 0..25 {
        visitors.after_a_person(&server, visit);
    }
    drop(server);

    let server = home.serve(&[]);
    assert_stopped(&visitors.sign_up(&server, stroke()), "campaign_strokes");
    // Alone, these would be too few to form a campaign.
    let wave = (25..52).map(|visit| visitors.after_a_person(&server, visit));
    assert!(wave.filter(|verdict| gives(verdict, "campaign_")).count() > 0);
    drop(server);

    let server = home.serve(&[]);
    assert_stopped(&visitors.sign_up(&server, stroke()), "campaign_strokes");
    let wave = (52..57).map(|visit| visitors.after_a_person(&server, visit));
    assert!(wave.filter(|verdict| gives(verdict, "campaign_")).count() >= 3);
    assert!(!gives(
        &visitors.sign_up(&server, individual(8, 100, 0)),
        "campaign_"
    ));
}

#[test]
fn a_wave_that_is_spread_over_replicas_is_recognised_by_each_and_by_a_new_one() {
    let redis = Redis::start().unwrap();
    let home = Home::on(&Postgres::shared_database().unwrap()).with("KINESIC_REDIS", &redis.url());
    let mut visitors = Visitors::new(&home);
    let servers = [home.serve(&[]), home.serve(&[])];
    let tied =
        [0, 1, 0, 1, 0].map(|at| gives(&visitors.sign_up(&servers[at], stroke()), "campaign_"));
    assert_eq!(tied, [false, false, false, true, true]);
    assert_stopped(
        &visitors.sign_up(&home.serve(&[]), stroke()),
        "campaign_strokes",
    );
}

#[test]
fn a_visit_that_another_process_erases_leaves_the_memory_and_the_database() {
    let home = Home::new();
    let mut visitors = Visitors::new(&home);
    let server = home.serve(&[]);
    for index in [0, 1, 2] {
        visitors.sign_up(&server, recording(index));
    }
    for account in ["1", "2"] {
        home.run(&["account", "erase", account]);
    }
    // A copy of a visit's keys alone leaves nothing behind, so it can be tried again and again.
    let keys = |index| {
        let mut trace = recording(index);
        trace.events.retain(|event| event.x.is_none());
        trace
    };
    let mut is_copy =
        |server: &Server, index| gives(&visitors.sign_up(server, keys(index)), "behaviour_copied");
    wait_for("the memory to lose the visit", || {
        (!is_copy(&server, 0)).then_some(())
    });
    drop(server);
    let server = home.serve(&[]);
    assert_eq!([1, 2].map(|index| is_copy(&server, index)), [false, true]);
}
