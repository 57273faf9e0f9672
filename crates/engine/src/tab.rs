//! Whose browser tab it is. Only the site's backend can say, by a claim or by an assessment.

use kinesic_detect::Decision;
use kinesic_wire::record::TabId;
use kinesic_wire::{Record, VisitRecords};

const HOUR_MS: u64 = 3_600_000;
/// From when the backend last vouched for it.
pub const TIE_LIFE_MS: u64 = 12 * HOUR_MS;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TabTie {
    pub account: String,
    pub expires_unix_ms: u64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TabChange {
    Tie(TabTie),
    Untie,
}

/// The tab that a token was made in, where the site follows tabs.
pub fn of(visit: &VisitRecords) -> Option<TabId> {
    visit.records.iter().rev().find_map(|record| match record {
        Record::Tab(id) => Some(*id),
        _ => None,
    })
}

/// A site may vouch on every page, so a tie that stands is written again only once an hour.
pub fn tie(current: Option<&TabTie>, account: &str, now_unix_ms: u64) -> Option<TabChange> {
    let tie = TabTie {
        account: account.into(),
        expires_unix_ms: now_unix_ms + TIE_LIFE_MS,
    };
    let stands = |old: &TabTie| {
        old.account == account && old.expires_unix_ms + HOUR_MS > tie.expires_unix_ms
    };
    (!current.is_some_and(stands)).then_some(TabChange::Tie(tie))
}

/// Nothing is written unless there was a tie, because anyone can ask.
pub fn untie(current: Option<&TabTie>) -> Option<TabChange> {
    current.map(|_| TabChange::Untie)
}

/// Whoever was stopped at another account's login may not be this tab's owner either.
pub(crate) fn after_assessment(
    current: Option<&TabTie>,
    account: &str,
    decision: Decision,
    now_unix_ms: u64,
) -> Option<TabChange> {
    match decision.stops() {
        false => tie(current, account, now_unix_ms),
        true => untie(current.filter(|tie| tie.account != account)),
    }
}
