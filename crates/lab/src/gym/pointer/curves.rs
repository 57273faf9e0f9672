//! The ways in which bots plan a path and its speed.

use std::f64::consts::PI;

use crate::gym::page::Point;
use crate::rng::SeededRng;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Curve {
    Jump,
    Straight,
    /// A straight line under an easing function.
    Eased,
    Bezier,
    /// A spline through random waypoints.
    Spline,
    /// A particle pulled to the target and blown about by a random wind.
    Wind,
    /// The smoothest reach, on a shallow arc.
    MinimumJerk,
    /// A reach that misses, and smaller ones that correct it.
    Submovements,
}

pub struct Plan {
    pub curve: Curve,
    easing: Easing,
    /// Sideways departures, as a share of the distance.
    bend: f64,
    /// If not 0, the departures are up to this many pixels instead, so that short moves bend most.
    bend_px: f64,
    knots: usize,
    /// The knots lie anywhere along the way, in any order, which bends the speed as well as the path.
    unordered: bool,
    /// A movement takes `base_ms`, and `bit_ms` for each doubling of its distance, and `px_ms` a pixel.
    base_ms: f64,
    bit_ms: f64,
    px_ms: f64,
    duration_spread: f64,
    wind: Wind,
}

#[derive(Clone, Copy)]
enum Easing {
    Linear,
    Sine,
    InOut(f64),
    Out(f64),
    In(f64),
    /// Past the target by this much of a spring, and back.
    Back(f64),
    /// Minimum jerk, with time raised to this power to move the peak.
    Jerk(f64),
}

struct Wind {
    gravity: f64,
    gust: f64,
    top_speed: f64,
    calm_px: f64,
}

impl Curve {
    pub const ALL: [Self; 8] = [
        Self::Jump,
        Self::Straight,
        Self::Eased,
        Self::Bezier,
        Self::Spline,
        Self::Wind,
        Self::MinimumJerk,
        Self::Submovements,
    ];
    pub const HUMANISED: [Self; 6] = [
        Self::Eased,
        Self::Bezier,
        Self::Spline,
        Self::Wind,
        Self::MinimumJerk,
        Self::Submovements,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Jump => "jump",
            Self::Straight => "straight",
            Self::Eased => "eased",
            Self::Bezier => "bezier",
            Self::Spline => "spline",
            Self::Wind => "wind",
            Self::MinimumJerk => "minimum-jerk",
            Self::Submovements => "submovements",
        }
    }
}

impl Plan {
    pub fn random(curve: Curve, rng: &mut SeededRng) -> Self {
        let (power, skew) = (rng.between(1.5, 5.0), rng.pick([1.0, 1.0, 0.85, 0.7]));
        let rare = [
            Easing::In(power),
            Easing::Back(power / 2.0),
            Easing::Out(2.0),
        ];
        let rare = rng.pick(rare);
        let eased = rng.pick([
            Easing::Sine,
            Easing::InOut(power),
            Easing::Out(power),
            Easing::Jerk(1.0),
            rare,
        ]);
        let (base_ms, bit_ms, px_ms) = match rng.below(4) {
            0 => (rng.scale(200.0, 1_800.0), 0.0, 0.0),
            1 => (rng.between(0.0, 200.0), 0.0, rng.scale(0.4, 4.0)),
            _ => (rng.between(50.0, 350.0), rng.scale(60.0, 300.0), 0.0),
        };
        Self {
            curve,
            easing: match curve {
                Curve::Straight => Easing::Linear,
                Curve::MinimumJerk => Easing::Jerk(skew),
                Curve::Bezier if rng.chance(0.5) => Easing::Linear,
                Curve::Spline if rng.chance(0.3) => Easing::Linear,
                _ => eased,
            },
            bend: match curve {
                Curve::Straight | Curve::Eased => 0.0,
                Curve::MinimumJerk | Curve::Submovements => rng.scale(0.01, 0.2),
                _ => rng.scale(0.04, 0.6),
            },
            bend_px: rng.pick([0.0, 1.0]) * rng.scale(30.0, 300.0),
            unordered: curve == Curve::Bezier && rng.chance(0.6),
            knots: rng.pick([1, 2, 2, 2, 3, 5]),
            base_ms,
            bit_ms,
            px_ms,
            duration_spread: rng.between(0.0, 0.35),
            wind: Wind {
                gravity: rng.between(4.0, 14.0),
                gust: rng.between(1.5, 9.0),
                top_speed: rng.scale(6.0, 35.0),
                calm_px: rng.scale(6.0, 40.0),
            },
        }
    }

    /// One point for each step of `step_ms`; the last is the target.
    pub fn points(&self, from: Point, to: Point, step_ms: f64, rng: &mut SeededRng) -> Vec<Point> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let distance = dx.hypot(dy);
        let typical_ms =
            self.base_ms + self.bit_ms * (distance / 40.0 + 1.0).log2() + self.px_ms * distance;
        let steps = (rng.log_normal(typical_ms, self.duration_spread) / step_ms).max(3.0) as usize;
        let times = (1..=steps).map(|step| step as f64 / steps as f64);
        let progress = times.clone().map(|time| self.easing.at(time));
        // These are planned from (0, 0) to (1, 0), then turned and stretched into place.
        let unit: Vec<Point> = match self.curve {
            Curve::Jump => return vec![to],
            Curve::Wind => return self.wind.points(from, to, rng),
            Curve::Bezier => {
                let knots = self.knots(distance, rng);
                progress.map(|share| bezier(&knots, share)).collect()
            }
            Curve::Spline => {
                let knots = self.knots(distance, rng);
                progress.map(|share| spline(&knots, share)).collect()
            }
            Curve::Submovements => self.reaches(times, rng),
            Curve::Straight | Curve::Eased | Curve::MinimumJerk => {
                let bend = rng.normal(self.bend);
                progress
                    .map(|share| (share, bend * (PI * share).sin()))
                    .collect()
            }
        };
        let place = |(along, across): Point| {
            (
                from.0 + along * dx - across * dy,
                from.1 + along * dy + across * dx,
            )
        };
        unit.into_iter().map(place).collect()
    }

    fn knots(&self, distance: f64, rng: &mut SeededRng) -> Vec<Point> {
        let bend = if self.bend_px > 0.0 {
            (self.bend_px / distance).min(1.0)
        } else {
            self.bend
        };
        let side = rng.pick([1.0, -1.0, 0.0, 0.0]);
        let looseness = rng.pick([0.1, 0.5, 1.0]);
        let inner = (1..=self.knots).map(|knot| {
            let across = rng.between(-bend, bend);
            let along = if self.unordered {
                rng.between(-0.1, 1.1)
            } else {
                (knot as f64 + rng.between(-looseness, looseness)) / (self.knots + 1) as f64
            };
            (
                along,
                if side == 0.0 {
                    across
                } else {
                    side * across.abs()
                },
            )
        });
        [(0.0, 0.0)]
            .into_iter()
            .chain(inner)
            .chain([(1.0, 0.0)])
            .collect()
    }

    fn reaches(&self, times: impl Iterator<Item = f64>, rng: &mut SeededRng) -> Vec<Point> {
        let miss = (rng.normal(0.07) - 0.04, rng.normal(0.05));
        let left = if self.knots > 2 {
            (miss.0 * rng.normal(0.3), miss.1 * rng.normal(0.3))
        } else {
            (0.0, 0.0)
        };
        let (turn, overlap, bend) = (
            rng.between(0.5, 0.75),
            rng.between(-0.05, 0.2),
            rng.normal(self.bend),
        );
        let reach = |time: f64, start: f64, end: f64| {
            Easing::Jerk(1.0).at(((time - start) / (end - start)).clamp(0.0, 1.0))
        };
        let point = |time| {
            let (first, second, third) = (
                reach(time, 0.0, turn),
                reach(time, turn - overlap, 0.95),
                reach(time, 0.85, 1.0),
            );
            let sum = |goal: f64, miss: f64, left: f64| {
                first * (goal + miss) + second * (left - miss) - third * left
            };
            (
                sum(1.0, miss.0, left.0),
                sum(0.0, miss.1, left.1) + bend * (PI * first).sin(),
            )
        };
        times.map(point).collect()
    }
}

impl Easing {
    fn at(self, time: f64) -> f64 {
        match self {
            Self::Linear => time,
            Self::Sine => (1.0 - (PI * time).cos()) / 2.0,
            Self::InOut(power) if time < 0.5 => (2.0 * time).powf(power) / 2.0,
            Self::InOut(power) => 1.0 - (2.0 - 2.0 * time).powf(power) / 2.0,
            Self::Out(power) => 1.0 - (1.0 - time).powf(power),
            Self::In(power) => time.powf(power),
            Self::Back(spring) => {
                1.0 + (time - 1.0).powi(2) * ((spring + 1.0) * (time - 1.0) + spring)
            }
            Self::Jerk(skew) => {
                let time = time.powf(skew);
                time.powi(3) * (10.0 - 15.0 * time + 6.0 * time * time)
            }
        }
    }
}

impl Wind {
    fn points(&self, mut at: Point, to: Point, rng: &mut SeededRng) -> Vec<Point> {
        const MAX_STEPS: usize = 400;
        let (mut wind, mut velocity, mut limit) = ((0.0, 0.0), (0.0, 0.0), self.top_speed);
        let mut points = Vec::new();
        while points.len() < MAX_STEPS {
            let (dx, dy) = (to.0 - at.0, to.1 - at.1);
            let distance = dx.hypot(dy);
            if distance < 1.5 {
                break;
            }
            let gust = if distance < self.calm_px {
                0.0
            } else {
                self.gust.min(distance) / 5.0_f64.sqrt()
            };
            let mut blow = |old: f64| old / 3.0_f64.sqrt() + rng.between(-gust, gust);
            wind = (blow(wind.0), blow(wind.1));
            if distance < self.calm_px {
                limit = if limit < 3.0 {
                    rng.between(3.0, 6.0)
                } else {
                    limit / 5.0_f64.sqrt()
                };
            }
            let pull = self.gravity / distance;
            velocity = (
                velocity.0 + wind.0 + pull * dx,
                velocity.1 + wind.1 + pull * dy,
            );
            let speed = velocity.0.hypot(velocity.1);
            if speed > limit {
                let brake = rng.between(0.5, 1.0) * limit / speed;
                velocity = (velocity.0 * brake, velocity.1 * brake);
            }
            at = (at.0 + velocity.0, at.1 + velocity.1);
            points.push(at);
        }
        points.push(to);
        points
    }
}

fn bezier(knots: &[Point], share: f64) -> Point {
    let mut points = knots.to_vec();
    while points.len() > 1 {
        points = (points.array_windows())
            .map(|[a, b]| (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1)))
            .collect();
    }
    points.pop().unwrap_or_default()
}

/// Catmull-Rom, from the first knot at 0 to the last at 1.
pub fn spline(knots: &[Point], share: f64) -> Point {
    let last = knots.len().saturating_sub(1);
    let at = share * last as f64;
    let knot = |offset: f64| {
        knots
            .get(((at.floor() + offset) as usize).min(last))
            .copied()
            .unwrap_or_default()
    };
    let ([a, b, c, d], t) = ([-1.0, 0.0, 1.0, 2.0].map(knot), at.fract());
    let blend = |a: f64, b: f64, c: f64, d: f64| {
        b + t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a))) / 2.0
    };
    (blend(a.0, b.0, c.0, d.0), blend(a.1, b.1, c.1, d.1))
}
