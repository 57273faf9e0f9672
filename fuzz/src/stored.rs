//! What the scorer reads back from its database or from Redis. It may be damaged there, so a wrong
//! answer is no fault, but a panic is.

use std::hint::black_box;
use std::sync::LazyLock;

use kinesic_detect::account::{self, Reading, Settings, Step, Trail};
use kinesic_detect::baseline::{Baseline, Observation, Standing};
use kinesic_detect::campaigns::{Arrival, Memory, Reference, Sample, Snapshot};
use kinesic_detect::copies::Sketch;
use kinesic_wire::{RecordLog, VisitId, VisitRecords};

use crate::visit::{self, OWNER, PERSON, POPULATION, SHIPPED};
use crate::{Target, wire};

pub const NOW_UNIX_MS: u64 = 1_800_000_000_000;

/// The first byte says which kind follows.
pub const STORED: Target = Target {
    name: "stored",
    run: |input| match input.split_first()? {
        (0, bytes) => visit::assess(&VisitRecords::decode(bytes).ok()?),
        (1, bytes) => wire::resume(RecordLog::decode(bytes).ok()?),
        (2, bytes) => learn(Baseline::from_bytes(bytes).ok()?, &OBSERVED),
        (3, bytes) => learn(OWNER.clone(), &Observation::from_bytes(bytes).ok()?),
        (4, bytes) => follow(Trail::decode(bytes).ok()?, &steps()),
        (5, bytes) => follow(TRAIL.clone(), &Step::decode_all(bytes).ok()?),
        (6, bytes) => compare(&postcard::from_bytes(bytes).ok()?),
        (7, bytes) => remember(&[postcard::from_bytes(bytes).ok()?], &[]),
        (8, bytes) => remember(&[], &[postcard::from_bytes(bytes).ok()?]),
        _ => None,
    },
    generated: || {
        let sketch = SKETCH
            .as_ref()
            .and_then(|it| postcard::to_allocvec(it).ok());
        let kinds = [
            PERSON.encode(),
            wire::honest_log().encode(),
            OWNER.to_bytes(),
            OBSERVED.to_bytes(),
            TRAIL.encode(),
            Step::encode_all(&steps()),
            sketch.unwrap_or_default(),
            (arrival(0).and_then(|it| postcard::to_allocvec(&it).ok())).unwrap_or_default(),
            (snapshot().and_then(|it| postcard::to_allocvec(&it).ok())).unwrap_or_default(),
        ];
        let seeds = (0..).zip(kinds);
        Vec::from_iter(seeds.map(|(kind, bytes)| [vec![kind], bytes].concat()))
    },
};

pub static TRAIL: LazyLock<Trail> = LazyLock::new(|| {
    let mut trail = Trail::default();
    steps().into_iter().for_each(|step| trail.add(step));
    trail
});

static OBSERVED: LazyLock<Observation> = LazyLock::new(|| visit::observe(&PERSON));
static SKETCH: LazyLock<Option<Sketch>> = LazyLock::new(|| Sketch::of(&PERSON.records));

fn learn(mut baseline: Baseline, observation: &Observation) -> Option<()> {
    black_box(visit::compare(&baseline, observation).risk());
    baseline.learn(observation, Standing::Confirmed, &POPULATION);
    black_box(visit::compare(&baseline, observation).risk());
    Some(())
}

fn follow(mut trail: Trail, steps: &[Step]) -> Option<()> {
    black_box(account::judge(&trail, &Settings::default(), NOW_UNIX_MS));
    steps.iter().for_each(|step| trail.add(*step));
    black_box(account::judge(&trail, &Settings::default(), NOW_UNIX_MS));
    Some(())
}

fn compare(sketch: &Sketch) -> Option<()> {
    let honest = SKETCH.as_ref()?;
    black_box([honest.matches(sketch), sketch.matches(honest)]);
    black_box(sketch.matches(sketch));
    Some(())
}

fn remember(visits: &[Arrival], campaigns: &[Snapshot]) -> Option<()> {
    let mut memory = Memory::default();
    visits.iter().for_each(|it| memory.restore_visit(it));
    campaigns.iter().for_each(|it| memory.restore_campaign(it));
    for arrival in visits.iter().chain(&arrival(1)) {
        black_box(memory.look_up(arrival));
    }
    Some(())
}

/// The same visit, by the stranger of that number.
fn arrival(number: u8) -> Option<Arrival> {
    static SAMPLE: LazyLock<Option<Sample>> =
        LazyLock::new(|| Sample::of(&PERSON.records, SHIPPED.as_ref()?));
    Some(Arrival {
        reference: Reference([number; 16]),
        time_unix_ms: NOW_UNIX_MS,
        visit: VisitId([number; 12]),
        account: None,
        device: None,
        sample: SAMPLE.clone()?,
    })
}

fn snapshot() -> Option<Snapshot> {
    let mut memory = Memory::default();
    let campaign = (0..8).find_map(|number| memory.look_up(&arrival(number)?).campaign)?;
    memory.snapshot(campaign.id)
}

/// A new account that reads a few pages, makes a key and uses it.
fn steps() -> Vec<Step> {
    let kinds = [
        ("signup", 1),
        ("page_view", 6),
        ("key_created", 1),
        ("api_call", 30),
    ];
    let kinds = kinds
        .into_iter()
        .flat_map(|(kind, times)| vec![kind; times]);
    let step = |(n, kind): (u64, &str)| {
        let unix_ms = NOW_UNIX_MS - 600_000 + n * 2_000;
        let (path, status) = (format!("/page-{}", n % 3), 200 + 229 * u16::from(n > 30));
        let (reading, settings) = (Some(Reading::default()), Settings::default());
        Step::of_event(kind, unix_ms, Some(&path), Some(status), reading, &settings)
    };
    (0..).zip(kinds).map(step).collect()
}
