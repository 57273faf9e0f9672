//! Several documents that are signed on one page load.
#![cfg(test)]

use kinesic_detect::baseline::{Context, Feature, Observation};
use kinesic_detect::signing::Signing;
use kinesic_wire::Record;
use kinesic_wire::record::{Review, SignatureStroke};

fn contract(start_ms: u32, strokes: u32, speed_px_s: u16) -> Vec<Record> {
    let stroke = |nth| {
        Record::SignatureStroke(SignatureStroke {
            start_ms: start_ms + 5000 + 1000 * nth,
            duration_ms: 600,
            speed_px_s,
            ..SignatureStroke::default()
        })
    };
    let review = Review {
        start_ms,
        duration_ms: 20_000,
        review_ms: 20_000,
        ..Review::default()
    };
    (0..strokes)
        .map(stroke)
        .chain([Record::Review(review)])
        .collect()
}

#[test]
fn a_later_document_is_measured_alone_and_has_no_time_to_open() {
    let samples = |records: &[Record]| {
        Vec::from_iter(Observation::after(&[30_000], records, &Context::default()).samples())
    };
    let (first, second) = (contract(1000, 5, 200), contract(60_000, 2, 700));
    let mut alone = samples(&second);
    assert_eq!(
        alone.extract_if(.., |it| it.0 == Feature::OpenTime).count(),
        1
    );
    assert_eq!(samples(&[first, second].concat()), alone);
}

#[test]
fn a_signature_on_an_earlier_step_counts_until_a_token_is_spent_on_it() {
    let steps = [contract(1000, 5, 200), contract(60_000, 0, 0)].concat();
    let strokes = |spent_ms: &[u32]| Signing::latest(&steps, spent_ms).strokes.len();
    assert_eq!(
        [strokes(&[]), strokes(&[500]), strokes(&[30_000])],
        [5, 5, 0]
    );
}
