use kinesic_wire::Record;
use kinesic_wire::record::Measure;

use super::{Case, Scene, apart};

pub const CASES: &[Case] = &[
    apart(
        "token_refused",
        |scene| scene.facts.token_refused = true,
        |_| {},
    ),
    apart(
        "token_repeated",
        |scene| scene.facts.earlier_tokens_ms = vec![scene.visit.made_ms; 3],
        |scene| {
            // A try after each of two fields, and a double click at the end.
            let mut tries = vec![scene.visit.made_ms];
            scene.fills(|index, fill| {
                tries.extend((index < 2).then_some(fill.start_ms + fill.duration_ms))
            });
            scene.facts.earlier_tokens_ms = tries;
        },
    ),
    apart(
        "token_repeated",
        |scene| clicked_again(scene, 7),
        |scene| clicked_again(scene, 3),
    ),
    apart("records_keys_mismatch", no_keys, |scene| {
        scene.browser(|_| {});
        scene.runs(|_, run| run.repeats = 80);
        scene.fills(|_, fill| fill.inputs += 150);
    }),
    apart(
        "behaviour_copied",
        |scene| scene.facts.near_copies = 1,
        |_| {},
    ),
    apart(
        "time_unwitnessed",
        |scene| scene.visit.ticket_ms = scene.visit.made_ms,
        |scene| {
            // The scorer was down for the first half of the visit.
            scene.visit.ticket_ms = scene.visit.made_ms / 2;
        },
    ),
    apart(
        "records_path_mismatch",
        |scene| scene.strokes(|_, stroke| stroke.distance_px /= 2),
        no_paths,
    ),
    apart("records_path_mismatch", borrowed_shapes, no_paths),
    apart(
        "records_strokes_overlap",
        |scene| scene.strokes(|_, stroke| stroke.start_ms = 1_000),
        |scene| {
            scene.strokes(|_, stroke| stroke.start_ms -= stroke.start_ms % 100);
        },
    ),
    apart("records_keys_mismatch", no_keys, |scene| {
        no_keys(scene);
        scene.visit.complete = false;
    }),
];

/// More clicks on the button while the reply is slow.
fn clicked_again(scene: &mut Scene, times: usize) {
    let mut last = None;
    scene.clicks(|_, click| last = Some(*click));
    let mut click = last.unwrap();
    for _ in 0..times {
        scene.facts.earlier_tokens_ms.push(scene.visit.made_ms);
        scene.visit.made_ms += 700;
        click.at_ms += 700;
        scene.visit.records.push(Record::Click(click));
    }
}

/// As when a token had no room for them.
fn no_paths(scene: &mut Scene) {
    scene.strokes(|_, stroke| stroke.path.clear());
}

fn borrowed_shapes(scene: &mut Scene) {
    scene.strokes(|_, stroke| {
        stroke
            .shape
            .iter_mut()
            .for_each(|shape| shape.set(Measure::Bow, 0.8))
    });
}

fn no_keys(scene: &mut Scene) {
    scene.browser(|_| {});
    scene
        .visit
        .records
        .retain(|record| !matches!(record, Record::Keys(_)));
}
