//! Bots' hands: each draws its parameters once, then moves and clicks by them.

mod curves;
mod noise;

pub use curves::Curve;
pub(super) use curves::spline;

use self::curves::Plan;
use self::noise::Noise;
use super::form::{Field, Target};
use super::page::{Page, Point, centre};
use crate::dice::Dice;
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
    pub fn random(curve: Curve, dice: &mut Dice) -> Self {
        Self {
            plan: Plan::random(curve, dice),
            noise: Noise::random(dice),
            device: "mouse",
            step_ms: if dice.chance(0.25) {
                1000.0 / 60.0
            } else {
                dice.scale(4.0, 45.0)
            },
            step_spread: dice.pick([0.0, 0.0, 0.5]),
            step_jitter: dice.pick([0.0, 0.05, 0.2, 0.5]),
            hesitation: dice.pick([0.0, 0.0, 0.0, 0.03]),
            overshoot_chance: dice.pick([0.0, 0.0, 0.3, 0.8]),
            scatter: dice.between(0.1, 0.45),
            settle_ms: dice.pick([0.0, 1.0, 1.0]) * dice.scale(30.0, 400.0),
            hold_ms: dice.pick([0.0, 1.0, 1.0, 1.0]) * dice.between(40.0, 140.0),
            click_jitter: dice.pick([0.0, 0.3, 0.5]),
            pressure: 0.5,
        }
    }

    /// Playwright, Puppeteer and ChromeDriver.
    pub(super) fn driver(dice: &mut Dice) -> Self {
        Self {
            scatter: 0.0,
            settle_ms: 3.0,
            hold_ms: 1.0,
            pressure: 0.0,
            ..Self::random(Curve::Jump, dice)
        }
    }

    pub(super) fn even(dice: &mut Dice) -> Self {
        Self {
            noise: Noise::default(),
            step_spread: 0.0,
            step_jitter: 0.02,
            hesitation: 0.0,
            overshoot_chance: 0.0,
            ..Self::random(Curve::Straight, dice)
        }
    }

    pub(super) fn finger(dice: &mut Dice) -> Self {
        Self {
            device: "touch",
            ..Self::random(dice.pick(Curve::HUMANISED), dice)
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
        dice: &mut Dice,
    ) {
        let ((x, y), [.., width, height]) = (centre(target), target);
        let mut off = |size: f64| size * dice.between(-self.scatter, self.scatter);
        let aim = (x + off(width), y + off(height));
        if self.is_finger() {
            if dice.chance(0.3) {
                self.swipe(page, dice);
            }
            page.pointer = aim;
        } else {
            self.travel(page, aim, dice);
        }
        let mut varied =
            |ms: f64| ms * dice.between(1.0 - self.click_jitter, 1.0 + self.click_jitter);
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

    pub(super) fn travel(&self, page: &mut Page, to: Point, dice: &mut Dice) {
        let (dx, dy) = (to.0 - page.pointer.0, to.1 - page.pointer.1);
        if dx.hypot(dy) > 80.0
            && self.plan.curve != Curve::Jump
            && dice.chance(self.overshoot_chance)
        {
            let (past, astray) = (dice.between(0.02, 0.15), dice.scale(2.0, 40.0));
            let beyond = (
                to.0 + dx * past + dice.normal(astray),
                to.1 + dy * past + dice.normal(astray),
            );
            self.glide(page, beyond, dice);
            page.wait(dice.pick([0.0, 1.0]) * dice.between(30.0, 220.0));
        }
        self.glide(page, to, dice);
    }

    fn glide(&self, page: &mut Page, to: Point, dice: &mut Dice) {
        let step_ms = dice.log_normal(self.step_ms, self.step_spread);
        let mut points = self.plan.points(page.pointer, to, step_ms, dice);
        self.noise.add(&mut points, step_ms, dice);
        for point in points {
            page.wait(step_ms * (1.0 + dice.between(-self.step_jitter, self.step_jitter)));
            if dice.chance(self.hesitation) {
                page.wait(dice.between(30.0, 250.0));
            }
            page.move_to(point, self.device);
        }
    }

    fn swipe(&self, page: &mut Page, dice: &mut Dice) {
        page.pointer = (dice.between(100.0, 300.0), dice.between(450.0, 650.0));
        page.push(page.pointer_event(EventType::PointerDown, self.device));
        let to = (
            page.pointer.0 + dice.normal(25.0),
            page.pointer.1 - dice.between(100.0, 400.0),
        );
        self.glide(page, to, dice);
        page.push(page.pointer_event(EventType::PointerUp, self.device));
        page.wait(dice.between(300.0, 1_200.0));
    }
}
