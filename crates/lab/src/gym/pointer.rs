//! Bots' hands: each draws its parameters once, then moves and clicks by them.

mod curves;
mod library;
mod noise;

pub use curves::Curve;
pub(super) use curves::spline;
pub(super) use library::Library;

use self::curves::Plan;
use self::noise::Noise;
use super::form::{Field, Target};
use super::page::{Page, Point, centre};
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

pub struct Hand {
    plan: Plan,
    noise: Noise,
    device: &'static str,
    step_ms: f64,
    /// How much that varies from move to move, in bots that fix the number of steps instead.
    step_spread: f64,
    /// How much each step's time varies, as a share of it.
    step_jitter: f64,
    /// The chance, at each step, of stopping for a moment.
    hesitation: f64,
    overshoot_chance: f64,
    /// How far from the centre it aims, as a share of the target.
    scatter: f64,
    settle_ms: f64,
    hold_ms: f64,
    /// How much those two vary, as a share of them.
    click_jitter: f64,
    pressure: f32,
}

impl Hand {
    pub fn random(curve: Curve, rng: &mut SeededRng) -> Self {
        Self {
            plan: Plan::random(curve, rng),
            noise: Noise::random(rng),
            device: "mouse",
            step_ms: if rng.chance(0.25) {
                1000.0 / 60.0
            } else {
                rng.scale(4.0, 45.0)
            },
            step_spread: rng.pick([0.0, 0.0, 0.5]),
            step_jitter: rng.pick([0.0, 0.05, 0.2, 0.5]),
            hesitation: rng.pick([0.0, 0.0, 0.0, 0.03]),
            overshoot_chance: rng.pick([0.0, 0.0, 0.3, 0.8]),
            scatter: rng.between(0.1, 0.45),
            settle_ms: rng.pick([0.0, 1.0, 1.0]) * rng.scale(30.0, 400.0),
            hold_ms: rng.pick([0.0, 1.0, 1.0, 1.0]) * rng.between(40.0, 140.0),
            click_jitter: rng.pick([0.0, 0.3, 0.5]),
            pressure: 0.5,
        }
    }

    /// Playwright, Puppeteer and ChromeDriver.
    pub(super) fn driver(rng: &mut SeededRng) -> Self {
        Self {
            scatter: 0.0,
            settle_ms: 3.0,
            hold_ms: 1.0,
            pressure: 0.0,
            ..Self::random(Curve::Jump, rng)
        }
    }

    pub(super) fn even(rng: &mut SeededRng) -> Self {
        Self {
            noise: Noise::default(),
            step_spread: 0.0,
            step_jitter: 0.02,
            hesitation: 0.0,
            overshoot_chance: 0.0,
            ..Self::random(Curve::Straight, rng)
        }
    }

    pub(super) fn finger(rng: &mut SeededRng) -> Self {
        Self {
            device: "touch",
            ..Self::random(rng.pick(Curve::HUMANISED), rng)
        }
    }

    pub(super) fn is_finger(&self) -> bool {
        self.device == "touch"
    }

    pub(super) fn click(
        &self,
        page: &mut Page,
        target: Target,
        field: Option<&Field>,
        rng: &mut SeededRng,
    ) {
        let ((x, y), [.., width, height]) = (centre(target), target);
        let mut off = |size: f64| size * rng.between(-self.scatter, self.scatter);
        let aim = (x + off(width), y + off(height));
        if self.is_finger() {
            if rng.chance(0.3) {
                self.swipe(page, rng);
            }
            page.pointer = aim;
        } else {
            self.travel(page, aim, rng);
        }
        let mut varied =
            |ms: f64| ms * rng.between(1.0 - self.click_jitter, 1.0 + self.click_jitter);
        page.wait(varied(self.settle_ms) + 0.5);
        page.push(TraceEvent {
            target_box: Some(target.map(|px| px as f32)),
            pressure: Some(self.pressure),
            button: Some(0),
            ..page.pointer_event(EventType::PointerDown, self.device)
        });
        page.focus(field);
        page.wait(varied(self.hold_ms) + 0.5);
        page.push(page.pointer_event(EventType::PointerUp, self.device));
    }

    pub(super) fn travel(&self, page: &mut Page, to: Point, rng: &mut SeededRng) {
        let (dx, dy) = (to.0 - page.pointer.0, to.1 - page.pointer.1);
        if dx.hypot(dy) > 80.0
            && self.plan.curve != Curve::Jump
            && rng.chance(self.overshoot_chance)
        {
            let (past, astray) = (rng.between(0.02, 0.15), rng.scale(2.0, 40.0));
            let beyond = (
                to.0 + dx * past + rng.normal(astray),
                to.1 + dy * past + rng.normal(astray),
            );
            self.glide(page, beyond, rng);
            page.wait(rng.pick([0.0, 1.0]) * rng.between(30.0, 220.0));
        }
        self.glide(page, to, rng);
    }

    fn glide(&self, page: &mut Page, to: Point, rng: &mut SeededRng) {
        let step_ms = rng.log_normal(self.step_ms, self.step_spread);
        let mut points = self.plan.points(page.pointer, to, step_ms, rng);
        self.noise.add(&mut points, step_ms, rng);
        for point in points {
            page.wait(step_ms * (1.0 + rng.between(-self.step_jitter, self.step_jitter)));
            if rng.chance(self.hesitation) {
                page.wait(rng.between(30.0, 250.0));
            }
            page.move_to(point, self.device);
        }
    }

    fn swipe(&self, page: &mut Page, rng: &mut SeededRng) {
        page.pointer = (rng.between(100.0, 300.0), rng.between(450.0, 650.0));
        page.push(page.pointer_event(EventType::PointerDown, self.device));
        let to = (
            page.pointer.0 + rng.normal(25.0),
            page.pointer.1 - rng.between(100.0, 400.0),
        );
        self.glide(page, to, rng);
        page.push(page.pointer_event(EventType::PointerUp, self.device));
        page.wait(rng.between(300.0, 1_200.0));
    }
}
