//! Seeded bots that fill whole forms. They are labelled by construction.

pub mod alone;
pub mod copies;
pub mod crowd;
mod device;
mod form;
pub mod keystrokes;
pub mod lookalikes;
mod page;
mod person_like;
mod phone;
pub mod pointer;
pub mod recorder;
pub mod twins;
pub mod typist;

use self::form::Form;
use self::page::Page;
use self::pointer::{Curve, Hand};
use self::typist::{Pace, Typist};
use crate::rng::SeededRng;
use crate::trace::{Label, Trace};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// An automation tool's own click and typing.
    Stock,
    /// Straight lines at an even speed, and a fixed delay between keys.
    Even,
    /// Long thought, then a jump and a burst.
    Agent,
    /// Values set at once, dressed as autofill or a password manager.
    FakeAutofill,
    /// A screen reader's clicks and an auto-type tool's keys.
    FakeAssistive,
    /// This curve, with any humanised typing.
    Pointer(Curve),
    /// This pace, with any humanised curve.
    Typing(Pace),
    KeyboardOnly,
    Touch,
    /// Not a bot family: a stand-in for a person, for tests that have no recordings.
    PersonLike,
    /// A typist that models pairs, fingers and mistakes, with any humanised curve.
    Fingered,
    /// A desktop browser's device emulation, with taps timed like a person's.
    EmulatedPhone,
}

impl Family {
    /// Every family but [`Family::PersonLike`].
    pub fn bots() -> Vec<Self> {
        let plain = [
            Self::Stock,
            Self::Even,
            Self::Agent,
            Self::FakeAutofill,
            Self::FakeAssistive,
        ];
        (plain.into_iter())
            .chain(Curve::ALL.map(Self::Pointer))
            .chain(Pace::ALL.map(Self::Typing))
            .chain([
                Self::Fingered,
                Self::KeyboardOnly,
                Self::Touch,
                Self::EmulatedPhone,
            ])
            .collect()
    }

    pub fn all() -> Vec<Self> {
        [Self::bots(), vec![Self::PersonLike]].concat()
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|family| family.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Stock => "stock",
            Self::Even => "even",
            Self::Agent => "agent",
            Self::FakeAutofill => "fake-autofill",
            Self::FakeAssistive => "fake-assistive",
            Self::Pointer(curve) => curve.name(),
            Self::Typing(pace) => pace.name(),
            Self::Fingered => "fingered",
            Self::KeyboardOnly => "keyboard-only",
            Self::Touch => "touch",
            Self::PersonLike => "person-like",
            Self::EmulatedPhone => "emulated-phone",
        }
    }

    /// Whether it tries to pass for a hand.
    pub fn is_humanised(self) -> bool {
        matches!(
            self,
            Self::Pointer(_) | Self::Typing(_) | Self::Fingered | Self::KeyboardOnly | Self::Touch
        )
    }

    /// The same seed and index always give the same trace.
    pub fn generate(self, seed: u64, index: usize) -> Trace {
        let id = format!("gym/{}/{seed}/{index}", self.name());
        let rng = &mut SeededRng::new(seed, &id);
        let form = Form::random(rng);
        let mut page = Page::new(rng);
        match self {
            Self::Stock => stock(&mut page, &form, (5.0, 60.0), rng),
            Self::Agent => stock(&mut page, &form, (1_500.0, 12_000.0), rng),
            Self::Even => {
                let (hand, typist) = (Hand::even(rng), Typist::random(Pace::Fixed, rng));
                humanised(&mut page, &form, Some(&hand), &typist, rng);
            }
            Self::FakeAutofill => fake_autofill(&mut page, &form, rng),
            Self::FakeAssistive => fake_assistive(&mut page, &form, rng),
            Self::Fingered => {
                let hand = Hand::random(rng.pick(Curve::HUMANISED), rng);
                humanised(&mut page, &form, Some(&hand), &Typist::fingered(rng), rng);
            }
            Self::PersonLike => person_like::fill(&mut page, &form, rng),
            Self::EmulatedPhone => return phone::emulated(id, page, &form, rng),
            Self::Pointer(_) | Self::Typing(_) | Self::KeyboardOnly | Self::Touch => {
                let (curve, pace) = (rng.pick(Curve::HUMANISED), rng.pick(Pace::HUMANISED));
                let (hand, typist) = match self {
                    Self::Pointer(curve) => {
                        (Some(Hand::random(curve, rng)), Typist::random(pace, rng))
                    }
                    Self::Typing(pace) => {
                        (Some(Hand::random(curve, rng)), Typist::random(pace, rng))
                    }
                    Self::Touch => (Some(Hand::finger(rng)), Typist::on_screen(pace, rng)),
                    _ => (None, Typist::random(pace, rng)),
                };
                humanised(&mut page, &form, hand.as_ref(), &typist, rng);
            }
        }
        Trace {
            id: id.into(),
            label: (self != Self::PersonLike).then_some(Label::Bot),
            person: Some(format!("gym/{}", self.name())),
            events: page.submit(form.fields.len()),
            ..Trace::default()
        }
    }
}

fn humanised(
    page: &mut Page,
    form: &Form,
    hand: Option<&Hand>,
    typist: &Typist,
    rng: &mut SeededRng,
) {
    let pause_ms = rng.scale(60.0, 900.0);
    let tab_chance = if hand.is_some_and(Hand::is_finger) {
        0.0
    } else {
        rng.pick([0.0, 0.0, 0.4])
    };
    for (index, field) in form.fields.iter().enumerate() {
        match hand.filter(|_| index == 0 || !rng.chance(tab_chance)) {
            Some(hand) => hand.click(page, field.target, Some(field), rng),
            None => {
                typist.press(page, "Tab", rng);
                page.focus(Some(field));
            }
        }
        page.wait(pause_ms * rng.between(0.5, 1.5));
        typist.write(page, &typist::keys_for(&field.text), rng);
        page.wait(pause_ms * rng.between(0.5, 1.5));
    }
    match hand {
        Some(hand) => hand.click(page, form.button, None, rng),
        None => typist.press(page, "Enter", rng),
    }
}

fn stock(page: &mut Page, form: &Form, (least_ms, most_ms): (f64, f64), rng: &mut SeededRng) {
    let (hand, typist) = (Hand::driver(rng), Typist::random(Pace::Instant, rng));
    let (clicks, inserts) = (rng.chance(0.7), rng.chance(0.5));
    for field in &form.fields {
        page.wait(rng.scale(least_ms, most_ms));
        if clicks {
            hand.click(page, field.target, Some(field), rng);
        } else {
            page.focus(Some(field));
        }
        page.wait(rng.scale(least_ms, most_ms) / 3.0);
        if inserts {
            page.input("insertText", field.text.len());
        } else {
            typist.write(page, &typist::keys_for(&field.text), rng);
        }
    }
    page.wait(rng.scale(least_ms, most_ms));
    hand.click(page, form.button, None, rng);
}

fn fake_autofill(page: &mut Page, form: &Form, rng: &mut SeededRng) {
    page.wait(rng.scale(200.0, 5_000.0));
    let managed = rng.chance(0.5);
    for field in &form.fields {
        page.focus(Some(field));
        page.wait(rng.between(0.2, 20.0));
        page.scripted_input(managed);
    }
    page.wait(rng.scale(100.0, 4_000.0));
    if rng.chance(0.5) {
        let hand = if rng.chance(0.5) {
            Hand::driver(rng)
        } else {
            Hand::random(Curve::Jump, rng)
        };
        hand.click(page, form.button, None, rng);
    }
}

fn fake_assistive(page: &mut Page, form: &Form, rng: &mut SeededRng) {
    let typist = Typist::random(Pace::Instant, rng);
    for (index, field) in form.fields.iter().enumerate() {
        page.wait(rng.scale(800.0, 6_000.0));
        page.bare_click(field.target);
        page.focus(Some(field));
        page.wait(rng.scale(500.0, 3_000.0));
        if index < 2 {
            typist.write(page, &typist::keys_for(&field.text), rng);
        } else {
            page.input("insertText", field.text.len());
        }
    }
    page.wait(rng.scale(800.0, 6_000.0));
    page.bare_click(form.button);
}
