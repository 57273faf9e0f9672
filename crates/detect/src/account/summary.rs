//! All that is remembered of an account for judging it. Its size has a fixed bound, and steps give
//! the same summary in any order: it has only minimums, maximums, sums and the ends of sorted lists.

use serde::{Deserialize, Serialize};

use super::standing::UNKNOWN;
use super::step::{Action, Call, Step, Timed, View};
use super::stored::{self, Unreadable};
use super::{DAY_MS, State};
use crate::{Decision, Family, Verdict, combine};

/// How many of the first calls are kept, and of the latest; and as many page views.
pub const WINDOW: usize = 100;
/// Evidence stands until the account has been used on this many later days.
pub const ACTIVE_DAYS: usize = 7;
/// The newest visit's share in the pointer and typing parts.
const LEARNING_RATE: f32 = 0.3;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ActivitySummary {
    pub(super) first_unix_ms: Option<u64>,
    pub(super) last_unix_ms: u64,
    pub(super) signup_unix_ms: Option<u64>,
    pub(super) prize_unix_ms: Option<u64>,
    /// The latest days with a step, counted from 1970, oldest first.
    pub(super) active_days: Vec<u64>,
    pub(super) events: u64,
    pub(super) successes: u64,
    pub(super) failures: u64,
    pub(super) calls: HeadAndTail<Call>,
    pub(super) views: HeadAndTail<View>,
    /// What the signup form's assessment decided.
    pub(super) admission: Option<Timed<Decision>>,
    pub(super) pointer: Option<Timed<f32>>,
    pub(super) typing: Option<Timed<f32>>,
    pub(super) taken_over: bool,
    /// An operator's last word, with the time of the last step that it covers.
    pub(super) ruling: Option<Timed<State>>,
    /// A visit has got through, or a signup was excused. It is stored after the rest, and earlier
    /// summaries end without it.
    #[serde(skip)]
    pub(super) let_in: bool,
    /// A visit that got through was later found to belong to a campaign. It is stored after `let_in`.
    #[serde(skip)]
    pub(super) in_campaign: bool,
}

/// What an assessment tells of its account.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Assessed {
    pub unix_ms: u64,
    pub is_signup: bool,
    /// `None` for a visit that is to change nothing, as one without a valid token.
    pub decision: Option<Decision>,
    /// Humanness, from 0 to 1.
    pub pointer: Option<f32>,
    pub typing: Option<f32>,
    /// Sets the state `takeover`, until an operator lifts it.
    pub takeover: bool,
}

/// The first and the last [`WINDOW`] items of a series, in order.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct HeadAndTail<T>(Vec<Timed<T>>);

impl ActivitySummary {
    pub fn add(&mut self, Step { unix_ms, what }: Step) {
        self.events = self.events.saturating_add(1);
        self.note_activity(unix_ms);
        match what {
            Action::Other => {}
            Action::Signup => keep_earliest(&mut self.signup_unix_ms, unix_ms),
            Action::Prize => keep_earliest(&mut self.prize_unix_ms, unix_ms),
            Action::View(what) => self.views.add(Timed { unix_ms, what }),
            Action::Call(what) => {
                let count = match what.failed() {
                    true => &mut self.failures,
                    false => &mut self.successes,
                };
                *count = count.saturating_add(1);
                self.calls.add(Timed { unix_ms, what });
            }
        }
    }

    /// Anyone can name any account in a form, so a stopped visit is held against the account only
    /// when it is the signup, and no visit has got through before it or, for a block, since.
    pub fn assess(&mut self, assessed: Assessed) {
        self.taken_over |= assessed.takeover;
        let Some(decision) = assessed.decision else {
            return;
        };
        let unix_ms = assessed.unix_ms;
        if decision.stops() && self.let_in {
            return;
        }
        let earlier = self.admission.map(|it| it.what);
        let admits = assessed.is_signup && earlier.is_none_or(|earlier| decision < earlier);
        if admits {
            let what = decision;
            self.admission = Some(Timed { unix_ms, what });
            (self.pointer, self.typing) = (None, None);
        } else if decision.stops() {
            return;
        } else if earlier == Some(Decision::Block) {
            (self.admission, self.pointer, self.typing) = (None, None, None);
        }
        if !decision.stops() {
            self.let_in = true;
            self.note_activity(unix_ms);
        }
        learn(&mut self.pointer, assessed.pointer, unix_ms);
        learn(&mut self.typing, assessed.typing, unix_ms);
    }

    /// `trusted` and `watch` set aside all evidence so far. The other states hold until the next
    /// ruling.
    pub fn rule(&mut self, state: State) {
        self.ruling = Some(Timed {
            unix_ms: self.last_unix_ms,
            what: state,
        });
        (self.pointer, self.typing) = (None, None);
        (self.taken_over, self.in_campaign) = (false, false);
        self.admission.take_if(|it| it.what == Decision::Block);
    }

    /// The visit at this time was a person's. True if it was the signup and was stopped: see
    /// [`ActivitySummary::excuse_signup`].
    pub fn clear_signup(&mut self, unix_ms: u64) -> bool {
        self.admission.is_some_and(|it| it.unix_ms == unix_ms) && self.excuse_signup()
    }

    /// One of the tries at signing up was a person's, so the others were theirs or a stranger's.
    /// True if the signup was stopped: its block is then set aside, and so are hands that speak
    /// against the account, in which the signup weighs most.
    pub fn excuse_signup(&mut self) -> bool {
        if !self.admission.is_some_and(|it| it.what.stops()) {
            return false;
        }
        self.admission.take_if(|it| it.what == Decision::Block);
        for hand in [&mut self.pointer, &mut self.typing] {
            hand.take_if(|it| it.what < UNKNOWN);
        }
        self.let_in = true;
        true
    }

    /// A challenged visitor passed the site's own check. A program can pass one too, so it earns no
    /// trust, and lifts a block only for a visit that `is_clean` by its own evidence. True if
    /// anything may have changed.
    pub fn pass_step_up(&mut self, is_signup: bool, is_clean: bool) -> bool {
        let is_blocked = self.signup_decision() == Some(Decision::Block);
        if is_blocked && !is_clean {
            return false;
        }
        let was_let_in = std::mem::replace(&mut self.let_in, true);
        ((is_signup || is_blocked) && self.excuse_signup()) || !was_let_in
    }

    /// Calls for review, until an operator's ruling or until it is set to false. True if that is a change.
    pub fn set_in_campaign(&mut self, in_campaign: bool) -> bool {
        std::mem::replace(&mut self.in_campaign, in_campaign) != in_campaign
    }

    pub fn events(&self) -> u64 {
        self.events
    }

    /// The times of the first and the latest thing that the account did.
    pub fn seen_unix_ms(&self) -> Option<(u64, u64)> {
        Some((self.first_unix_ms?, self.last_unix_ms))
    }

    /// The time of the `signup` event, or else of the signup's assessment.
    pub fn signup_unix_ms(&self) -> Option<u64> {
        let admitted = self.admission.filter(|it| it.what != Decision::Block);
        (self.signup_unix_ms).or(admitted.map(|it| it.unix_ms))
    }

    pub fn signup_decision(&self) -> Option<Decision> {
        self.admission.map(|it| it.what)
    }

    pub fn encode(&self) -> Vec<u8> {
        stored::encode(&(self, self.let_in, self.in_campaign))
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Unreadable> {
        if let Ok((summary, let_in, in_campaign)) = stored::decode(bytes) {
            return Ok(Self {
                let_in,
                in_campaign,
                ..summary
            });
        }
        if let Ok((summary, let_in)) = stored::decode(bytes) {
            return Ok(Self { let_in, ..summary });
        }
        let summary: Self = stored::decode(bytes)?;
        // With no event, only a visit that got through can have been seen.
        let let_in = summary.events == 0 && summary.first_unix_ms.is_some();
        Ok(Self { let_in, ..summary })
    }

    fn note_activity(&mut self, unix_ms: u64) {
        keep_earliest(&mut self.first_unix_ms, unix_ms);
        self.last_unix_ms = self.last_unix_ms.max(unix_ms);
        if let Err(at) = self.active_days.binary_search(&(unix_ms / DAY_MS)) {
            self.active_days.insert(at, unix_ms / DAY_MS);
        }
        if self.active_days.len() > ACTIVE_DAYS {
            self.active_days.remove(0);
        }
    }
}

impl Assessed {
    pub fn of(
        verdict: &Verdict,
        decision: Option<Decision>,
        is_signup: bool,
        unix_ms: u64,
    ) -> Self {
        let humanness = |family| {
            let evidence = verdict.families.get(&family)?.evidence as f32;
            (evidence != 0.0).then(|| 1.0 - f32::from(combine::risk(evidence)) / 100.0)
        };
        Self {
            unix_ms,
            is_signup,
            decision,
            pointer: humanness(Family::Pointer),
            typing: humanness(Family::Typing),
            takeover: false,
        }
    }

    /// Without hands that speak against the visitor, for one whom the site lets in despite them.
    pub fn excused(self) -> Self {
        Self {
            pointer: self.pointer.filter(|it| *it >= UNKNOWN),
            typing: self.typing.filter(|it| *it >= UNKNOWN),
            ..self
        }
    }
}

fn keep_earliest(kept: &mut Option<u64>, unix_ms: u64) {
    *kept = Some(kept.map_or(unix_ms, |kept| kept.min(unix_ms)));
}

fn learn(known: &mut Option<Timed<f32>>, seen: Option<f32>, unix_ms: u64) {
    if let Some(seen) = seen {
        let what = known.map_or(seen, |old| old.what + LEARNING_RATE * (seen - old.what));
        *known = Some(Timed { unix_ms, what });
    }
}

impl<T: Ord> HeadAndTail<T> {
    fn add(&mut self, item: Timed<T>) {
        let at = self.0.partition_point(|kept| *kept <= item);
        self.0.insert(at, item);
        if self.0.len() > 2 * WINDOW {
            self.0.remove(WINDOW);
        }
    }

    pub fn all(&self) -> &[Timed<T>] {
        &self.0
    }

    /// The opening, and the latest items if they are not the same. Each has no gap in it.
    pub fn windows(&self) -> impl Iterator<Item = &[Timed<T>]> {
        let latest = (self.0.len() > WINDOW).then(|| self.0.rchunks(WINDOW).next());
        (self.0.chunks(WINDOW).take(1)).chain(latest.flatten())
    }
}

impl<T> Default for HeadAndTail<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Each time is stored as the distance from the one before, which takes half the space.
impl<T: Serialize> Serialize for HeadAndTail<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut before = 0;
        serializer.collect_seq(self.0.iter().map(|item| {
            let since = std::mem::replace(&mut before, item.unix_ms);
            (item.unix_ms.saturating_sub(since), &item.what)
        }))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for HeadAndTail<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut items = Vec::<Timed<T>>::deserialize(deserializer)?;
        let mut before = 0;
        for item in &mut items {
            item.unix_ms = item.unix_ms.saturating_add(before);
            before = item.unix_ms;
        }
        Ok(Self(items))
    }
}
