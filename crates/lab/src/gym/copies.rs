//! Recordings played again, disguised.

use super::keystrokes::sort;
use super::recorder::reposition;
use crate::rng::SeededRng;
use crate::trace::{Label, Trace};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Disguise {
    /// Moved by up to 200 px and started up to 5 s later.
    Shifted,
    /// Also stretched by up to a quarter, in space and in time.
    Scaled,
    /// Also with noise on every event: a deviation of 0.5 to 3 px and of 1 to 12 ms.
    Jittered,
}

impl Disguise {
    pub const ALL: [Self; 3] = [Self::Shifted, Self::Scaled, Self::Jittered];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shifted => "shifted",
            Self::Scaled => "scaled",
            Self::Jittered => "jittered",
        }
    }

    pub fn apply(self, recording: &Trace, rng: &mut SeededRng) -> Trace {
        let mut events = recording.events.clone();
        let (dx, dy, delay_ms) = (
            rng.between(-200.0, 200.0),
            rng.between(-200.0, 200.0),
            rng.between(0.0, 5_000.0),
        );
        let mut stretch = || {
            if self == Self::Shifted {
                1.0
            } else {
                rng.scale(0.8, 1.25)
            }
        };
        let (zoom, tempo) = (stretch(), stretch());
        let (noise_px, noise_ms) = match self {
            Self::Jittered => (rng.scale(0.5, 3.0), rng.scale(1.0, 12.0)),
            _ => (0.0, 0.0),
        };
        reposition(&mut events, |x, y| {
            (
                x * zoom + dx + rng.normal(noise_px),
                y * zoom + dy + rng.normal(noise_px),
            )
        });
        // A player keeps the events in order, whatever it does to their times.
        let mut earliest = 0.0_f64;
        for event in &mut events {
            earliest = earliest.max(event.t * tempo + delay_ms + rng.normal(noise_ms));
            event.t = earliest;
        }
        sort(&mut events);
        Trace {
            id: format!("{}/{}", recording.id, self.name()).into(),
            label: Some(Label::Bot),
            events,
            ..Trace::default()
        }
    }
}
