//! Puts a trace's events in order, on a clock that a page could have.

use kinesic_wire::limits;

use super::ReplayError;
use crate::trace::{EventType, START_MS, TraceEvent};

pub struct Timeline<'a> {
    events: Vec<&'a TraceEvent>,
    /// The recorded time that becomes [`START_MS`], where the times cannot be since page load.
    origin: Option<f64>,
}

impl<'a> Timeline<'a> {
    /// Ends at the last submit, if there is one.
    pub fn of(recorded: &'a [TraceEvent]) -> Result<Self, ReplayError> {
        const LATEST_MS: f64 = limits::TICKET_LIFE_MS as f64;
        let mut events = Vec::from_iter(recorded.iter().filter(|e| e.kind != EventType::Other));
        if !events.iter().all(|event| event.t.is_finite()) {
            return Err(ReplayError::TimeNotFinite);
        }
        events.sort_by(|a, b| a.t.total_cmp(&b.t));
        if let Some(submit) = events.iter().rposition(|e| e.kind == EventType::Submit) {
            events.truncate(submit + 1);
        }
        let [first, last] = [events.first(), events.last()].map(|e| e.map_or(0.0, |e| e.t));
        if last - first > LATEST_MS - START_MS {
            return Err(ReplayError::TooLong);
        }
        let origin = (first < 0.0 || last > LATEST_MS).then_some(first);
        Ok(Self { events, origin })
    }

    pub fn events(&self) -> impl Iterator<Item = (f64, &'a TraceEvent)> {
        let shift = |t| self.origin.map_or(t, |origin| t - origin + START_MS);
        (self.events.iter()).map(move |event| (shift(event.t), *event))
    }
}
