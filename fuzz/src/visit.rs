//! Honest visits to start from, and all that the scorer does with a visit that it has accepted.

use std::hint::black_box;
use std::sync::LazyLock;

use kinesic_detect::baseline::{
    Baseline, Comparison, Context, MAX_BASELINE_BYTES, Observation, Population, Standing, Weights,
};
use kinesic_detect::copies::Sketch;
use kinesic_detect::{Facts, Model, Tuning, Verdict, judge_with};
use kinesic_lab::gym::Family;
use kinesic_lab::replay;
use kinesic_wire::record::{Environment, PageView, Review, SignatureStroke, TabId};
use kinesic_wire::{Record, VisitRecords};

pub static SHIPPED: LazyLock<Option<Model>> = LazyLock::new(|| Model::shipped().ok());
pub static POPULATION: LazyLock<Population> =
    LazyLock::new(|| Population::shipped().unwrap_or_default());

pub const FAMILIES: [Family; 4] = [
    Family::PersonLike,
    Family::Touch,
    Family::Stock,
    Family::FakeAutofill,
];

pub static PERSON: LazyLock<VisitRecords> = LazyLock::new(|| honest(Family::PersonLike));

/// It has learned enough to judge.
pub static OWNER: LazyLock<Baseline> = LazyLock::new(|| {
    let (mut baseline, observation) = (Baseline::default(), observe(&PERSON));
    for _ in 0..4 {
        baseline.learn(&observation, Standing::Confirmed, &POPULATION);
    }
    baseline
});

/// With the kinds of record that the gym does not make.
pub fn honest(family: Family) -> VisitRecords {
    let mut visit = replay::extract(&family.generate(1, 0));
    let environment = Environment {
        user_agent: Some("Mozilla/5.0 (X11; Linux x86_64) Chrome/140.0.0.0".into()),
        platform: Some("Linux x86_64".into()),
        hint_brands: Some("Chromium/140,Not=A?Brand/24".into()),
        screen: Some((1920, 1080)),
        time_zone: Some("Europe/Paris".into()),
        languages: Some("fr-FR,en".into()),
        ..Environment::default()
    };
    let review = Review {
        duration_ms: 900,
        review_ms: 800,
        placements: 1,
        placed_ms: vec![500],
        ..Review::default()
    };
    let others = [
        Record::Environment(Box::new(environment)),
        Record::PageView(page_view()),
        Record::Tab(TabId([1; 16])),
        Record::Review(review),
        Record::SignatureStroke(SignatureStroke::default()),
    ];
    visit.records.splice(..0, others);
    visit
}

pub fn page_view() -> PageView {
    PageView {
        duration_ms: 900,
        path: "/orders/:id/pay".into(),
        hidden_ms: Some(100),
        scrolling: Some(Default::default()),
        ..PageView::default()
    }
}

pub fn assess(visit: &VisitRecords) -> Option<()> {
    let facts = Facts {
        earlier_tokens_ms: vec![0, visit.made_ms / 2],
        ..Facts::default()
    };
    verdict(visit, &facts, SHIPPED.as_ref()?, &Tuning::default());
    black_box(Sketch::of(&visit.records).map(|sketch| sketch.matches(&sketch)));
    assert_eq!(VisitRecords::decode(&visit.encode()).as_ref(), Ok(visit));
    learn(visit);
    Some(())
}

pub fn verdict(visit: &VisitRecords, facts: &Facts, model: &Model, tuning: &Tuning) -> Verdict {
    let verdict = judge_with(visit, facts, model, tuning);
    let mut evidence = verdict.families.values().map(|family| family.evidence);
    assert!(
        verdict.risk <= 100 && evidence.all(f64::is_finite),
        "{verdict:?}"
    );
    verdict
}

pub fn observe(visit: &VisitRecords) -> Observation {
    let context = Context {
        at_unix_ms: Some(visit.made_ms.into()),
        action: "login",
        ..Context::default()
    };
    Observation::new(&visit.records, &context)
}

pub fn compare(baseline: &Baseline, observation: &Observation) -> Comparison {
    baseline.compare(observation, &POPULATION, &Weights::default())
}

/// No visit may spoil the baseline that learns it.
fn learn(visit: &VisitRecords) {
    let (mut baseline, observation) = (OWNER.clone(), observe(visit));
    let before = compare(&baseline, &observation);
    baseline.learn(&observation, Standing::Confirmed, &POPULATION);
    for comparison in [before, compare(&baseline, &observation)] {
        assert!((0.0..=1.0).contains(&comparison.takeover), "{comparison:?}");
    }
    let bytes = baseline.to_bytes();
    assert!(bytes.len() <= MAX_BASELINE_BYTES);
    // Not so if it holds a NaN.
    assert_eq!(Baseline::from_bytes(&bytes), Ok(baseline));
}
