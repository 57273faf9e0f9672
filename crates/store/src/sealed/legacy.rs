//! Rows that hold the JSON of a reply, as all did up to database 20. The ledger covers their bytes,
//! so they are never rewritten. New ones come only from an upgrade of a database that had no vault,
//! and from programs that store an [`Assessment`].

use kinesic_engine::AssessmentRecord;
use kinesic_engine::record::Header;
use kinesic_engine::view::reply::Assessed;
use serde::Deserialize;

use super::{Sealed, Summary};
use crate::vault::canonical_ip;
use crate::{Assessment, Result, StoreError, Vault};

/// Stands for the IP address in a sealed reply, which outlives it. UTF-8 has no such byte.
const IP_MARK: u8 = 0xff;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Reply {
    decision: Option<String>,
    risk: Option<u8>,
    reasons: Vec<Reason>,
}

#[derive(Deserialize)]
struct Reason {
    code: String,
}

impl Sealed {
    pub fn of_reply(clear: &Assessment, vault: &Vault) -> Result<Self> {
        let reply: Reply = serde_json::from_str(&clear.reply).unwrap_or_default();
        let summary = Summary {
            decision: reply.decision,
            risk: reply.risk,
            reasons: reply.reasons.into_iter().map(|it| it.code).collect(),
        };
        let (header, body) = (clear.header(), mark_ip(&clear.reply, clear.ip.as_deref()));
        let behaviour = clear.records.clone();
        Self::of_parts(&header, summary, &body, behaviour, clear.retry_key, vault)
    }

    /// Of a row of either kind.
    pub fn open_with_reply(self, vault: &Vault) -> Result<Assessment> {
        let (header, body) = (self.header(vault)?, self.body(vault)?);
        let reply = match AssessmentRecord::decode(&body) {
            Some(record) => {
                let header = header.clone();
                let record = AssessmentRecord { header, ..record? };
                serde_json::to_string(&Assessed::from(&record)).map_err(std::io::Error::from)?
            }
            None => reply(&body, &header)?,
        };
        let retry_key = self.retry_key;
        Ok(Assessment::new(header, reply, self.behaviour(), retry_key))
    }
}

pub fn reply(body: &[u8], header: &Header) -> Result<String> {
    unmark_ip(body, header.ip.as_deref())
}

/// Replaces the address wherever it is not the tail or the start of something longer.
fn mark_ip(reply: &str, ip: Option<&str>) -> Vec<u8> {
    let Some(ip) = ip.map(canonical_ip).filter(|ip| !ip.is_empty()) else {
        return reply.into();
    };
    let goes_on = |next: char| next.is_ascii_alphanumeric();
    let mut pieces = reply.split(&ip);
    let mut before = pieces.next().unwrap_or_default();
    let mut marked = Vec::from(before);
    for after in pieces {
        if before.ends_with(goes_on) || before.ends_with('\\') || after.starts_with(goes_on) {
            marked.extend(ip.bytes());
        } else {
            marked.push(IP_MARK);
        }
        marked.extend(after.bytes());
        before = after;
    }
    marked
}

/// Once the address is gone, `facts.ip.address` is null, and any other mention says so.
fn unmark_ip(marked: &[u8], ip: Option<&str>) -> Result<String> {
    let pieces = marked.split(|&byte| byte == IP_MARK).map(str::from_utf8);
    let pieces = pieces.collect::<std::result::Result<Vec<_>, _>>();
    let pieces = pieces.map_err(|_| StoreError::Damaged("reply"))?;
    Ok(match ip {
        Some(ip) => pieces.join(&canonical_ip(ip)),
        None => (pieces.join("(expired)")).replace(r#""address":"(expired)""#, r#""address":null"#),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reply_comes_back_whole_with_its_address_and_valid_without() {
        for (ip, reply, expired) in [
            (
                "192.0.2.1",
                r#"{"address":"192.0.2.1","message":"From 192.0.2.1, not 192.0.2.10."}"#,
                r#"{"address":null,"message":"From (expired), not 192.0.2.10."}"#,
            ),
            ("::ffff:192.0.2.1", r#"["192.0.2.1"]"#, r#"["(expired)"]"#),
            (
                "f::1",
                r#"["\f::1","\u001f::1"]"#,
                r#"["\f::1","\u001f::1"]"#,
            ),
        ] {
            let marked = mark_ip(reply, Some(ip));
            assert_eq!(unmark_ip(&marked, Some(ip)).unwrap(), reply);
            assert_eq!(unmark_ip(&marked, None).unwrap(), expired);
        }
    }
}
