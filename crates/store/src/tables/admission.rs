//! Which writes of a group may be stored: one lookup for all, then each against those before it.

use std::collections::{HashMap, HashSet};

use kinesic_wire::SiteId;

use super::group_commit::Write;
use crate::sql::{Row, Tx, insert_rows};
use crate::{MAX_EARLIER_TOKENS, Result, Spend, VisitKey};

const LOOKUP: &str = "SELECT column1 AS place,
    EXISTS (SELECT 1 FROM sites WHERE id = column2) AS has_site,
    EXISTS (SELECT 1 FROM assessments WHERE site = column2 AND retry_key = column3) AS repeated,
    EXISTS (SELECT 1 FROM spent_tokens
            WHERE site = column2 AND visit = column4 AND counter = column5) AS spent,
    EXISTS (SELECT 1 FROM spent_proofs WHERE puzzle = column7) AS proof_spent,
    (SELECT count(*) FROM (SELECT 1 FROM spent_tokens
     WHERE site = column2 AND visit = column4 AND action = column6 LIMIT 32) AS tokens) AS earlier
    FROM (";
const _: () = assert!(MAX_EARLIER_TOKENS == 32, "the lookup's LIMIT");

/// A hash of a caller's idempotency key and request.
pub type RetryKey = [u8; 32];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub enum Recorded {
    Stored,
    /// Nothing was stored: the token had been spent.
    AlreadySpent,
    /// Nothing was stored: its proof of work, or another token of the visit, was spent meanwhile,
    /// so judge again. Tokens cause this at most [`MAX_EARLIER_TOKENS`] times, and a proof once.
    Overtaken,
    /// Nothing was stored: an assessment with this retry key is there already.
    Repeated,
    /// Nothing was stored: the site was removed a moment ago.
    NoSite,
}

#[derive(Default)]
pub struct Admission<'a> {
    /// One for each write.
    pub outcomes: Vec<Recorded>,
    pub stored: Vec<&'a Write>,
    retry_keys: HashSet<(SiteId, RetryKey)>,
    tokens: HashSet<(VisitKey, u32)>,
    puzzles: HashSet<[u8; 16]>,
    tokens_for: HashMap<(VisitKey, &'a str), usize>,
}

impl<'a> Admission<'a> {
    /// The transaction must hold the lock on assessments.
    pub async fn of(tx: &mut Tx, group: &'a [Write]) -> Result<Self> {
        let wanted = group.iter().enumerate().map(|(place, write)| {
            let spend = write.effects.spend.as_ref();
            [
                place.into(),
                write.assessment.site.into(),
                write.sealed.retry_key.into(),
                spend.map(|spend| spend.visit.visit).into(),
                spend.map(|spend| spend.counter).into(),
                spend.map(|spend| &spend.action).into(),
                write.effects.proof.map(|proof| proof.puzzle).into(),
            ]
        });
        let rows = insert_rows(tx, LOOKUP, wanted.collect(), ") AS wanted ORDER BY 1").await?;
        let mut admission = Self::default();
        for (write, known) in group.iter().zip(&rows) {
            let outcome = admission.judge(write, known)?;
            admission.outcomes.push(outcome);
            if outcome == Recorded::Stored {
                admission.admit(write);
            }
        }
        Ok(admission)
    }

    fn judge(&self, write: &Write, known: &Row) -> Result<Recorded> {
        if !known.get::<bool>("has_site")? {
            return Ok(Recorded::NoSite);
        }
        let repeats = retry_key(write).is_some_and(|key| self.retry_keys.contains(&key));
        if repeats || known.get("repeated")? {
            return Ok(Recorded::Repeated);
        }
        let spend = write.effects.spend.as_ref();
        let outcome = spend.map_or(Ok(Recorded::Stored), |it| self.judge_token(it, known))?;
        let in_group = (write.effects.proof).is_some_and(|it| self.puzzles.contains(&it.puzzle));
        if outcome == Recorded::Stored && (in_group || known.get("proof_spent")?) {
            return Ok(Recorded::Overtaken);
        }
        Ok(outcome)
    }

    fn judge_token(&self, spend: &Spend, known: &Row) -> Result<Recorded> {
        if self.tokens.contains(&(spend.visit, spend.counter)) || known.get("spent")? {
            return Ok(Recorded::AlreadySpent);
        }
        let in_group = self.tokens_for.get(&(spend.visit, spend.action.as_str()));
        let earlier = known.get::<usize>("earlier")? + in_group.unwrap_or(&0);
        if earlier.min(MAX_EARLIER_TOKENS as usize) > spend.earlier_tokens {
            return Ok(Recorded::Overtaken);
        }
        Ok(Recorded::Stored)
    }

    fn admit(&mut self, write: &'a Write) {
        self.stored.push(write);
        self.retry_keys.extend(retry_key(write));
        (self.puzzles).extend(write.effects.proof.map(|proof| proof.puzzle));
        if let Some(spend) = &write.effects.spend {
            self.tokens.insert((spend.visit, spend.counter));
            *(self.tokens_for.entry((spend.visit, &spend.action))).or_default() += 1;
        }
    }
}

fn retry_key(write: &Write) -> Option<(SiteId, RetryKey)> {
    Some((write.assessment.site, write.sealed.retry_key?))
}
