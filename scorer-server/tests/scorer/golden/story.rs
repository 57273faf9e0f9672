//! A site's backend, its visitors and its reviewer, taking turns at random.

use jiff::{SignedDuration, Timestamp};
use kinesic_lab::dice::Dice;
use kinesic_lab::gym::Family;
use kinesic_lab::replay::extract;
use kinesic_store::{CaseKind, Named};
use kinesic_wire::record::Environment;
use kinesic_wire::{Ack, Now, Outbox, Record, SiteId, TicketKeys, work};
use serde_json::{Value, json};

use super::transcript::Transcript;
use crate::admin::browser::{Browser, field};
use crate::alerts::receivers::{Hook, Receiver};
use crate::alerts::{ALLOW, add};
use crate::faults::clock::Clock;
use crate::support::{Home, Reply, Server, Site, wait_for};

const SEED: u64 = 14;
const STEPS_PER_POLICY: usize = 70;
const USERS: usize = 14;
/// Baselines read the hour, and accounts the day.
const START: &str = "2027-01-04T10:05:00Z";

pub struct Story<'a> {
    home: &'a Home,
    server: &'a Server,
    site: Site,
    keys: TicketKeys,
    admin: Browser<'a>,
    dice: Dice,
    step: usize,
    assessments: Vec<String>,
    last_token: String,
    proof: Option<String>,
    transcript: Transcript,
}

impl Story<'_> {
    pub fn tell(name: &str, policies: &[&str]) -> Vec<String> {
        let (home, receiver) = (Home::new(), Receiver::accepting());
        let site = home.add_site("shop");
        add(&home, &[&receiver.url(), "--threshold", "monitor"]);
        let clock = Clock::new(&home);
        clock.set_seconds(start().duration_since(Timestamp::now()).as_secs());
        let server = clock.serve_with(&[ALLOW, "--webhook-window=0"]);
        let mut story = Story {
            keys: home.with_store(async |store| store.ticket_keys([0; 32]).await.unwrap()),
            admin: Browser::of(&home, &server, "admin"),
            dice: Dice::new(SEED, name),
            home: &home,
            server: &server,
            site,
            step: 0,
            assessments: Vec::new(),
            last_token: String::new(),
            proof: None,
            transcript: Transcript::default(),
        };
        for (base, policy) in policies.iter().enumerate() {
            let (base, text) = (base.to_string(), format!("format = 1\n{policy}\n"));
            let form = [("do", "apply"), ("base", &base), ("text", &text)];
            assert_eq!(story.admin.post("/sites/1/policy", &form).status, 303);
            (0..STEPS_PER_POLICY).for_each(|_| story.take_a_step());
        }
        story.look_back(&receiver);
        home.run(&["audit", "verify"]);
        story.transcript.lines
    }

    fn take_a_step(&mut self) {
        self.step += 1;
        match self.dice.below(20) {
            _ if self.assessments.len() < 5 => self.assess(),
            0..10 => self.assess(),
            10 => self.siteverify(),
            11..15 => self.report(),
            15 | 16 => self.review(),
            17 => self.appeal(),
            18 => self.send_events(),
            _ => self.set_state(),
        }
    }

    fn assess(&mut self) {
        let user = self.dice.below(USERS);
        let action = self.dice.pick(["signup", "signup", "login", "sign"]);
        let token = self.token(user, action);
        let dice = &mut self.dice;
        let domain = ["gmail.com", "partner.example", "mailinator.com"][user % 3];
        let request = json!({
            "token": token,
            "action": dice.chance(0.9).then_some(action),
            "ip": format!("8.8.{}.{}", user % 2, user % 5),
            "email": dice.chance(0.8).then(|| format!("Jo.{user}+a@{domain}")),
            "account": dice.chance(0.85).then(|| format!("user{user}")),
            "country": dice.pick(["de", "de", "fr", ""]),
            "links": {"payment": dice.chance(0.3).then_some(user % 4)},
            "transaction": (action == "sign")
                .then(|| json!({"id": self.step, "value": dice.below(1000), "currency": "eur"})),
        });
        let reply = self.server.assess_with(&self.site, request);
        self.assessments.push(reply["id"].as_str().unwrap().into());
        if let Some(puzzle) = reply["work"]["puzzle"]
            .as_str()
            .filter(|_| dice.chance(0.6))
        {
            self.proof = work::solve(puzzle);
        }
        self.transcript.add("assess", &reply);
    }

    fn siteverify(&mut self) {
        let user = self.dice.below(USERS);
        let paths = [
            "/turnstile/v0/siteverify",
            "/recaptcha/api/siteverify",
            "/siteverify",
        ];
        let (path, token) = (self.dice.pick(paths), self.token(user, "signup"));
        let body = json!({"secret": self.site.secret, "response": token, "remoteip": "8.8.4.4"});
        let reply = (self.server).send("POST", path, &[], body.to_string().as_bytes());
        (self.assessments).push(reply.header("kinesic-assessment").into());
        self.transcript.add(path, &reply.json());
    }

    fn token(&mut self, user: usize, action: &str) -> String {
        let bots = [Family::Stock, Family::Even, Family::FakeAutofill];
        self.last_token = match self.dice.below(20) {
            0 => return String::new(),
            1 => return "forged".into(),
            2 => return self.last_token.clone(),
            3 => self.visit(user, "other", None),
            4..7 => self.visit(user, action, None),
            7..11 => {
                let bot = self.dice.pick(bots);
                self.visit(user, action, Some(bot))
            }
            _ => self.visit(user, action, Some(Family::PersonLike)),
        };
        match self.proof.as_ref().filter(|_| self.dice.chance(0.7)) {
            Some(proof) => format!("{}.{proof}", self.last_token),
            None => self.last_token.clone(),
        }
    }

    /// Plays a whole visit at once, with a ticket from as long ago as it took.
    fn visit(&self, user: usize, action: &str, family: Option<Family>) -> String {
        let browser = Environment {
            webdriver: Some(family == Some(Family::Stock)),
            screen: Some((1920, 1000 + user as u16 % 6)),
            user_agent: Some("Mozilla/5.0 (X11; Linux x86_64) Firefox/140.0".into()),
            ..Environment::default()
        };
        let played = family.map(|it| extract(&it.generate(SEED, self.step)).records);
        let mut records = played.unwrap_or_default();
        records.insert(0, Record::Environment(browser.into()));
        let ends = records.iter().filter_map(|it| Some(it.span_ms()?.1));
        let page_ms = ends.max().unwrap_or(0) + 1000;
        let wall_ms = page_ms.into();
        let (now, mut outbox) = (Now { page_ms, wall_ms }, Outbox::new([7; 32]));
        let asked = outbox.ticket_request(&self.site.sitekey);
        let sealed = self.server.post_as_page("/v1/ticket", &asked).body;
        let mut ticket = self.keys.open(&sealed).unwrap();
        ticket.issued_unix_ms -= wall_ms;
        outbox.set_ticket(self.keys.seal(&ticket), Now::default());
        records.into_iter().for_each(|record| outbox.push(record));
        while outbox.has_news() {
            let reply = (self.server).post_as_page("/v1/batch", &outbox.batch(now).unwrap());
            outbox.acknowledge(Ack::decode(&reply.body).unwrap(), now);
        }
        outbox.token(action, Vec::new(), now).unwrap()
    }

    fn report(&mut self) {
        let (id, dice) = (self.recent_assessment(), &mut self.dice);
        let step_up = dice.pick(["passed", "passed", "failed", "abandoned"]);
        let label = dice.pick(["fraud", "fraud", "legitimate", "false_positive"]);
        let body = match dice.below(5) {
            0 | 1 => json!({ "step_up": step_up }),
            2 | 3 => json!({ "label": label }),
            _ => json!({ "step_up": step_up, "label": label }),
        };
        self.note("POST", &format!("/v1/assessments/{id}/outcome"), body);
    }

    fn appeal(&mut self) {
        let path = format!("/v1/assessments/{}/appeal", self.recent_assessment());
        self.note("POST", &path, json!({ "message": "It was me." }));
    }

    /// Decides an open case in the queue, or labels an assessment on its own page.
    fn review(&mut self) {
        let open = self.cases(true);
        let approves = self.dice.chance(0.6);
        let (id, reply) = if open.is_empty() || self.dice.chance(0.3) {
            let id = self.recent_assessment();
            let label = if approves { "legitimate" } else { "fraud" };
            let path = format!("/sites/1/assessments/{id}");
            (id, self.admin.post(&path, &[("label", label)]))
        } else {
            let case = &open[self.dice.below(open.len().min(4))];
            let id = case["id"].as_str().unwrap();
            let path = format!("/sites/1/reviews/{id}");
            let page = self.admin.get(&path);
            let (_, advice) = page.text().split_once("Recommended: ").unwrap();
            let advice = advice.split("</p>").next().unwrap();
            self.transcript.add("advice", &advice.into());
            let verb = if approves { "approve" } else { "reject" };
            let kind = field(&page, "kind").unwrap();
            let form = [("do", verb), ("kind", kind), ("note", "Looked at.")];
            (id.into(), self.admin.post(&path, &form))
        };
        let review = json!({ "of": id, "approves": approves, "status": reply.status });
        self.transcript.add("review", &review);
    }

    /// A script's calls, or a few of a person's.
    fn send_events(&mut self) {
        let account = format!("user{}", self.dice.below(USERS));
        let (count, jitter_s) = self.dice.pick([(40, 0.0), (40, 0.0), (5, 90.0)]);
        let mut time = start() + SignedDuration::from_mins(60 + 5 * self.step as i64);
        let event = |number: i32| {
            time += SignedDuration::from_secs_f64(2.0 + self.dice.between(0.0, jitter_s));
            json!({"id": format!("{} {number}", self.step), "account": account,
                   "type": "api_call", "time": time.to_string(), "endpoint": "/v1/a", "status": 200})
        };
        let events = json!({ "events": Vec::from_iter((0..count).map(event)) });
        self.call("POST", "/v1/events", events).ok();
        self.note("GET", &format!("/v1/accounts/{account}"), Value::Null);
    }

    fn set_state(&mut self) {
        let path = format!("/v1/accounts/user{}", self.dice.below(USERS));
        let state = (self.dice).pick(["trusted", "watch", "review", "suspended"]);
        self.note("PATCH", &path, json!({ "state": state }));
    }

    /// What is left at the end: each account's export, the cases and the alerts.
    fn look_back(&mut self, receiver: &Receiver<Hook>) {
        for user in 0..USERS {
            let path = format!("/v1/account-exports/user{user}");
            for line in self.call("GET", &path, Value::Null).text().lines() {
                let mut line: Value = serde_json::from_str(line).unwrap();
                if let Some(it) = line.get_mut("assessment") {
                    let kept = ["id", "action", "ip", "email", "outcome", "records_complete"];
                    *it = kept.iter().map(|name| it[name].clone()).collect();
                }
                if line.get("event").is_none() {
                    self.transcript.add("export", &line);
                }
            }
        }
        for id in self.assessments.clone().iter().step_by(10) {
            self.note("GET", &format!("/v1/assessments/{id}"), Value::Null);
        }
        for case in [self.cases(true), self.cases(false)].concat() {
            self.transcript.add("case", &case);
        }
        let waiting = || (self.home).with_store(async |it| it.outbox_depth().await.unwrap().alerts);
        wait_for("the alerts to be sent", || (waiting() == 0).then_some(()));
        let mut alerts = receiver.alerts();
        (alerts.iter_mut()).for_each(|it| drop(it.as_object_mut().unwrap().remove("id")));
        let mut lines = Vec::from_iter(alerts.iter().map(|it| self.transcript.line("alert", it)));
        lines.sort();
        self.transcript.lines.extend(lines);
    }

    fn cases(&self, open: bool) -> Vec<Value> {
        let cases = self.home.with_store(async |store| {
            let mut cases = Vec::new();
            for &kind in CaseKind::ALL.iter().filter(|_| open) {
                cases.extend(store.open_cases(SiteId(1), kind, None, 999).await.unwrap());
            }
            if !open {
                cases = store.closed_cases(SiteId(1), None, 999).await.unwrap();
            }
            cases
        });
        let shown = cases.iter().map(|it| {
            let closing = it.closing.map(|it| [it.status.name(), it.by.name()]);
            json!({"id": it.id, "kind": it.kind.name(), "account": it.account, "closing": closing})
        });
        shown.collect()
    }

    fn recent_assessment(&mut self) -> String {
        let back = self.dice.below(self.assessments.len().min(6));
        self.assessments[self.assessments.len() - 1 - back].clone()
    }

    fn note(&mut self, method: &str, path: &str, body: Value) {
        let reply = self.call(method, path, body).json();
        self.transcript.add(method, &json!([path, reply]));
    }

    fn call(&self, method: &str, path: &str, body: Value) -> Reply {
        let body = Some(body)
            .filter(|it| !it.is_null())
            .map(|it| it.to_string());
        let headers = [("authorization", &*self.site.bearer())];
        (self.server).send(method, path, &headers, body.unwrap_or_default().as_bytes())
    }
}

fn start() -> Timestamp {
    START.parse().unwrap()
}
