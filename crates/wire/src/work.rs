//! The proof of work: a puzzle that the scorer seals, and the answer that a page adds to a token.
//!
//! An answer is [`SOLUTIONS`] rising numbers, each of which makes the first four bytes of
//! `SHA-256(id, number)` small. Many easy searches take a far steadier time than one hard one.
//! `collector-wasm/browser/work` is the page's side.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::ticket::Purpose;
use crate::{SiteId, TicketKeys};

pub const SOLUTIONS: usize = 16;
/// Stands between a token and its proof, and is not base64url.
pub const SEPARATOR: char = '.';
const PURPOSE: &Purpose = b"puzzle";

/// The page reads the first two fields by their place, behind the format version and the key's id.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Puzzle {
    /// Random.
    pub id: [u8; 16],
    /// The number of hashes that an answer takes on average.
    #[serde(with = "postcard::fixint::be")]
    pub cost: u32,
    pub site: SiteId,
    pub action: String,
    pub expires_unix_ms: u64,
}

impl Puzzle {
    /// In base64url.
    pub fn seal(&self, keys: &TicketKeys) -> String {
        URL_SAFE_NO_PAD.encode(keys.seal_for(PURPOSE, self))
    }

    /// The puzzle that `proof` answers. `None` unless it is this scorer's, and the answer is right.
    pub fn answered_by(proof: &str, keys: &TicketKeys) -> Option<Self> {
        let (sealed, answer) = proof.split_once(SEPARATOR)?;
        let sealed = URL_SAFE_NO_PAD.decode(sealed).ok()?;
        let puzzle: Self = keys.open_for(PURPOSE, &sealed).ok()?;
        let answer = URL_SAFE_NO_PAD.decode(answer).ok()?;
        let (numbers, []) = answer.as_chunks::<4>() else {
            return None;
        };
        let right = numbers.len() == SOLUTIONS
            && numbers.is_sorted_by(|a, b| a < b)
            && (numbers.iter()).all(|number| solves(&puzzle.id, puzzle.cost, number));
        right.then_some(puzzle)
    }
}

/// Does a page's work, and returns the proof. `None` if `sealed` is not a puzzle.
pub fn solve(sealed: &str) -> Option<String> {
    let bytes = URL_SAFE_NO_PAD.decode(sealed).ok()?;
    let (id, rest) = bytes.get(2..)?.split_first_chunk()?;
    let cost = u32::from_be_bytes(*rest.first_chunk()?);
    let numbers = (0..u32::MAX).map(u32::to_be_bytes);
    let solutions = numbers.filter(|number| solves(id, cost, number));
    let answer: Vec<u8> = solutions.take(SOLUTIONS).flatten().collect();
    Some(format!(
        "{sealed}{SEPARATOR}{}",
        URL_SAFE_NO_PAD.encode(answer)
    ))
}

fn solves(id: &[u8; 16], cost: u32, number: &[u8; 4]) -> bool {
    let digest = Sha256::new()
        .chain_update(id)
        .chain_update(number)
        .finalize();
    let first = u32::from_be_bytes(digest.first_chunk().copied().unwrap_or([u8::MAX; 4]));
    u64::from(first) * u64::from(cost) < (SOLUTIONS as u64) << 32
}
