//! A person who autofills on a phone. Taps earn no credit, so nothing hides a signal's weight.

use kinesic_detect::facts::{Email, History, Network, Other, Seen, Tally};
use kinesic_detect::{Decision, Facts, Model, Verdict, judge};
use kinesic_wire::record::{Click, Device, Environment};
use kinesic_wire::{Record, VisitRecords};

pub const PHONE: &str = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X)";
pub const YES: Option<bool> = Some(true);
pub const NO: Option<bool> = Some(false);

#[derive(Clone)]
pub struct Scene {
    pub page: Environment,
    pub network: Network,
    pub email: Email,
    pub history: History,
    pub rest: Facts,
}

/// At home in the United States, with a free mailbox, on a site of 100 signups a day.
pub fn plain() -> Scene {
    let alone = Some(with(0, Other::default()));
    Scene {
        page: Environment {
            user_agent: Some(PHONE.into()),
            time_zone: Some("America/Chicago".into()),
            languages: Some("en-US".into()),
            ..Environment::default()
        },
        network: Network {
            country: Some("US".into()),
            hosting: NO,
            vpn: NO,
            ..Network::default()
        },
        email: Email {
            valid: true,
            canonical: Some("john@gmail.com".into()),
            free: YES,
            disposable: NO,
            ..Email::default()
        },
        history: History {
            site: Tally {
                hour: 5,
                day: 100,
                week: 700,
            },
            ip: alone.clone(),
            subnet: alone.clone(),
            domain: alone,
            ..History::default()
        },
        rest: Facts::default(),
    }
}

/// So many others like this one, all within the hour.
pub fn with(others: usize, other: Other) -> Seen {
    let all = others as u32 + 1;
    Seen {
        tally: Tally {
            hour: all,
            day: all,
            week: all,
        },
        others: vec![other; others.min(32)],
    }
}

pub fn strangers(others: usize) -> Seen {
    with(others, Other::default())
}

/// The same, but each on another operator's network.
pub fn scattered(others: usize, other: Other) -> Seen {
    let mut seen = with(others, other);
    (seen.others.iter_mut().zip(1..)).for_each(|(other, asn)| other.marks.asn = Some(asn));
    seen
}

pub fn alike() -> Other {
    Other {
        same_traits: true,
        ..Other::default()
    }
}

pub fn alike_here() -> Other {
    Other {
        same_subnet: true,
        ..alike()
    }
}

impl Scene {
    pub fn but(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut scene = self.clone();
        change(&mut scene);
        scene
    }

    pub fn at_work(&self, address: &str) -> Self {
        self.but(|it| (it.email.free, it.email.canonical) = (NO, Some(address.into())))
    }

    pub fn disposable(&self) -> Self {
        let scene = self.at_work("jo@mailinator.com");
        scene.but(|it| (it.email.disposable, it.history.marks.throwaway) = (YES, true))
    }

    #[track_caller]
    pub fn fires(&self, code: &str) -> &Self {
        assert!(self.has(code), "no {code} in {:?}", self.verdict());
        self
    }

    #[track_caller]
    pub fn lacks(&self, code: &str) -> &Self {
        assert!(!self.has(code), "{code} in {:?}", self.verdict());
        self
    }

    #[track_caller]
    pub fn passes(&self) {
        assert!(!self.verdict().decision.stops(), "{:?}", self.verdict());
    }

    #[track_caller]
    pub fn is(&self, decision: Decision) {
        assert_eq!(self.verdict().decision, decision, "{:?}", self.verdict());
    }

    fn has(&self, code: &str) -> bool {
        self.verdict().reasons.iter().any(|it| it.code == code)
    }

    fn verdict(&self) -> Verdict {
        let page = Record::Environment(Box::new(self.page.clone()));
        let visit = VisitRecords {
            records: vec![page, tap(4000, 70), tap(9000, 112), tap(12_000, 91)],
            made_ms: 12_200,
            complete: true,
            ..VisitRecords::default()
        };
        let facts = Facts {
            network: Some(self.network.clone()),
            email: Some(self.email.clone()),
            history: Some(self.history.clone()),
            ..self.rest.clone()
        };
        judge(&visit, &facts, &Model::shipped().unwrap())
    }
}

fn tap(at_ms: u32, hold_ms: u16) -> Record {
    Record::Click(Click {
        at_ms,
        hold_ms: Some(hold_ms),
        device: Device::Touch,
        untrusted: false,
        position: Some((hold_ms as i16, 300)),
        place: None,
        pressure_percent: None,
        contact_px: Some(24),
        approach_moves: 0,
        settle_ms: None,
        last_step_px: None,
    })
}
