//! Crawlers that leave each page before it can be seen.

use crate::account::Component;
use crate::account::SECOND_MS;
use crate::account::activity::{Activity, gap_ms, runs};
use crate::account::signals::{Nature, Signal};
use crate::account::step::{Timed, View};
use crate::stats::ramp;

pub const SIGNAL: Signal = Signal {
    code: "navigation_rapid",
    part: Component::Navigation,
    message: "Most pages were left within half a second.",
    nature: Nature::Inhuman,
    weight: 0.8,
    measure,
};

const HASTY_MS: u64 = 499;
/// The most tabs that a person opens in one go, and the least time that each then gets.
const MAX_TABS: usize = 20;
const GLANCE_MS: u64 = 3 * SECOND_MS;

/// The backend and the browser may both report a page, so each one's views are read apart. A page
/// that the browser kept open was not left, whatever came next.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let (measured, served): (Vec<_>, Vec<_>) =
        (activity.views.iter().copied()).partition(|it| it.what.reading.is_some());
    let brief = (measured.iter().filter_map(|it| it.what.reading))
        .filter(|it| u64::from(it.visible_ms) + u64::from(it.hidden_ms) <= HASTY_MS);
    let by_browser = strength(brief.count(), measured.len());
    Some(by_browser.max(strength(hasty(&served), served.len().saturating_sub(1))))
}

/// A redirect after every click makes just half of the transitions hasty.
fn strength(hasty: usize, transitions: usize) -> f32 {
    let share = hasty as f32 / transitions.max(1) as f32;
    ramp(share, 0.5, 0.55) * ramp(hasty as f32, 10.0, 18.0)
}

/// Tabs opened in the background come in a run, but time to read them follows, or still may.
fn hasty(views: &[Timed<View>]) -> usize {
    let runs: Vec<_> = runs(views, HASTY_MS).collect();
    let transitions = |(at, run): (usize, &&[Timed<View>])| {
        let needed_ms = GLANCE_MS * run.len() as u64;
        // A slower click in the middle of the opening parts one run from the next.
        let later = runs.iter().skip(at);
        let mut rests = (later.clone().zip(later.skip(1)).take(4))
            .filter_map(|(a, b)| Some(gap_ms(a.last()?, b.first()?)));
        let read = at + 1 == runs.len() || rests.any(|it| it >= needed_ms.max(5 * GLANCE_MS));
        match read && run.len() <= MAX_TABS {
            true => 0,
            false => run.len() - 1,
        }
    };
    runs.iter().enumerate().map(transitions).sum()
}
