//! The built-in step-up: accepts a challenged visitor's proof of work, or sets a puzzle for one.

use kinesic_detect::Facts;
use kinesic_wire::work::Puzzle;

use super::{Call, SpentProof, Visit};
use crate::record::{Work, WorkError};

/// Hashes, for a visitor who is seen for the first time.
const BASE_COST: f32 = 3_000_000.0;
/// Each other account of the same source adds this share of the base.
const STEP: f32 = 0.25;
/// A person behind a busy address must still get through on a slow phone.
const MAX_RISE: f32 = 8.0;
/// Long enough to fill a form again.
const PUZZLE_LIFE_MS: u64 = 30 * 60_000;

impl Call<'_> {
    /// Also returns the proof, if it is accepted. No proof can make up for a bad token.
    pub(super) fn work(&self, action: &str, factor: f32) -> (Work, Option<SpentProof>) {
        let (context, cost) = (self.context, cost(factor, &self.facts));
        let answered = (self.visit).and_then(|visit| Some((visit, visit.token.proof.as_ref()?)));
        let redeemed = answered.map(|(visit, proof)| self.redeem(visit, proof, cost));
        if let Some(Ok(puzzle)) = redeemed {
            let work = Work {
                accepted: true,
                error: None,
                puzzle: None,
                cost: puzzle.cost,
            };
            let proof = SpentProof {
                puzzle: puzzle.id,
                expires_unix_ms: puzzle.expires_unix_ms,
            };
            return (work, Some(proof));
        }
        let puzzle = Puzzle {
            id: context.puzzle_id,
            cost,
            site: context.site,
            action: action.into(),
            expires_unix_ms: context.now_unix_ms.saturating_add(PUZZLE_LIFE_MS),
        };
        let work = Work {
            accepted: false,
            error: redeemed.and_then(Result::err),
            puzzle: Some(puzzle.seal(context.keys)),
            cost,
        };
        (work, None)
    }

    fn redeem(&self, visit: &Visit, proof: &str, cost: u32) -> Result<Puzzle, WorkError> {
        let context = self.context;
        let puzzle = Puzzle::answered_by(proof, context.keys).ok_or(WorkError::Invalid)?;
        let is_expired = puzzle.expires_unix_ms < context.now_unix_ms;
        let errors = [
            (puzzle.site != context.site, WorkError::WrongSite),
            (puzzle.action != visit.token.action, WorkError::WrongAction),
            (is_expired, WorkError::Expired),
            // The cost may rise while a person works, but a quiet source's puzzle must not pay for
            // a busy one.
            (puzzle.cost < cost / 2, WorkError::TooCheap),
            (visit.proof_is_spent, WorkError::Reused),
        ];
        let error = errors.into_iter().find(|(found, _)| *found);
        error.map_or(Ok(puzzle), |(_, error)| Err(error))
    }
}

/// `factor` is the policy's.
fn cost(factor: f32, facts: &Facts) -> u32 {
    let accounts = facts.history.iter().flat_map(|history| {
        let lately = [&history.ip].map(|it| it.as_ref().map(|seen| seen.tally.hour));
        let personal = [&history.device, &history.mailbox, &history.stem];
        let today = personal.map(|it| it.as_ref().map(|seen| seen.tally.day));
        lately.into_iter().chain(today).flatten()
    });
    let others = accounts.max().unwrap_or(0).saturating_sub(1) as f32;
    let tries = facts.earlier_tokens_ms.len() as f32;
    (BASE_COST * factor * (1.0 + STEP * others.max(tries)).min(MAX_RISE)) as u32
}
