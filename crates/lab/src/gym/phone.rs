//! What phones say about themselves, and a desktop browser that poses as one.

use kinesic_wire::record::Environment;

use super::Family;
use super::form::{Form, Target};
use super::page::{Page, centre};
use super::typist::{self, Pace, Typist};
use crate::rng::SeededRng;
use crate::trace::{EventType, Label, Trace, TraceEvent};

#[derive(Clone, Copy)]
pub struct Phone {
    user_agent: &'static str,
    platform: &'static str,
    screen: (u16, u16),
    /// What the browser's bars leave of the screen.
    pub page_px: f32,
}

pub const ANDROID: Phone = Phone {
    user_agent: "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Mobile Safari/537.36",
    platform: "Linux armv81",
    screen: (412, 915),
    page_px: 839.0,
};

pub const IPHONE: Phone = Phone {
    user_agent: "Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.5 Mobile/15E148 Safari/604.1",
    platform: "iPhone",
    screen: (390, 844),
    page_px: 664.0,
};

impl Phone {
    pub fn real(self) -> Environment {
        Environment {
            user_agent: Some(self.user_agent.into()),
            platform: Some(self.platform.into()),
            max_touch_points: Some(5),
            screen: Some(self.screen),
            ..Environment::default()
        }
    }

    /// In Chromium's device emulation, on any computer.
    pub fn emulated(self, rng: &mut SeededRng) -> Environment {
        Environment {
            platform: Some(rng.pick(["Linux x86_64", "Win32", "MacIntel"]).into()),
            hint_brands: Some("Chromium/156".into()),
            max_touch_points: Some(1),
            ..self.real()
        }
    }
}

/// It inserts each text or types it at a humanised pace, and half the time gives its taps a size.
pub fn emulated(id: String, mut page: Page, form: &Form, rng: &mut SeededRng) -> Trace {
    let phone = rng.pick([ANDROID, IPHONE]);
    let typist = Typist::on_screen(rng.pick(Pace::HUMANISED), rng);
    let (inserts, is_sized) = (rng.chance(0.5), rng.chance(0.5));
    for field in &form.fields {
        tap(&mut page, field.target, is_sized, rng);
        page.focus(Some(field));
        page.wait(rng.log_normal(700.0, 0.4));
        if inserts {
            page.input("insertText", field.text.len());
        } else {
            typist.write(&mut page, &typist::keys_for(&field.text), rng);
        }
    }
    tap(&mut page, form.button, is_sized, rng);
    let mut events = page.submit(form.fields.len());
    show_page(&mut events, phone.page_px);
    Trace {
        id: id.into(),
        label: Some(Label::Bot),
        person: Some(format!("gym/{}", Family::EmulatedPhone.name())),
        environment: Some(phone.emulated(rng)),
        events,
        ..Trace::default()
    }
}

/// So much of the page showed while text was entered.
pub fn show_page(events: &mut [TraceEvent], height_px: f32) {
    for event in events.iter_mut().filter(|it| it.kind == EventType::Input) {
        event.viewport_height = Some(height_px);
    }
}

fn tap(page: &mut Page, target: Target, is_sized: bool, rng: &mut SeededRng) {
    let ((x, y), [.., width, height]) = (centre(target), target);
    page.pointer = (x + rng.normal(width / 8.0), y + rng.normal(height / 8.0));
    page.wait(rng.log_normal(900.0, 0.4));
    let (size_px, pressure) = match is_sized {
        true => (rng.between(18.0, 30.0), rng.between(0.3, 0.8)),
        false => (2.0, 1.0),
    };
    page.push(TraceEvent {
        target_box: Some(target.map(|px| px as f32)),
        width: Some(size_px as f32),
        height: Some(size_px as f32),
        pressure: Some(pressure as f32),
        ..page.pointer_event(EventType::PointerDown, "touch")
    });
    page.wait(rng.log_normal(90.0, 0.2));
    page.push(page.pointer_event(EventType::PointerUp, "touch"));
}
