//! The same form filled on a phone, with the events and properties that its browser gives.

use super::{filling, slow_down};
use crate::gym::phone::{ANDROID, IPHONE, Phone, show_page};
use crate::gym::recorder;
use crate::rng::SeededRng;
use crate::trace::{EventType, Trace, TraceEvent};

pub fn android_keyboard(trace: &mut Trace, rng: &mut SeededRng) {
    on_screen(&mut trace.events, rng);
    recorder::composing(&mut trace.events);
    on_android(trace, rng);
    open_keyboard(trace, ANDROID, rng);
}

/// The keyboard floats, or the app draws it over its WebView.
pub fn android_uncovered(trace: &mut Trace, rng: &mut SeededRng) {
    android_keyboard(trace, rng);
    show_page(&mut trace.events, ANDROID.page_px);
}

pub fn android_dictation(trace: &mut Trace, rng: &mut SeededRng) {
    filling::dictation(&mut trace.events, rng);
    let inputs = trace.events.iter().filter(|it| it.kind == EventType::Input);
    let keys = Vec::from_iter(inputs.flat_map(|input| {
        [EventType::KeyDown, EventType::KeyUp].map(|kind| TraceEvent {
            key: Some("Unidentified".into()),
            key_code: Some(229),
            field: input.field.clone(),
            ..TraceEvent::new(input.t - 0.5, kind)
        })
    }));
    trace.events.extend(keys);
    on_android(trace, rng);
    open_keyboard(trace, ANDROID, rng);
}

pub fn ios_keyboard(trace: &mut Trace, rng: &mut SeededRng) {
    on_screen(&mut trace.events, rng);
    on_iphone(trace, rng);
    open_keyboard(trace, IPHONE, rng);
}

/// Text with no keys, and under Voice Control with no keyboard either.
pub fn ios_dictation(trace: &mut Trace, rng: &mut SeededRng) {
    filling::dictation(&mut trace.events, rng);
    on_iphone(trace, rng);
    show_page(&mut trace.events, IPHONE.page_px);
}

pub fn autofill(trace: &mut Trace, rng: &mut SeededRng) {
    filling::chrome_autofill(&mut trace.events, rng);
    on_android(trace, rng);
    show_page(&mut trace.events, ANDROID.page_px);
}

pub fn hardware_keyboard(trace: &mut Trace, rng: &mut SeededRng) {
    add_inputs(&mut trace.events);
    on_android(trace, rng);
    show_page(&mut trace.events, ANDROID.page_px);
}

/// A developer tries the form in a desktop browser's device mode, which makes the mouse a finger.
pub fn device_mode(trace: &mut Trace, rng: &mut SeededRng) {
    add_inputs(&mut trace.events);
    tap(&mut trace.events, || (23.0, 1.0));
    trace.environment = Some(ANDROID.emulated(rng));
    show_page(&mut trace.events, ANDROID.page_px);
}

fn on_screen(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    recorder::without_holds(events, rng);
    slow_down(events, rng.between(1.0, 1.6));
    add_inputs(events);
}

/// Android's screens report contacts from under a pixel up, and many report a constant one.
fn on_android(trace: &mut Trace, rng: &mut SeededRng) {
    let (size_px, spread) = (rng.scale(0.3, 45.0), rng.pick([0.0, 0.3, 0.3]));
    let pressure = rng.pick([1.0, 0.4]);
    tap(&mut trace.events, || {
        (rng.log_normal(size_px, spread), pressure)
    });
    trace.environment = Some(ANDROID.real());
}

fn on_iphone(trace: &mut Trace, rng: &mut SeededRng) {
    tap(&mut trace.events, || {
        (rng.pick([21.0, 42.0, 42.0, 63.0]), 0.0)
    });
    trace.environment = Some(IPHONE.real());
}

fn open_keyboard(trace: &mut Trace, phone: Phone, rng: &mut SeededRng) {
    show_page(
        &mut trace.events,
        phone.page_px - rng.between(250.0, 380.0) as f32,
    );
}

/// The person's own presses, made by a finger. `contact` gives each a size and a pressure.
fn tap(events: &mut Vec<TraceEvent>, mut contact: impl FnMut() -> (f64, f32)) {
    events.retain(|event| event.kind != EventType::PointerMove);
    for event in events.iter_mut().filter(|event| event.x.is_some()) {
        let (size_px, pressure) = contact();
        (event.width, event.height) = (Some(size_px as f32), Some(size_px as f32));
        (event.pointer_type, event.pressure) = (Some("touch".into()), Some(pressure));
    }
}

/// A recording may hold the keys alone.
fn add_inputs(events: &mut Vec<TraceEvent>) {
    events.retain(|event| event.kind != EventType::Input);
    let writes = |event: &&TraceEvent| {
        event.kind == EventType::KeyDown && event.key.as_ref().is_some_and(|key| key.len() == 1)
    };
    let inputs = Vec::from_iter(events.iter().filter(writes).map(|key| TraceEvent {
        input_type: Some("insertText".into()),
        chars: Some(1),
        field: key.field.clone(),
        field_type: key.field_type.clone(),
        ..TraceEvent::new(key.t + 0.2, EventType::Input)
    }));
    events.extend(inputs);
}
