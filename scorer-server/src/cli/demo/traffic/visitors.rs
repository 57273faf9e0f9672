//! Who comes when: people by day, bots at any hour, and one night's attack.

use std::f64::consts::TAU;

use kinesic_lab::gym::Family;
use kinesic_lab::gym::crowd::individual;
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_wire::Record;
use kinesic_wire::record::{Environment, PageView};

pub const SEED: u64 = 0xde30;
const HOUR_MS: u64 = 3_600_000;
const HOURS: u64 = 7 * 24;
const PEOPLE_AN_HOUR: f64 = 3.0;
const BOTS_AN_HOUR: f64 = 0.7;
const ATTACK_HOURS_AGO: std::ops::Range<u64> = 50..57;
const ATTACK_BOTS_AN_HOUR: f64 = 7.0;

#[derive(Clone)]
pub struct Visitor {
    pub unix_ms: u64,
    pub action: &'static str,
    pub family: Family,
    /// Of the visit.
    pub number: usize,
    /// The number of the visit in which they signed up.
    who: usize,
}

/// Oldest first.
pub fn of_a_week(now_unix_ms: u64) -> Vec<Visitor> {
    let (rng, bots) = (&mut SeededRng::new(SEED, "visitors"), Family::bots());
    let (mut visitors, mut members) = (Vec::new(), Vec::new());
    for hours_ago in (1..=HOURS).rev() {
        let start = now_unix_ms.saturating_sub(hours_ago * HOUR_MS);
        let daylight = 1.0 - 0.7 * (TAU * (start / HOUR_MS % 24) as f64 / 24.0 - 0.5).cos();
        let people = PEOPLE_AN_HOUR * daylight;
        let is_attack = ATTACK_HOURS_AGO.contains(&hours_ago);
        let all = people
            + if is_attack {
                ATTACK_BOTS_AN_HOUR
            } else {
                BOTS_AN_HOUR
            };
        let count = (all * rng.between(0.7, 1.3)).round() as u64;
        for place in 0..count {
            let number = visitors.len();
            let family = bots.get(rng.below(bots.len())).copied();
            let family = family
                .filter(|_| !rng.chance(people / all))
                .unwrap_or(Family::PersonLike);
            let action = rng.pick(["signup", "signup", "signup", "login", "checkout"]);
            let is_person = family == Family::PersonLike;
            let member = members.get(rng.below(members.len().max(1))).copied();
            let who = member
                .filter(|_| is_person && action != "signup")
                .unwrap_or(number);
            members.extend((is_person && action == "signup").then_some(number));
            let unix_ms = start + HOUR_MS * place / count;
            visitors.push(Visitor {
                unix_ms,
                action,
                family,
                number,
                who,
            });
        }
    }
    visitors
}

impl Visitor {
    pub fn is_bot(&self) -> bool {
        self.family != Family::PersonLike
    }

    pub fn account(&self) -> String {
        format!("u_{}", 1000 + self.who)
    }

    pub fn email(&self) -> String {
        let rng = &mut self.rng("email");
        let name = rng.pick([
            "amber", "birch", "cedar", "dune", "fern", "heron", "lark", "moss", "otter", "wren",
        ]);
        let tail = rng.pick([
            "brook", "cove", "field", "grove", "hill", "marsh", "ridge", "vale",
        ]);
        let domain = rng.pick([
            "mail", "post", "inbox", "letters", "home", "work", "uni", "net",
        ]);
        format!(
            "{name}.{tail}{}@{domain}{}.example",
            rng.below(100),
            rng.below(30)
        )
    }

    /// From the ranges for documentation. Bots share a few addresses.
    pub fn ip(&self) -> String {
        match self.is_bot() {
            true => format!("203.0.113.{}", 1 + self.who % 60),
            false => format!("2001:db8:{:x}::1", self.rng("ip").below(0xffff)),
        }
    }

    pub fn records(&self) -> Vec<Record> {
        let browser = Environment {
            webdriver: Some(self.family == Family::Stock),
            viewport: Some((1200, 700)),
            ..Environment::default()
        };
        let view = PageView {
            start_ms: 0,
            duration_ms: 0,
            path: format!("/{}", self.action),
            reached: None,
            hidden_ms: None,
            scrolling: None,
        };
        let mut records = vec![Record::Environment(browser.into()), Record::PageView(view)];
        let trace = match self.is_bot() {
            true => self.family.generate(SEED, self.number),
            false => individual(SEED, self.who, self.number),
        };
        records.extend(extract(&trace).records);
        records
    }

    fn rng(&self, purpose: &str) -> SeededRng {
        SeededRng::new(SEED, &format!("{purpose} {}", self.who))
    }
}
