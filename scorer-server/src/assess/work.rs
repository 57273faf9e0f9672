//! The built-in step-up: accepts a challenged visitor's proof of work, or sets a puzzle for one.

use kinesic_detect::Facts;
use kinesic_wire::OpenToken;
use kinesic_wire::work::Puzzle;
use serde::Serialize;
use utoipa::ToSchema;

use super::Case;
use crate::http::Problem;
use crate::random;

/// Hashes, for a visitor who is seen for the first time.
const BASE_COST: f32 = 3_000_000.0;
/// Each other account of the same source adds this share of the base.
const STEP: f32 = 0.25;
/// A person behind a busy address must still get through on a slow phone.
const MAX_RISE: f32 = 8.0;
/// Long enough to fill a form again.
const PUZZLE_LIFE_MS: u64 = 30 * 60_000;

/// The reply's `work`.
#[derive(Serialize, ToSchema)]
pub struct Work {
    /// Whether a proof lifted the challenge.
    pub accepted: bool,
    /// What was wrong with the proof that came, if one did.
    error: Option<Flaw>,
    /// For the next try.
    puzzle: Option<String>,
    /// The hashes that the puzzle takes.
    cost: u32,
}

#[derive(Clone, Copy, Serialize, ToSchema)]
#[schema(as = WorkError)]
#[serde(rename_all = "snake_case")]
enum Flaw {
    Invalid,
    WrongSite,
    WrongAction,
    Expired,
    TooCheap,
    Reused,
}

/// `factor` is the policy's.
pub fn cost(factor: f32, facts: &Facts) -> u32 {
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

impl Case<'_> {
    /// Only a valid token is passed in, so no proof can make up for a bad one.
    pub(super) async fn work(
        &self,
        token: Option<&OpenToken>,
        action: &str,
        cost: u32,
    ) -> Result<Work, Problem> {
        let redeemed = match token.filter(|token| token.proof.is_some()) {
            Some(token) => Some(self.redeem(token, cost).await?),
            None => None,
        };
        if let Some(Ok(cost)) = redeemed {
            return Ok(Work {
                accepted: true,
                error: None,
                puzzle: None,
                cost,
            });
        }
        let puzzle = Puzzle {
            id: random::bytes().map_err(Problem::internal)?,
            cost,
            site: self.site.id,
            action: action.into(),
            expires_unix_ms: self.now_unix_ms.saturating_add(PUZZLE_LIFE_MS),
        };
        Ok(Work {
            accepted: false,
            error: redeemed.and_then(Result::err),
            puzzle: Some(puzzle.seal(&self.state.keys.get())),
            cost,
        })
    }

    /// Gives the cost that was paid.
    async fn redeem(&self, token: &OpenToken, cost: u32) -> Result<Result<u32, Flaw>, Problem> {
        let proof = token.proof.as_deref().unwrap_or_default();
        let Some(puzzle) = Puzzle::answered_by(proof, &self.state.keys.get()) else {
            return Ok(Err(Flaw::Invalid));
        };
        let flaws = [
            (puzzle.site != self.site.id, Flaw::WrongSite),
            (puzzle.action != token.action, Flaw::WrongAction),
            (puzzle.expires_unix_ms < self.now_unix_ms, Flaw::Expired),
            // The cost may rise while a person works, but a quiet source's puzzle must not pay for
            // a busy one.
            (puzzle.cost < cost / 2, Flaw::TooCheap),
        ];
        if let Some((_, flaw)) = flaws.into_iter().find(|(found, _)| *found) {
            return Ok(Err(flaw));
        }
        let spender = format!("{:02x?}/{}", token.batch.ticket.visit.0, token.counter);
        let spending = (self.state.store).spend_proof(&puzzle.id, &spender, puzzle.expires_unix_ms);
        Ok(spending.await?.then_some(puzzle.cost).ok_or(Flaw::Reused))
    }
}
