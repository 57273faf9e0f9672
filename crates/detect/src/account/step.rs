//! An event, cut down to what the signals read. These types are a stored format.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Settings;
use super::settings::has_word;
use super::stored::{self, Unreadable};

/// Pages that everyone passes on the way in.
const ENTRANCES: [&str; 7] = [
    "signup", "register", "login", "signin", "sign", "verify", "confirm",
];
const PURCHASES: [&str; 4] = ["checkout", "purchase", "order", "payment"];

pub type Step = Timed<Action>;

/// One page, from its opening to its closing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PageView {
    /// When it was opened.
    pub unix_ms: u64,
    pub path: String,
    /// What only the browser knows.
    pub reading: Option<Reading>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Reading {
    pub visible_ms: u32,
    pub hidden_ms: u32,
    /// The furthest point reached, of the distance that the page can scroll. `None` if it fits its
    /// window.
    pub depth_percent: Option<u8>,
    pub scroll_steps: u16,
    /// The deviation of the steps' lengths, in hundredths of their mean.
    pub step_spread: u8,
    /// Steps that went upwards.
    pub steps_back: u16,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Timed<T> {
    pub unix_ms: u64,
    pub what: T,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    Other,
    Signup,
    /// A key was made or something was bought.
    Prize,
    Call(Call),
    View(View),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Call {
    pub endpoint: Option<u16>,
    pub status: Option<u16>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct View {
    pub page: Option<u16>,
    pub role: Role,
    pub reading: Option<Reading>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Role {
    Ordinary,
    Entrance,
    Goal,
}

impl Step {
    /// `kind` is the event's type.
    pub fn of_event(
        kind: &str,
        unix_ms: u64,
        endpoint: Option<&str>,
        status: Option<u16>,
        reading: Option<Reading>,
        settings: &Settings,
    ) -> Self {
        let what = match kind {
            "signup" => Action::Signup,
            "key_created" => Action::Prize,
            "api_call" => Action::Call(Call {
                endpoint: endpoint.map(fingerprint),
                status,
            }),
            "page_view" => Action::View(View {
                page: endpoint.map(fingerprint),
                role: endpoint.map_or(Role::Ordinary, |path| role(path, settings)),
                reading,
            }),
            _ if has_word(kind, &PURCHASES) => Action::Prize,
            _ => Action::Other,
        };
        Self { unix_ms, what }
    }

    pub fn encode_all(steps: &[Self]) -> Vec<u8> {
        stored::encode(&steps)
    }

    pub fn decode_all(bytes: &[u8]) -> Result<Vec<Self>, Unreadable> {
        stored::decode(bytes)
    }
}

impl Call {
    pub fn failed(self) -> bool {
        self.status.is_some_and(|status| status >= 400)
    }

    pub fn was_throttled(self) -> bool {
        self.status == Some(429)
    }

    /// Whether a well-made client tries again.
    pub fn may_be_retried(self) -> bool {
        matches!(self.status, Some(408 | 429 | 500..))
    }
}

fn role(path: &str, settings: &Settings) -> Role {
    match path {
        _ if settings.is_goal(path) => Role::Goal,
        _ if has_word(path, &ENTRANCES) => Role::Entrance,
        _ => Role::Ordinary,
    }
}

/// `/items/7` and `/items/8` are one endpoint. Two others that collide look like one, which a
/// signal meets once in 16,384 accounts that use only two.
fn fingerprint(path: &str) -> u16 {
    let is_id = |part: &str| {
        let is_hex = |c: char| c.is_ascii_hexdigit() || c == '-';
        part.chars().all(|c| c.is_ascii_digit()) || (part.len() >= 16 && part.chars().all(is_hex))
    };
    let names = path.split('/').filter(|part| !is_id(part));
    let hash = names.fold(Sha256::new(), |hash, name| {
        hash.chain_update(name).chain_update("/")
    });
    // Fourteen bits are stored in two bytes.
    u16::from_le_bytes(hash.finalize().first_chunk().copied().unwrap_or_default()) >> 2
}
