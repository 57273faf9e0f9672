//! An assessment as it is stored, and the digests by which the ledger covers it.

use kinesic_wire::{SiteId, VisitRecords};
use serde::Deserialize;

use crate::ledger::{Fields, Hash, kind};
use crate::sql::{Row, Value};
use crate::vault::{canonical_ip, random};
use crate::{Assessment, Entry, KeyedHash, Personal, Result, RetryKey, StoreError, Vault};

pub const INSERT: &str = "INSERT INTO assessments
    (entry, site, id, time_unix_ms, action, decision, risk, reasons, model, retry_key, salt,
     ip_hash, email_hash, account_hash, ip, email, account, reply, records)";

/// Stands for the IP address in a sealed reply, which outlives it. UTF-8 has no such byte.
const IP_MARK: u8 = 0xff;

pub struct Sealed {
    pub site: SiteId,
    id: String,
    pub time_unix_ms: u64,
    action: Option<String>,
    pub decision: Option<String>,
    risk: Option<u64>,
    pub reasons: String,
    model: String,
    retry_key: Option<RetryKey>,
    /// Goes with the row, so that afterwards not even the key can test a guess on the digests.
    salt: [u8; 16],
    ip_hash: Option<KeyedHash>,
    email_hash: Option<KeyedHash>,
    account_hash: Option<KeyedHash>,
    pub ip: Option<Vec<u8>>,
    email: Option<Vec<u8>>,
    account: Option<Vec<u8>>,
    reply: Vec<u8>,
    pub records: Option<Vec<u8>>,
}

/// What stays readable of a reply, to filter and count by.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Summary {
    decision: Option<String>,
    risk: Option<u8>,
    reasons: Vec<Reason>,
}

#[derive(Deserialize)]
struct Reason {
    code: String,
}

impl Sealed {
    pub fn new(clear: &Assessment, vault: &Vault) -> Result<Self> {
        let (site, id) = (clear.site, &clear.id);
        let summary: Summary = serde_json::from_str(&clear.reply).unwrap_or_default();
        let codes = Vec::from_iter(summary.reasons.into_iter().map(|reason| reason.code));
        let hash = |kind, text: &Option<String>| Some(vault.hash(site, kind, text.as_ref()?));
        let seal = |column, text: &Option<String>| {
            let seal = |text: &String| vault.seal(&place(column, site, id), text.as_bytes());
            text.as_ref().map(seal).transpose()
        };
        let reply = mark_ip(&clear.reply, clear.ip.as_deref());
        Ok(Self {
            site,
            id: id.clone(),
            time_unix_ms: clear.time_unix_ms.min(i64::MAX as u64),
            action: clear.action.clone(),
            decision: summary.decision,
            risk: summary.risk.map(u64::from),
            reasons: codes.join(" "),
            model: clear.model.clone(),
            retry_key: clear.retry_key,
            salt: random()?,
            ip_hash: hash(Personal::Ip, &clear.ip),
            email_hash: hash(Personal::Email, &clear.email),
            account_hash: hash(Personal::Account, &clear.account),
            ip: seal("ip", &clear.ip)?,
            email: seal("email", &clear.email)?,
            account: seal("account", &clear.account)?,
            reply: vault.seal(&place("reply", site, id), &reply)?,
            records: Some(clear.records.clone()),
        })
    }

    pub fn open(self, vault: &Vault) -> Result<Assessment> {
        let place = |column| place(column, self.site, &self.id);
        let open = |column, sealed: Option<Vec<u8>>| {
            (sealed.map(|sealed| vault.open_text(&place(column), &sealed))).transpose()
        };
        let ip = open("ip", self.ip)?;
        let reply = unmark_ip(&vault.open(&place("reply"), &self.reply)?, ip.as_deref())?;
        Ok(Assessment {
            email: open("email", self.email)?,
            account: open("account", self.account)?,
            records: (self.records).unwrap_or_else(|| VisitRecords::default().encode()),
            site: self.site,
            id: self.id,
            time_unix_ms: self.time_unix_ms,
            action: self.action,
            model: self.model,
            retry_key: self.retry_key,
            ip,
            reply,
        })
    }

    pub fn entry(&self) -> Entry {
        (Entry::new(kind::VERDICT).site(self.site).about(&self.id))
            .at(self.time_unix_ms)
            .with("decision", self.decision.clone())
            .number("risk", self.risk)
            .covering(self.digests().concat())
    }

    /// Of all that lasts as long as the row, of the IP address, and of the records: one for each
    /// lifetime. A stored format.
    pub fn digests(&self) -> [Hash; 3] {
        let salted = |label| Fields::new(label).bytes(self.salt.as_slice());
        let lasting = (salted("assessment").number(u64::from(self.site.0)))
            .text(self.id.as_str())
            .number(self.time_unix_ms)
            .text(self.action.as_deref())
            .text(self.decision.as_deref())
            .number(self.risk)
            .text(self.reasons.as_str())
            .text(self.model.as_str())
            .bytes(slice(&self.retry_key))
            .bytes(slice(&self.ip_hash))
            .bytes(slice(&self.email_hash))
            .bytes(slice(&self.account_hash))
            .bytes(self.email.as_deref())
            .bytes(self.account.as_deref())
            .bytes(self.reply.as_slice());
        let ip = salted("ip").bytes(self.ip.as_deref());
        let records = salted("records").bytes(self.records.as_deref());
        [lasting, ip, records].map(Fields::finish)
    }

    /// In the order of [`INSERT`].
    pub fn row(&self, entry: u64) -> [Value; 19] {
        [
            entry.into(),
            self.site.into(),
            self.id.as_str().into(),
            self.time_unix_ms.into(),
            self.action.as_ref().into(),
            self.decision.as_ref().into(),
            self.risk.into(),
            self.reasons.as_str().into(),
            self.model.as_str().into(),
            self.retry_key.into(),
            self.salt.into(),
            self.ip_hash.into(),
            self.email_hash.into(),
            self.account_hash.into(),
            self.ip.as_ref().into(),
            self.email.as_ref().into(),
            self.account.as_ref().into(),
            self.reply.as_slice().into(),
            self.records.as_ref().into(),
        ]
    }

    pub fn read(row: &Row) -> Result<Self> {
        Ok(Self {
            site: row.get("site")?,
            id: row.get("id")?,
            time_unix_ms: row.get("time_unix_ms")?,
            action: row.get("action")?,
            decision: row.get("decision")?,
            risk: row.get("risk")?,
            reasons: row.get("reasons")?,
            model: row.get("model")?,
            retry_key: row.get("retry_key")?,
            salt: row.get("salt")?,
            ip_hash: row.get("ip_hash")?,
            email_hash: row.get("email_hash")?,
            account_hash: row.get("account_hash")?,
            ip: row.get("ip")?,
            email: row.get("email")?,
            account: row.get("account")?,
            reply: row.get("reply")?,
            records: row.get("records")?,
        })
    }
}

fn place(column: &str, site: SiteId, id: &str) -> String {
    format!("assessments.{column} {} {id}", site.0)
}

fn slice<const N: usize>(bytes: &Option<[u8; N]>) -> Option<&[u8]> {
    bytes.as_ref().map(<[u8; N]>::as_slice)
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
