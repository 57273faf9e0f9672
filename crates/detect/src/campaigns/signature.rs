//! What a campaign is called, and the forms in which it leaves a memory.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Reference;
use super::library::{MAX_STROKES, MAX_USES};
use super::stroke::Descriptor;
use super::style::Style;

/// A campaign, as one of its members' visits meets it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Campaign {
    pub id: CampaignId,
    /// What ties this visit to it.
    pub ties: Ties,
    /// Its visits to this site so far, with this one.
    pub size: u32,
}

/// Sixteen hexadecimal digits. It comes from the reference of the visit that formed the campaign.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct CampaignId(pub u64);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tie {
    /// Recorded strokes that are used again.
    Strokes,
    /// One hand or generator, by each kind of input.
    Mouse,
    Keys,
    Touch,
}

/// A set of ties, serialised as a list.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Vec<Tie>", from = "Vec<Tie>")]
pub struct Ties(u8);

/// All that another memory needs to recognise a campaign's members: strokes without place or
/// direction, and averages over many visits. It names no visit, account, site or time.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Signature {
    pub id: CampaignId,
    /// All that has tied any member.
    pub ties: Ties,
    /// Each with how often it was used.
    pub(super) strokes: Vec<(Descriptor, u8)>,
    pub(super) style: Option<Style>,
}

#[derive(Deserialize)]
struct Unchecked {
    id: CampaignId,
    ties: Ties,
    strokes: Vec<(Descriptor, u8)>,
    style: Option<Style>,
}

/// A campaign with its history at one site, from which that site's memory is restored.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub signature: Signature,
    pub size: u32,
    /// It was imported or shared.
    pub is_adopted: bool,
    pub formed_unix_ms: u64,
    /// When its latest member came.
    pub active_unix_ms: u64,
}

impl Signature {
    /// Signatures of different formats measure different things. Whatever stores one says which.
    pub const FORMAT: u8 = 1;
}

impl TryFrom<Unchecked> for Signature {
    type Error = &'static str;

    fn try_from(it: Unchecked) -> Result<Self, Self::Error> {
        if it.strokes.len() > MAX_STROKES {
            Err("the campaign has more strokes than any can hold")
        } else if (it.strokes.iter()).any(|(_, uses)| !(1..=MAX_USES).contains(uses)) {
            Err("the uses of one of the campaign's strokes are out of range")
        } else if it.style.as_ref().is_some_and(|style| !style.is_valid()) {
            Err("the campaign's traits are incomplete or out of range")
        } else {
            Ok(Self {
                id: it.id,
                ties: it.ties,
                strokes: it.strokes,
                style: it.style,
            })
        }
    }
}

impl CampaignId {
    pub(super) fn formed_by(reference: Reference) -> Self {
        let digest = Sha256::digest(reference.0);
        Self(digest.first_chunk().copied().map_or(0, u64::from_be_bytes))
    }
}

impl fmt::Display for CampaignId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl FromStr for CampaignId {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_hex = text.len() == 16 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        let id = u64::from_str_radix(text, 16).ok().filter(|_| is_hex);
        id.map(Self)
            .ok_or("a campaign's id is 16 hexadecimal digits")
    }
}

impl From<CampaignId> for String {
    fn from(id: CampaignId) -> Self {
        id.to_string()
    }
}

impl TryFrom<String> for CampaignId {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl Tie {
    pub const ALL: [Self; 4] = [Self::Strokes, Self::Mouse, Self::Keys, Self::Touch];

    pub fn name(self) -> &'static str {
        match self {
            Self::Strokes => "strokes",
            Self::Mouse => "mouse",
            Self::Keys => "keys",
            Self::Touch => "touch",
        }
    }
}

impl Ties {
    pub fn contains(self, tie: Tie) -> bool {
        self.0 & (1 << tie as u8) != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Tie> {
        Tie::ALL.into_iter().filter(move |tie| self.contains(*tie))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl From<Tie> for Ties {
    fn from(tie: Tie) -> Self {
        Self(1 << tie as u8)
    }
}

impl FromIterator<Tie> for Ties {
    fn from_iter<I: IntoIterator<Item = Tie>>(ties: I) -> Self {
        ties.into_iter().map(Self::from).fold(Self(0), Self::union)
    }
}

impl From<Vec<Tie>> for Ties {
    fn from(ties: Vec<Tie>) -> Self {
        ties.into_iter().collect()
    }
}

impl From<Ties> for Vec<Tie> {
    fn from(ties: Ties) -> Self {
        ties.iter().collect()
    }
}
