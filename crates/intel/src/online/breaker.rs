//! Keeps visitors from waiting on a server that has stopped answering in time.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::time::Instant;

/// One late answer may be the fault of the domain that was asked about.
const MISSES_TO_OPEN: u8 = 3;
const PROBE_EVERY: Duration = Duration::from_secs(1);

/// While it is open no one waits, and an occasional lookup goes out to see if the server is back.
#[derive(Default)]
pub struct Breaker(Mutex<State>);

#[derive(Default)]
struct State {
    misses: u8,
    next_probe: Option<Instant>,
}

impl Breaker {
    pub fn is_open(&self) -> bool {
        self.state().misses >= MISSES_TO_OPEN
    }

    /// Whether a lookup may go out now.
    pub fn admit(&self) -> bool {
        let (mut state, now) = (self.state(), Instant::now());
        if state.misses < MISSES_TO_OPEN {
            return true;
        }
        let due = state.next_probe.is_none_or(|next| next <= now);
        if due {
            state.next_probe = Some(now + PROBE_EVERY);
        }
        due
    }

    pub fn answered(&self) {
        *self.state() = State::default();
    }

    pub fn missed(&self) {
        let mut state = self.state();
        state.misses = state.misses.saturating_add(1);
    }

    /// Opens at once, and says whether it was closed before.
    pub fn trip(&self) -> bool {
        std::mem::replace(&mut self.state().misses, MISSES_TO_OPEN) < MISSES_TO_OPEN
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
