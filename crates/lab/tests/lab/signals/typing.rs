use kinesic_lab::gym::Family;
use kinesic_lab::gym::typist::Pace;
use kinesic_wire::Record;
use kinesic_wire::record::KeyClass;

use super::{Case, Scene, apart, shared};

pub const CASES: &[Case] = &[
    apart(
        "typing_dynamics",
        |scene| typed_by(scene, Pace::Uniform),
        |scene| paced(scene, 450, 200),
    ),
    apart(
        "typing_too_fast",
        |scene| burst(scene, 3),
        |scene| burst(scene, 2),
    ),
    shared("typing_burst", |scene| burst(scene, 2)),
    apart(
        "typing_metronomic",
        |scene| typed_by(scene, Pace::Fixed),
        |scene| paced(scene, 500, 250),
    ),
    shared("typing_identical_holds", |scene| {
        // As from an on-screen keyboard, which is slow too.
        scene.keys(|key| (key.gap_ms, key.hold_ms) = (key.gap_ms.saturating_mul(3), Some(50)));
    }),
    shared("typing_no_holds", |scene| {
        scene.keys(|key| key.hold_ms = Some(1))
    }),
    shared("typing_bare_capitals", |scene| {
        scene.keys(|key| match key.class {
            KeyClass::Shift => key.class = KeyClass::Command,
            KeyClass::Capital => key.class = KeyClass::BareCapital,
            _ => {}
        });
    }),
    apart(
        "typing_hidden_tab",
        |scene| scene.runs(|_, run| run.hidden = run.keys.len() as u8),
        |scene| {
            scene.runs(|index, run| run.hidden = if index == 0 { 2 } else { 0 });
        },
    ),
    shared("typing_scripted", |scene| {
        scene.runs(|_, run| run.untrusted = run.keys.len() as u8)
    }),
    apart(
        "typing_instant_switch",
        |scene| held_until_typing(scene, usize::MAX),
        |scene| held_until_typing(scene, 1),
    ),
];

fn typed_by(scene: &mut Scene, pace: Pace) {
    let is_typing = |record: &Record| {
        matches!(
            record,
            Record::Keys(_) | Record::SecretKeys(_) | Record::Fingering(_)
        )
    };
    scene.graft(&Family::Typing(pace).generate(7, 0), is_typing);
}

/// Intervals and holds spread evenly over a range, whatever the text.
fn paced(scene: &mut Scene, least_ms: u16, range_ms: u16) {
    let mut rng = kinesic_lab::rng::SeededRng::new(7, "paced");
    scene
        .visit
        .records
        .retain(|record| !matches!(record, Record::Fingering(_)));
    scene.keys(|key| {
        key.gap_ms = least_ms + rng.below(range_ms.into()) as u16;
        key.hold_ms = Some(50 + rng.below(40) as u16);
    });
}

/// The first `fields` fields at 10 ms a key.
fn burst(scene: &mut Scene, fields: u8) {
    let secret = |record: &Record| matches!(record, Record::SecretKeys(_));
    scene.runs(|_, run| {
        if run.field.unwrap().0 < fields {
            run.keys.iter_mut().for_each(|key| key.gap_ms = 10);
        }
    });
    for record in scene
        .visit
        .records
        .iter_mut()
        .filter(|record| fields > 2 && secret(record))
    {
        if let Record::SecretKeys(keys) = record {
            keys.gap_ms = 10;
        }
    }
}

/// The first `count` clicks end as the typing begins.
fn held_until_typing(scene: &mut Scene, count: usize) {
    let mut starts = Vec::new();
    scene.runs(|_, run| starts.push(run.start_ms));
    let mut clicks = Vec::new();
    scene.clicks(|_, click| clicks.push(*click));
    scene
        .visit
        .records
        .retain(|record| !matches!(record, Record::Click(_)));
    for (index, start_ms) in starts.iter().cycle().take(3).enumerate() {
        let mut click = clicks[index];
        click.at_ms = start_ms
            - if index < count {
                20 + u32::from(click.hold_ms.unwrap())
            } else {
                900
            };
        scene.visit.records.push(Record::Click(click));
    }
}
