//! What an assessment, and what is reported of it, does to the account that it names.

use std::cell::Cell;

use kinesic_lab::gym::Family;
use kinesic_lab::replay::extract;
use serde_json::{Value, json};

use super::Backend;
use crate::forgers::{Forger, recording};
use crate::support::{Home, Server, Site, start_with_policy};

struct Shop {
    server: Server,
    site: Site,
    home: Home,
    /// Each visit is another recording, or it would be a copy.
    visits: Cell<usize>,
}

#[derive(Clone, Copy)]
enum Hands {
    Human,
    Robotic,
}
use Hands::{Human, Robotic};

impl Shop {
    fn open(policy: &str) -> Self {
        let (home, site, server) = start_with_policy(policy);
        let visits = Cell::new(0);
        Self {
            server,
            site,
            home,
            visits,
        }
    }

    #[track_caller]
    fn visit(&self, hands: Hands, action: &str, account: &str, decision: &str) -> Value {
        self.submit(
            hands,
            json!({ "action": action, "account": account }),
            decision,
        )
    }

    #[track_caller]
    fn submit(&self, hands: Hands, request: Value, decision: &str) -> Value {
        let index = self.visits.replace(self.visits.get() + 1);
        let trace = match hands {
            Human => recording(index),
            Robotic => Family::Even.generate(3, index),
        };
        let visitor = Forger::patient(&self.home, &self.site, &self.server, extract(&trace));
        let verdict = visitor.submit(&self.site, &self.server, 1, request);
        assert_eq!(verdict["decision"], decision, "{verdict}");
        verdict
    }

    fn report(&self, verdict: &Value, outcome: Value) {
        self.server.report(&self.site, verdict, outcome).ok();
    }

    fn account(&self, id: &str) -> Value {
        Backend(&self.server, &self.site).get(id).ok()
    }

    fn state(&self, id: &str) -> Value {
        self.account(id)["state"].take()
    }
}

#[test]
fn clearing_any_try_at_a_signup_lifts_its_suspension() {
    let shop = Shop::open("");
    let cleared = || json!({ "label": "false_positive" });
    for (id, labelled) in [("jo", 0), ("al", 1)] {
        let tries = [(); 2].map(|()| shop.visit(Robotic, "signup", id, "block"));
        let tokenless = json!({ "action": "signup", "account": id });
        shop.report(&shop.server.assess_with(&shop.site, tokenless), cleared());
        assert_eq!(shop.state(id), "suspended");
        shop.report(&tries[labelled], cleared());
        assert_eq!(shop.state(id), "watch");
    }
}

#[test]
fn a_cleared_signup_leaves_nothing_in_the_parts_that_later_visits_share() {
    let shop = Shop::open("tiers.block = 'never'");
    let signup = shop.visit(Robotic, "signup", "jo", "challenge");
    shop.visit(Human, "login", "jo", "allow");
    shop.report(&signup, json!({ "label": "legitimate" }));
    assert_eq!(super::codes(&shop.account("jo")), ["account_signup_risky"]);
}

#[test]
fn hands_that_the_policy_excuses_are_not_held_against_the_account() {
    let shop = Shop::open(
        "allow.accounts = ['jo']
         rules = [{ name = 'al', when = 'account == \"al\"', decision = 'monitor' }]",
    );
    for (id, decision, state) in [("jo", "allow", "trusted"), ("al", "monitor", "watch")] {
        for action in ["signup", "login"] {
            shop.visit(Robotic, action, id, decision);
            assert_eq!(shop.state(id), state, "{id} after {action}");
        }
    }
}

fn holding_the_suspended(decision: &str) -> Shop {
    Shop::open(&format!(
        "[[rules]]\nname = 'held'\nwhen = 'account_state == \"suspended\"'\ndecision = '{decision}'"
    ))
}

#[test]
fn a_visit_that_a_rule_stops_does_not_set_a_blocked_signup_aside() {
    for decision in ["block", "challenge"] {
        let shop = holding_the_suspended(decision);
        shop.visit(Robotic, "signup", "jo", "block");
        for action in ["login", "signup", "login"] {
            shop.visit(Human, action, "jo", decision);
            assert_eq!(shop.state("jo"), "suspended", "{decision} of {action}");
        }
        shop.visit(Robotic, "signup", "jo", decision);
        assert_eq!(shop.state("jo"), "suspended", "{decision} of the same bot");
    }
}

#[test]
fn a_signup_that_only_the_policy_stops_earns_neither_trust_nor_a_suspension() {
    let shop = Shop::open(
        "deny.accounts = ['jo']
         rules = [{ name = 'al', when = 'account == \"al\"', decision = 'challenge' }]",
    );
    for (id, decision, kept) in [
        ("jo", "block", None),
        ("al", "challenge", Some("challenge")),
    ] {
        shop.visit(Human, "signup", id, decision);
        let account = shop.account(id);
        assert_eq!(account["signup"]["decision"].as_str(), kept);
        assert_eq!(account["state"], "watch");
    }
}

#[test]
fn a_strangers_stopped_signup_does_no_harm_to_an_account_that_has_been_let_in() {
    for (policy, decision) in [("", "block"), ("tiers.block = 'never'", "challenge")] {
        let shop = Shop::open(policy);
        shop.visit(Human, "login", "jo", "allow");
        shop.visit(Human, "login", "al", "allow");
        let now = jiff::Timestamp::now().to_string();
        let event = json!({ "id": 1, "account": "al", "type": "login", "time": now });
        Backend(&shop.server, &shop.site).post(&[event]).ok();
        for id in ["jo", "al"] {
            let before = shop.account(id);
            shop.visit(Robotic, "signup", id, decision);
            assert_eq!(shop.account(id), before);
        }
    }
}

#[test]
fn a_cleared_person_who_tries_the_form_again_is_not_suspended_again() {
    let shop = Shop::open("");
    let first = shop.visit(Robotic, "signup", "jo", "block");
    shop.report(&first, json!({ "label": "false_positive" }));
    shop.visit(Robotic, "signup", "jo", "block");
    assert_eq!(shop.state("jo"), "watch");
}

fn step_up(result: &str) -> Value {
    json!({ "step_up": result })
}

#[test]
fn a_challenged_signup_is_watched_once_it_passes_and_is_still_judged_by_its_use() {
    let shop = Shop::open("tiers.block = 'never'");
    let tries = [(); 2].map(|()| shop.visit(Robotic, "signup", "jo", "challenge"));
    shop.report(&tries[0], step_up("failed"));
    assert_eq!(shop.state("jo"), "review");
    shop.report(&tries[1], step_up("passed"));
    let account = shop.account("jo");
    assert_eq!(account["state"], "watch");
    assert_eq!(super::codes(&account), ["account_signup_risky"]);

    let now = jiff::Timestamp::now();
    let calls = Vec::from_iter((0..60).map(|n| {
        let time = now + std::time::Duration::from_secs(600 + 2 * n);
        json!({ "id": n, "account": "jo", "type": "api_call", "time": time.to_string() })
    }));
    Backend(&shop.server, &shop.site).post(&calls).ok();
    assert_eq!(shop.state("jo"), "review");
}

#[test]
fn a_passed_step_up_excuses_no_fraud_no_block_and_no_other_visit() {
    let shop =
        Shop::open("actions.register.tiers.block = 'never'\nactions.login.tiers.block = 'never'");
    let fraud = shop.visit(Robotic, "register", "jo", "challenge");
    shop.report(&fraud, json!({ "label": "fraud" }));
    shop.report(&fraud, step_up("passed"));
    assert_eq!(shop.state("jo"), "review");

    let blocked = shop.visit(Robotic, "signup", "al", "block");
    let login = shop.visit(Robotic, "login", "al", "challenge");
    let tokenless = json!({ "action": "signup", "account": "al" });
    for verdict in [
        blocked,
        login,
        shop.server.assess_with(&shop.site, tokenless),
    ] {
        shop.report(&verdict, step_up("passed"));
        assert_eq!(shop.state("al"), "suspended");
    }
}

#[test]
fn a_clean_visit_that_a_rule_challenged_gets_through_by_passing() {
    let shop = holding_the_suspended("challenge");
    for (id, action) in [("jo", "login"), ("al", "signup")] {
        shop.visit(Robotic, "signup", id, "block");
        shop.report(
            &shop.visit(Human, action, id, "challenge"),
            step_up("passed"),
        );
        assert_eq!(shop.state(id), "watch");
    }
}
