//! Account baselines. The people here are generated; `figures` has the recorded ones.

mod behaviour;
mod change;
mod context;
mod figures;
mod keyboards;
mod learning;
mod signing;

use std::sync::LazyLock;

use kinesic_detect::Tiers;
use kinesic_detect::baseline::*;
use kinesic_lab::rng::SeededRng;
use kinesic_wire::Record;
use kinesic_wire::record::*;

static POPULATION: LazyLock<Population> = LazyLock::new(|| Population::shipped().unwrap());

const HOUR_MS: u64 = 3_600_000;
const DAY_MS: u64 = 24 * HOUR_MS;
const WINDOWS: &str = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/140.0 Safari/537.36";
const IPHONE: &str = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Mobile Safari/604.1";

/// Types a name and a password.
#[derive(Clone, Copy)]
struct Typist {
    seed: u64,
    gap_ms: f64,
    hold_ms: f64,
}

const OWNER: Typist = Typist {
    seed: 1,
    gap_ms: 150.0,
    hold_ms: 80.0,
};
const STRANGER: Typist = Typist {
    seed: 2,
    gap_ms: 330.0,
    hold_ms: 135.0,
};

impl Typist {
    fn login(self, nth: u64) -> Vec<Record> {
        let habit = &mut SeededRng::new(self.seed, "habit");
        let today = &mut SeededRng::new(self.seed, &nth.to_string());
        let mut time = |ms, spread| {
            (habit.log_normal(ms, spread) * today.log_normal(1.0, spread / 2.0)) as u16
        };
        let key = |_| Key {
            class: KeyClass::Letter,
            gap_ms: time(self.gap_ms, 0.35),
            hold_ms: Some(time(self.hold_ms, 0.18)),
        };
        let name = KeyRun {
            start_ms: 1_000,
            field: Some(FieldId(0)),
            keys: (0..18).map(key).collect(),
            repeats: 0,
            untrusted: 0,
            hidden: 0,
        };
        let password = SecretKeys {
            start_ms: 12_000,
            field: FieldId(1),
            keys: 12,
            gap_ms: time(self.gap_ms, 0.15),
            gap_spread: 40,
            hold_ms: Some(time(self.hold_ms, 0.08)),
            hold_spread: 20,
            overlap_percent: 0,
            untrusted: false,
        };
        [
            vec![Record::Keys(name), Record::SecretKeys(password)],
            filled(Method::Typed),
        ]
        .concat()
    }
}

fn filled(method: Method) -> Vec<Record> {
    let fill = |field| Fill {
        start_ms: 1_000,
        duration_ms: 0,
        field: FieldId(field),
        secret: field == 1,
        method,
        inputs: 16,
        chars: 16,
    };
    [0, 1].map(fill).map(Record::Fill).into()
}

fn on(user_agent: &str, device: u8, mut records: Vec<Record>) -> Vec<Record> {
    records.push(Record::Environment(Box::new(Environment {
        user_agent: Some(user_agent.into()),
        screen: Some(if user_agent == IPHONE {
            (390, 844)
        } else {
            (1_920, 1_080 + u16::from(device))
        }),
        device_key: Some([device; 12]),
        ..Environment::default()
    })));
    records
}

fn seen(records: &[Record]) -> Observation {
    Observation::new(records, &Context::default())
}

fn taught(visits: impl IntoIterator<Item = Observation>) -> Baseline {
    let mut baseline = Baseline::default();
    for visit in visits {
        assert!(baseline.learn(&visit, VisitOutcome::Confirmed, &POPULATION));
    }
    baseline
}

fn compare(baseline: &Baseline, visit: &Observation) -> Comparison {
    baseline.compare(visit, &POPULATION, &Weights::default())
}

fn stops(comparison: &Comparison) -> bool {
    Tiers::default()
        .decision(comparison.risk().unwrap())
        .stops()
}

fn codes(comparison: &Comparison) -> Vec<&str> {
    comparison.reasons.iter().map(|it| &*it.code).collect()
}
