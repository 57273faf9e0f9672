//! Generated people who differ from each other, and recorded strokes that are used again.

use super::form::Form;
use super::keystrokes;
use super::page::Page;
use super::person_like;
use super::recorder::reposition;
use crate::rng::SeededRng;
use crate::trace::{EventType, Label, START_MS, Trace, TraceEvent};

/// One visit by a person with a tempo, a touch and a mouse of their own, to the seed's form.
/// Plain person-like visits all
/// come from one generator, so a site soon takes them for a campaign.
pub fn individual(seed: u64, person: usize, visit: usize) -> Trace {
    let id = format!("gym/individual/{seed}/{person}/{visit}");
    let (form, rng) = (
        Form::random(&mut SeededRng::new(seed, "form")),
        &mut SeededRng::new(seed, &id),
    );
    let mut page = Page::new(rng);
    person_like::fill(&mut page, &form, rng);
    let mut trace = Trace {
        id: id.into(),
        events: page.submit(form.fields.len()),
        ..Trace::default()
    };
    let rng = &mut SeededRng::new(seed, &format!("individual/{person}"));
    let [moving, typing, settling, clicking, pausing, starting] =
        [0.25, 0.3, 0.6, 0.4, 0.45, 0.45].map(|spread| rng.log_normal(1.2, spread));
    let [digits, shifting] = [0.5, 0.7].map(|spread| rng.log_normal(1.0, spread));
    let (hesitation, mut key_factor) = (rng.between(0.0, 0.3), 1.0);
    let (mut previous, mut now_ms) = (None::<(f64, EventType)>, 0.0);
    for event in &mut trace.events {
        use EventType::*;
        let (since_ms, after) = previous.replace((event.t, event.kind)).unwrap_or_default();
        let factor = match (after, event.kind) {
            (PointerMove, PointerMove) => moving,
            (_, PointerDown) => settling,
            (_, PointerUp) => clicking,
            (_, PointerMove) => pausing,
            (PointerUp, _) => starting,
            _ => typing * key_factor,
        };
        now_ms += factor * (event.t - since_ms);
        event.t = now_ms;
        if let Some(key) = event.key.as_deref().filter(|_| event.kind == KeyDown) {
            let habit = match key {
                "Shift" => shifting,
                key if key.parse::<u8>().is_ok() => digits,
                _ => 1.0,
            };
            key_factor = rng.log_normal(habit, hesitation);
        }
    }
    let (hold, unevenness) = (rng.log_normal(0.9, 0.25) / typing, rng.between(0.0, 0.3));
    keystrokes::edit(&mut trace.events, |keys| {
        for hold_ms in keys.iter_mut().filter_map(|key| key.hold_ms.as_mut()) {
            *hold_ms *= rng.log_normal(hold, unevenness);
        }
    });
    super::device::vary(&mut trace.events, rng);
    let zoom = rng.scale(0.6, 1.8);
    reposition(&mut trace.events, |x, y| {
        ((x * zoom).round(), (y * zoom).round())
    });
    trace
}

/// The recording's longest stroke alone: turned, scaled by up to a third, played up to 10% faster
/// or slower, and with noise of up to 1.5 px and 3 ms on every event. `None` if it has no stroke.
pub fn reused_stroke(recording: &Trace, rng: &mut SeededRng) -> Option<Trace> {
    const REST_MS: f64 = 300.0;
    let is_move = |event: &TraceEvent| event.kind == EventType::PointerMove;
    let distance = |stroke: &[TraceEvent]| {
        let (first, last) = (stroke.first()?, stroke.last()?);
        Some((last.x? - first.x?).hypot(last.y? - first.y?) as u32)
    };
    let strokes =
        (recording.events).chunk_by(|a, b| is_move(a) && is_move(b) && b.t - a.t < REST_MS);
    let mut events = strokes.max_by_key(|stroke| distance(stroke))?.to_vec();
    let start_ms = events.first().filter(|event| is_move(event))?.t;
    let ((sin, cos), zoom) = (
        rng.between(0.0, std::f64::consts::TAU).sin_cos(),
        rng.scale(0.75, 1.33),
    );
    let (tempo, noise) = (rng.scale(0.9, 1.1), rng.between(0.0, 1.5));
    reposition(&mut events, |x, y| {
        let (x, y) = (zoom * (x * cos - y * sin), zoom * (x * sin + y * cos));
        (
            (x + rng.normal(noise)).round(),
            (y + rng.normal(noise)).round(),
        )
    });
    let mut earliest = START_MS;
    for event in &mut events {
        earliest = earliest.max(START_MS + tempo * (event.t - start_ms) + rng.normal(2.0 * noise));
        event.t = earliest;
    }

    Some(Trace {
        label: Some(Label::Bot),
        events,
        ..Trace::default()
    })
}
