//! A client that skips the browser, and speaks the wire protocol itself.

use kinesic_lab::dice::Dice;
use kinesic_lab::gym::Family;
use kinesic_lab::gym::copies::Disguise;
use kinesic_lab::replay::extract;
use kinesic_lab::trace::Trace;
use kinesic_wire::{Batch, Record, Submission, VisitRecords, encode_token};
use serde_json::{Value, json};

use crate::support::{Home, Page, Server, Site, start};

/// A generated stand-in for a recording of a person.
pub fn recording(index: usize) -> Trace {
    Trace {
        environment: Some(Default::default()),
        ..Family::PersonLike.generate(3, index)
    }
}

pub struct Forger {
    page: Page,
    visit: VisitRecords,
}

impl Forger {
    /// It took its ticket long enough ago for the visit to have happened.
    pub fn patient(home: &Home, site: &Site, server: &Server, visit: VisitRecords) -> Self {
        let page = Page::open(server, site).aged(home, visit.made_ms.into());
        Self { page, visit }
    }

    fn signed(&self, edit: impl FnOnce(&mut Batch)) -> Vec<u8> {
        self.page.signed(|batch| {
            (batch.clock.ticket_ms, batch.clock.now_ms) =
                (self.visit.ticket_ms, self.visit.made_ms);
            edit(batch);
        })
    }

    fn batch(&self) -> Vec<u8> {
        self.signed(|batch| batch.records = self.visit.records.clone())
    }

    pub fn sign_up(&self, site: &Site, server: &Server, counter: u32) -> Value {
        self.submit(site, server, counter, json!({ "action": "signup" }))
    }

    /// The token is made for the request's action.
    pub fn submit(&self, site: &Site, server: &Server, counter: u32, mut request: Value) -> Value {
        request["token"] =
            (self.token(server, request["action"].as_str().unwrap(), counter)).into();
        let verdict = server.assess_with(site, request);
        assert_eq!(verdict["token"]["valid"], true, "{verdict}");
        verdict
    }

    /// Sends the visit's records, and returns a token for them.
    pub fn token(&self, server: &Server, action: &str, counter: u32) -> String {
        assert_eq!(server.post_as_page("/v1/batch", &self.batch()).status, 200);
        let token = self.signed(|batch| {
            (batch.first, batch.records) = (self.visit.records.len() as u32, Vec::new());
            batch.submission = Some(Submission {
                action: action.into(),
                counter,
                tail: Vec::new(),
            });
        });
        encode_token(&token)
    }
}

#[track_caller]
pub fn assert_stopped(verdict: &Value, code: &str) {
    assert!(
        ["challenge", "block"].contains(&verdict["decision"].as_str().unwrap()),
        "{verdict}"
    );
    assert!(
        verdict["reasons"]
            .as_array()
            .unwrap()
            .iter()
            .any(|reason| reason["code"] == code),
        "{verdict}"
    );
}

#[test]
fn a_recording_works_once_at_a_site_however_it_is_disguised() {
    let (home, site, server) = start(&[]);
    let play = |site, trace: &Trace| {
        Forger::patient(&home, site, &server, extract(trace)).sign_up(site, &server, 1)
    };
    assert_eq!(play(&site, &recording(0))["decision"], "allow");
    assert_eq!(play(&site, &recording(1))["decision"], "allow");
    for disguise in Disguise::ALL {
        let copy = disguise.apply(&recording(0), &mut Dice::new(1, "copy"));
        assert_stopped(&play(&site, &copy), "behaviour_copied");
    }
    let other = home.add_site("other");
    assert_eq!(play(&other, &recording(0))["decision"], "allow");
}

#[test]
fn one_visit_cannot_pay_for_a_run_of_signups() {
    let (home, site, server) = start(&[]);
    let forger = Forger::patient(&home, &site, &server, extract(&recording(0)));
    for counter in 1..=2 {
        assert_eq!(forger.sign_up(&site, &server, counter)["decision"], "allow");
    }
    for counter in 3..=6 {
        assert_stopped(&forger.sign_up(&site, &server, counter), "token_repeated");
    }
}

#[test]
fn a_visits_first_token_is_no_better_for_being_sent_last() {
    let (home, site, server) = start(&[]);
    let forger = Forger::patient(&home, &site, &server, extract(&recording(0)));
    for counter in 2..=3 {
        assert_eq!(forger.sign_up(&site, &server, counter)["decision"], "allow");
    }
    assert_stopped(&forger.sign_up(&site, &server, 1), "token_repeated");
}

#[test]
fn a_visit_cannot_be_sent_faster_than_it_happened() {
    let (_home, site, server) = start(&[]);
    let mut visit = extract(&recording(0));
    visit.made_ms += 600_000;
    let mut forger = Forger {
        page: Page::open(&server, &site),
        visit,
    };
    assert_eq!(
        server.post_as_page("/v1/batch", &forger.batch()).problem(),
        "400 clock_outrun"
    );
    // Nor by claiming that it all happened before the ticket.
    forger.visit.ticket_ms = forger.visit.made_ms;
    assert_stopped(&forger.sign_up(&site, &server, 1), "time_unwitnessed");
}

#[test]
fn a_persons_stroke_features_do_not_fit_a_made_up_path() {
    let (home, site, server) = start(&[]);
    let mut visit = extract(&recording(0));
    for record in &mut visit.records {
        if let Record::Stroke(stroke) = record {
            stroke
                .path
                .iter_mut()
                .for_each(|step| (step.dx, step.dy) = (30, 30));
        }
    }
    let verdict = Forger::patient(&home, &site, &server, visit).sign_up(&site, &server, 1);
    assert_stopped(&verdict, "records_path_mismatch");
}

#[test]
fn typed_text_needs_its_keys() {
    let (home, site, server) = start(&[]);
    let mut visit = extract(&recording(0));
    visit
        .records
        .retain(|record| !matches!(record, Record::Keys(_)));
    let verdict = Forger::patient(&home, &site, &server, visit).sign_up(&site, &server, 1);
    assert_stopped(&verdict, "records_keys_mismatch");
}
