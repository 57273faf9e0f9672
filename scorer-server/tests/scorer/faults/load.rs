//! Signups with batches, replays of their tokens, and events, with a note of every answer.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use kinesic_wire::{Ack, Now, Outbox};
use serde_json::{Value, json};

use crate::support::{ORIGIN, Reply, Site, call, focus, wait_for};

const PAUSE: Duration = Duration::from_millis(15);
const MAX_ROUNDS: usize = 20_000;
const MAX_TIME: Duration = Duration::from_secs(300);
/// How many of each kind of answer show that the scorer works.
const ENOUGH: usize = 6;

pub struct Load<'a> {
    site: &'a Site,
    addresses: Mutex<Vec<String>>,
    /// Whether a scorer may be killed, which leaves calls with no answer, or with a proxy's.
    is_deadly: AtomicBool,
    is_over: AtomicBool,
    turn: AtomicUsize,
    notes: Mutex<Notes>,
}

#[derive(Default)]
pub struct Notes {
    /// All that were sent, answered or not.
    pub tokens: Vec<String>,
    /// With the token that each was given for.
    pub verdicts: Vec<(String, Value)>,
    /// Those that were accepted.
    pub events: Vec<Value>,
    /// The paths of the calls that got 503.
    pub refused: Vec<&'static str>,
    /// Answers that no fault excuses.
    pub wrong: Vec<String>,
}

struct Ending<'a>(&'a AtomicBool);

impl<'a> Load<'a> {
    /// Calls `faults` once the load is flowing, and ends when it flows again afterwards.
    pub fn run(site: &'a Site, addresses: &[&str], faults: impl FnOnce(&Self)) -> Notes {
        let load = Self {
            site,
            addresses: Mutex::default(),
            is_deadly: AtomicBool::new(false),
            is_over: AtomicBool::new(false),
            turn: AtomicUsize::new(0),
            notes: Mutex::default(),
        };
        load.send_to(addresses);
        thread::scope(|scope| {
            let (load, _ending) = (&load, Ending(&load.is_over));
            for work in [Self::sign_up, Self::sign_up, Self::replay, Self::report] {
                scope.spawn(move || load.repeat(work));
            }
            load.wait_until_whole();
            faults(load);
            load.wait_until_whole();
        });
        load.notes.into_inner().unwrap()
    }

    /// With none, the load waits.
    pub fn send_to(&self, addresses: &[&str]) {
        *self.addresses.lock().unwrap() = addresses.iter().map(|&it| it.into()).collect();
    }

    pub fn expect_deaths(&self) {
        self.is_deadly.store(true, Ordering::SeqCst);
    }

    #[track_caller]
    pub fn wait_until_whole(&self) {
        self.wait_until_served(false);
    }

    /// For new verdicts on good and on bad tokens, and for newly accepted events.
    #[track_caller]
    pub fn wait_until_served(&self, degraded: bool) {
        let verdicts = self.notes().verdicts.len();
        let events = self.notes().events.len();
        wait_for("the load to be served", || {
            let notes = self.notes();
            assert_eq!(notes.wrong, [""; 0]);
            let has_enough = |valid: bool| {
                let new = notes.verdicts[verdicts..].iter().map(|(_, it)| it);
                let new = new.filter(|it| it["degraded"] == degraded);
                new.filter(|it| it["token"]["valid"] == valid).count() >= ENOUGH
            };
            (has_enough(true) && has_enough(false) && notes.events.len() >= events + ENOUGH)
                .then_some(())
        });
    }

    #[track_caller]
    pub fn wait_until_refused(&self) {
        let earlier = self.notes().refused.len();
        wait_for("calls to be refused", || {
            let new = &self.notes().refused[earlier..];
            (new.contains(&"/v1/assess") && new.contains(&"/v1/events")).then_some(())
        });
    }

    fn repeat(&self, work: fn(&Self, usize) -> Option<()>) {
        let started = Instant::now();
        for round in 0..MAX_ROUNDS {
            if self.is_over.load(Ordering::SeqCst) || started.elapsed() > MAX_TIME {
                return;
            }
            work(self, round);
            thread::sleep(PAUSE);
        }
    }

    fn sign_up(&self, round: usize) -> Option<()> {
        let (mut page, now) = (Outbox::new([7; 32]), Now::default());
        let ticket = self.post("/v1/ticket", &page.ticket_request(&self.site.sitekey))?;
        page.set_ticket(ticket.body, now);
        page.push(focus(1));
        if let Some(ack) = self.post("/v1/batch", &page.batch(now).unwrap()) {
            page.acknowledge(Ack::decode(&ack.body).unwrap(), now);
        }
        let token = page.token("signup", Vec::new(), now).unwrap();
        self.notes().tokens.push(token.clone());
        self.assess(token, round)
    }

    /// In turn the newest token, whose own call may be in flight, and any earlier one.
    fn replay(&self, round: usize) -> Option<()> {
        let notes = self.notes();
        let newest = notes.tokens.len().checked_sub(1)?;
        let token = notes.tokens[[newest, round % (newest + 1)][round % 2]].clone();
        drop(notes);
        self.assess(token, round)
    }

    fn assess(&self, token: String, round: usize) -> Option<()> {
        let request = json!({ "token": token, "action": "signup", "account": round });
        let verdict = self.post("/v1/assess", request.to_string().as_bytes())?;
        self.notes().verdicts.push((token, verdict.json()));
        Some(())
    }

    fn report(&self, round: usize) -> Option<()> {
        let event = json!({
            "id": round, "account": format!("caller{}", round % 3), "type": "api_call",
            "time": "2015-01-01T00:00:00Z",
        });
        let body = json!({ "events": [event] }).to_string();
        self.post("/v1/events", body.as_bytes())?;
        self.notes().events.push(event);
        Some(())
    }

    fn post(&self, path: &'static str, body: &[u8]) -> Option<Reply> {
        let addresses = self.addresses.lock().unwrap().clone();
        let turn = self.turn.fetch_add(1, Ordering::SeqCst);
        let address = &addresses[turn.checked_rem(addresses.len())?];
        let headers = [("origin", ORIGIN), ("authorization", &self.site.bearer())];
        let answer = call(address, "POST", path, &headers, body);
        let is_deadly = self.is_deadly.load(Ordering::SeqCst);
        let is_from_page = matches!(path, "/v1/ticket" | "/v1/batch");
        match answer {
            Ok(reply) if reply.status == 200 => return Some(reply),
            Ok(reply) if reply.status == 503 && !is_from_page => {
                assert_eq!(reply.problem(), "503 unavailable");
                assert_eq!(reply.header("retry-after"), "1");
                self.notes().refused.push(path);
            }
            Ok(reply) if reply.status == 502 && is_deadly => {}
            // A new ticket cures it, and the next round takes one.
            Ok(reply) if reply.text().contains("ticket_expired") => {}
            Ok(reply) => self.notes().wrong.push(format!("{path}: {}", reply.text())),
            Err(_) if is_deadly => {}
            Err(cause) => self.notes().wrong.push(format!("{path}: {cause}")),
        }
        None
    }

    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Also when the test fails, or its threads would run on.
impl Drop for Ending<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::SeqCst);
    }
}
