//! One period of an account's activity, as the signals see it.

use super::step::{Call, Reading, Timed, View};
use super::{ActivitySummary, DAY_MS, MINUTE_MS, SECOND_MS, Settings, State};
use crate::stats::{median, share, variation};

/// A pause this long ends a sitting: no rate limit's minute explains it.
pub const REST_MS: u64 = 90 * SECOND_MS;

/// Retries this far apart have backed off, even if their start is out of sight.
const PATIENT_MS: f32 = 15_000.0;

pub struct Activity<'a> {
    pub summary: &'a ActivitySummary,
    pub settings: &'a Settings,
    pub now_unix_ms: u64,
    /// Without the retries of a client that backs off.
    pub calls: Vec<Timed<Call>>,
    pub backed_off: bool,
    pub views: &'a [Timed<View>],
}

impl<'a> Activity<'a> {
    pub fn new(
        summary: &'a ActivitySummary,
        settings: &'a Settings,
        now_unix_ms: u64,
        all_calls: &[Timed<Call>],
        views: &'a [Timed<View>],
    ) -> Self {
        let mut calls = Vec::with_capacity(all_calls.len());
        for attempts in all_calls.chunk_by(|call, _| call.what.may_be_retried()) {
            let kept = if backs_off(attempts) { 1 } else { usize::MAX };
            calls.extend(attempts.iter().take(kept));
        }
        Self {
            summary,
            settings,
            now_unix_ms,
            backed_off: calls.len() < all_calls.len(),
            calls,
            views,
        }
    }

    /// The calls that the account made while it was new. Later, or once an operator has vouched for
    /// it, a program is just what a customer runs.
    pub fn early_calls(&self) -> &[Timed<Call>] {
        let vouched = (self.summary.ruling).is_some_and(|it| it.what == State::Trusted);
        let new_ms = u64::from(self.settings.new_days) * DAY_MS;
        let until = (self.summary.first_unix_ms.filter(|_| !vouched))
            .map_or(0, |first| first.saturating_add(new_ms));
        between(&self.calls, 0, until)
    }

    /// The time from signup. A signup long after the first event is a repeat, and says nothing.
    pub fn since_signup_ms(&self, unix_ms: u64) -> Option<u64> {
        let signup = self.summary.signup_unix_ms()?;
        let is_fresh = signup.saturating_sub(self.summary.first_unix_ms?) < DAY_MS;
        unix_ms.checked_sub(signup).filter(|_| is_fresh)
    }

    /// Whether somebody tried the API out before this time: in fits and starts, and with a mistake
    /// or a second endpoint.
    pub fn explored_before(&self, unix_ms: u64) -> bool {
        let calls = between(self.summary.calls.all(), 0, unix_ms);
        let varied = |pair: &[Timed<Call>]| matches!(pair, [a, b] if a.what != b.what);
        calls.len() >= 5
            && variation(&gaps_ms(calls)).is_some_and(|it| it > 0.5)
            && span_ms(calls) > MINUTE_MS
            && calls.windows(2).any(varied)
    }

    /// The views that a browser measured, if they are of more than one page: a dashboard that
    /// reloads itself is left unread for days.
    pub fn readings(&self) -> impl Iterator<Item = Reading> {
        let first = self.views.first().map(|it| it.what.page);
        let roams = self.views.iter().any(|it| Some(it.what.page) != first);
        (self.views.iter()).filter_map(move |it| it.what.reading.filter(|_| roams))
    }
}

/// From `from` up to, and without, `until`.
pub fn between<T>(items: &[Timed<T>], from: u64, until: u64) -> &[Timed<T>] {
    let at = |unix_ms| items.partition_point(|item| item.unix_ms < unix_ms);
    items.get(at(from)..at(until)).unwrap_or_default()
}

pub fn gap_ms<T>(earlier: &Timed<T>, later: &Timed<T>) -> u64 {
    later.unix_ms.saturating_sub(earlier.unix_ms)
}

pub fn gaps_ms<T>(items: &[Timed<T>]) -> Vec<f32> {
    items.windows(2).map(|pair| span_ms(pair) as f32).collect()
}

pub fn span_ms<T>(items: &[Timed<T>]) -> u64 {
    (items.first().zip(items.last())).map_or(0, |(first, last)| gap_ms(first, last))
}

pub fn median_gap_ms<T>(items: &[Timed<T>]) -> Option<f32> {
    median(gaps_ms(items))
}

/// Splits at every pause longer than `pause_ms`.
pub fn runs<T>(items: &[Timed<T>], pause_ms: u64) -> impl Iterator<Item = &[Timed<T>]> {
    items.chunk_by(move |a, b| gap_ms(a, b) <= pause_ms)
}

/// `attempts` are failures and the call after them. The waits grow, or have grown to a ceiling.
fn backs_off(attempts: &[Timed<Call>]) -> bool {
    if attempts.len() < 3 {
        return false;
    }
    let waits = gaps_ms(attempts);
    let grew = |pair: &[f32]| matches!(pair, [a, b] if *b > 1.3 * a);
    let start = waits.iter().take(2).sum::<f32>() / 2.0;
    let usual = median_gap_ms(attempts).unwrap_or(0.0);
    share(1, waits.windows(2).map(grew)).is_some_and(|it| it >= 0.6)
        || (usual > 4.0 * start && usual >= 5000.0)
        || usual >= PATIENT_MS
}
