//! One line of the ledger.

use kinesic_wire::SiteId;
use serde_json::{Map, Value};
use sha2::{Digest, Sha256};

pub type Hash = [u8; 32];

/// The kinds that verification gives a meaning to. Any other is only chained.
pub(crate) mod kind {
    pub const VERDICT: &str = "verdict";
    pub const OUTCOME: &str = "outcome";
    pub const ERASED: &str = "erased";
    pub const EXPIRED: &str = "expired";
    pub const SITE_REMOVED: &str = "site_removed";
    pub const CHECKPOINT: &str = "checkpoint";
}

/// Something that happened. The ledger is never erased, so an entry takes numbers, fixed words and
/// Kinesic's own ids: no email, address, account id or note, and no hash of one.
#[derive(Debug, Clone)]
#[must_use]
pub struct Entry {
    pub(super) kind: &'static str,
    time_unix_ms: Option<u64>,
    site: Option<SiteId>,
    subject: Option<String>,
    detail: Map<String, Value>,
    digests: Vec<u8>,
}

/// An entry as it is stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Written {
    /// From 1, without gaps.
    pub number: u64,
    pub time_unix_ms: u64,
    pub kind: String,
    pub site: Option<SiteId>,
    pub subject: Option<String>,
    /// A JSON object.
    pub detail: String,
    pub digests: Vec<u8>,
}

impl Entry {
    /// `kind` is a stored name, such as `"policy_applied"`, and has a row in docs/audit.md.
    pub fn new(kind: &'static str) -> Self {
        Self {
            kind,
            time_unix_ms: None,
            site: None,
            subject: None,
            detail: Map::new(),
            digests: Vec::new(),
        }
    }

    /// By default, the time at which it is appended.
    pub fn at(mut self, time_unix_ms: u64) -> Self {
        self.time_unix_ms = Some(time_unix_ms);
        self
    }

    pub fn site(mut self, site: SiteId) -> Self {
        self.site = Some(site);
        self
    }

    /// The id of the assessment that it concerns.
    pub fn about(mut self, id: &str) -> Self {
        self.subject = Some(id.into());
        self
    }

    pub fn word(self, name: &'static str, word: impl Into<Option<&'static str>>) -> Self {
        self.with(name, word.into())
    }

    pub fn number(self, name: &'static str, number: impl Into<Option<u64>>) -> Self {
        self.with(name, number.into())
    }

    pub(crate) fn with(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.detail.insert(name.into(), value.into());
        self
    }

    pub(crate) fn covering(mut self, digests: Vec<u8>) -> Self {
        self.digests = digests;
        self
    }

    pub(crate) fn has_detail(&self, json: &str) -> bool {
        serde_json::from_str::<Map<_, _>>(json).is_ok_and(|detail| detail == self.detail)
    }

    pub(super) fn written(self, number: u64, now_unix_ms: u64) -> Written {
        Written {
            number,
            time_unix_ms: self
                .time_unix_ms
                .unwrap_or(now_unix_ms)
                .min(i64::MAX as u64),
            kind: self.kind.into(),
            site: self.site,
            subject: self.subject,
            detail: Value::Object(self.detail).to_string(),
            digests: self.digests,
        }
    }
}

impl Written {
    /// A stored format, which docs/audit.md describes.
    pub(crate) fn hash(&self, previous: &Hash) -> Hash {
        (Fields::new("kinesic entry 1").bytes(previous.as_slice()))
            .number(self.number)
            .number(self.time_unix_ms)
            .text(self.kind.as_str())
            .number(self.site.map(|site| u64::from(site.0)))
            .text(self.subject.as_deref())
            .text(self.detail.as_str())
            .bytes(self.digests.as_slice())
            .finish()
    }

    /// `Null` if there is none of that name.
    pub fn detail(&self, name: &str) -> Value {
        let detail = serde_json::from_str::<Map<_, _>>(&self.detail).ok();
        (detail.and_then(|mut it| it.remove(name))).unwrap_or_default()
    }
}

/// Hashes a list of values so that no two lists give the same bytes.
pub(crate) struct Fields(Sha256);

impl Fields {
    pub fn new(label: &str) -> Self {
        Self(Sha256::new()).text(label)
    }

    pub fn bytes<'a>(mut self, value: impl Into<Option<&'a [u8]>>) -> Self {
        let value = value.into();
        let length = value.map_or(u64::MAX, |bytes| bytes.len() as u64);
        self.0.update(length.to_le_bytes());
        self.0.update(value.unwrap_or_default());
        self
    }

    pub fn text<'a>(self, value: impl Into<Option<&'a str>>) -> Self {
        self.bytes(value.into().map(str::as_bytes))
    }

    pub fn number(self, value: impl Into<Option<u64>>) -> Self {
        let bytes = value.into().map(u64::to_le_bytes);
        self.bytes(bytes.as_ref().map(<[u8; 8]>::as_slice))
    }

    pub fn finish(self) -> Hash {
        self.0.finalize().into()
    }
}
