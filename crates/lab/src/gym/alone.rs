//! Bots seen through one channel only, as public recordings see people.

use super::form::prose;
use super::keystrokes;
use super::page::Page;
use super::pointer::{Curve, Hand};
use super::typist::{Pace, Typist, keys_for};
use crate::recordings::of_events;
use crate::rng::SeededRng;
use crate::trace::Trace;

/// 30 s of moves between random points, with no press.
pub fn moves(curve: Curve, seed: u64, index: usize) -> Trace {
    let rng = &mut SeededRng::new(seed, &format!("moves/{}/{index}", curve.name()));
    let (hand, mut page) = (Hand::random(curve, rng), Page::new(rng));
    let (end, rest_ms) = (page.t + 30_000.0, rng.scale(50.0, 1_500.0));
    while page.t < end {
        hand.travel(
            &mut page,
            (rng.between(20.0, 1_200.0), rng.between(20.0, 700.0)),
            rng,
        );
        page.wait(rest_ms * rng.between(0.3, 1.7));
    }
    of_events(
        page.finish()
            .into_iter()
            .filter(|event| event.t <= end)
            .collect(),
    )
}

/// The first 40 keys of a sentence, with no field and no input event.
pub fn keys(pace: Pace, seed: u64, index: usize) -> Trace {
    let rng = &mut SeededRng::new(seed, &format!("keys/{}/{index}", pace.name()));
    let (typist, mut page) = (Typist::random(pace, rng), Page::new(rng));
    typist.write(&mut page, &keys_for(&prose(rng)), rng);
    let mut keys = keystrokes::take(&mut page.finish());
    keys.truncate(40);
    let mut events = Vec::new();
    keystrokes::put(&mut events, keys);
    of_events(events)
}
