//! Bots that do exactly what a recorded person did: the same targets, or the same text.
//!
//! A model trained on people and their twins cannot tell them apart by the task.

use super::keystrokes::Keystroke;
use super::page::{Page, Point};
use super::pointer::{Curve, Hand, Library};
use super::typist::{Named, Pace, Typist};
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

/// The name of the bots that bend recorded strokes onto their targets.
pub(crate) const BENT: &str = "bent";

/// Moves to each place where the person rested or pressed.
pub fn moving(person: &[TraceEvent], curve: Curve, rng: &mut SeededRng) -> Vec<TraceEvent> {
    let hand = Hand::random(curve, rng);
    follow(person, |page, to, rng| hand.travel(page, to, rng), rng)
}

/// The same, by the person's own strokes to other targets. So no stroke crosses from one side of a
/// split to the other. `None` where the person made too few.
pub(crate) fn bending(person: &[TraceEvent], rng: &mut SeededRng) -> Option<Vec<TraceEvent>> {
    let library = Library::new(person, rng)?;
    Some(follow(
        person,
        |page, to, rng| library.travel(page, to, rng),
        rng,
    ))
}

fn follow(
    person: &[TraceEvent],
    travel: impl Fn(&mut Page, Point, &mut SeededRng),
    rng: &mut SeededRng,
) -> Vec<TraceEvent> {
    const REST_MS: f64 = 300.0;
    let placed: Vec<_> = (person.iter())
        .filter_map(|event| Some((event, (event.x?.into(), event.y?.into()))))
        .collect();
    let mut page = Page::new(rng);
    let Some((_, start)) = placed.first() else {
        return Vec::new();
    };
    page.pointer = *start;

    // Some bots never rest, so that their reaches run together.
    let rest_ms = rng.pick([0.0, 150.0, 400.0, 800.0, 800.0]);
    for [(event, at), (next, _)] in placed.array_windows() {
        if event.kind != EventType::PointerMove {
            page.wait(rng.between(1.0, 120.0));
            page.push(page.pointer_event(event.kind, "mouse"));
        } else if next.kind != EventType::PointerMove || next.t - event.t >= REST_MS {
            travel(&mut page, *at, rng);
            page.wait(rest_ms * rng.between(0.3, 1.7));
        }
    }
    if let Some((_, end)) = placed.last() {
        travel(&mut page, *end, rng);
    }
    page.finish()
}

/// Types what the person typed, less their mistakes.
pub fn typing(person: &[Keystroke], pace: Pace, rng: &mut SeededRng) -> Vec<TraceEvent> {
    retype(person, &Typist::random(pace, rng), rng)
}

pub(crate) fn retype(
    person: &[Keystroke],
    typist: &Typist,
    rng: &mut SeededRng,
) -> Vec<TraceEvent> {
    let mut page = Page::new(rng);
    for in_field in person.chunk_by(|a, b| a.down.field == b.down.field) {
        let mut text: Vec<Named> = Vec::new();
        for key in in_field
            .iter()
            .filter(|key| !key.is_modifier() && key.down.repeat != Some(true))
        {
            if key.is("Backspace") {
                text.pop();
            } else {
                text.push((
                    key.down.key.clone().unwrap_or_default(),
                    key.down.code.clone().unwrap_or_default(),
                ));
            }
        }
        page.field.0 = in_field.first().and_then(|key| key.down.field.clone());
        typist.write(&mut page, &text, rng);
        page.wait(rng.between(400.0, 1_500.0));
    }
    page.finish()
}
