//! An assessment as it is stored, and the digests by which the ledger covers it.

mod legacy;

use kinesic_engine::AssessmentRecord;
use kinesic_engine::record::Header;
use kinesic_wire::{SiteId, VisitRecords};

use crate::ledger::{Fields, Hash, kind};
use crate::sql::{Row, Value};
use crate::vault::random;
use crate::{Entry, KeyedHash, Personal, Result, RetryKey, Vault};

pub const INSERT: &str = "INSERT INTO assessments
    (entry, site, id, time_unix_ms, action, decision, risk, reasons, model, retry_key, salt,
     ip_hash, email_hash, account_hash, ip, email, account, reply, records)";

pub struct Sealed {
    pub site: SiteId,
    id: String,
    pub time_unix_ms: u64,
    action: Option<String>,
    pub decision: Option<String>,
    risk: Option<u64>,
    pub reasons: String,
    model: String,
    pub retry_key: Option<RetryKey>,
    /// Goes with the row, so that afterwards not even the key can test a guess on the digests.
    salt: [u8; 16],
    ip_hash: Option<KeyedHash>,
    email_hash: Option<KeyedHash>,
    account_hash: Option<KeyedHash>,
    pub ip: Option<Vec<u8>>,
    email: Option<Vec<u8>>,
    account: Option<Vec<u8>>,
    /// The record, or up to database 20 the JSON of the reply.
    reply: Vec<u8>,
    pub records: Option<Vec<u8>>,
}

/// What stays readable of a verdict, to filter and count by.
struct Summary {
    decision: Option<String>,
    risk: Option<u8>,
    reasons: Vec<String>,
}

impl Sealed {
    pub fn new(
        record: &AssessmentRecord,
        retry_key: Option<RetryKey>,
        vault: &Vault,
    ) -> Result<Self> {
        let verdict = &record.verdict;
        let summary = Summary {
            decision: Some(verdict.decision.name().into()),
            risk: Some(verdict.risk),
            reasons: verdict.reasons.iter().map(|it| it.code.clone()).collect(),
        };
        let (body, behaviour) = (record.encode()?, record.behaviour.clone());
        Self::of_parts(&record.header, summary, &body, behaviour, retry_key, vault)
    }

    fn of_parts(
        header: &Header,
        summary: Summary,
        body: &[u8],
        behaviour: Vec<u8>,
        retry_key: Option<RetryKey>,
        vault: &Vault,
    ) -> Result<Self> {
        let (site, id) = (header.site, &header.id);
        let hash = |kind, text: &Option<String>| Some(vault.hash(site, kind, text.as_ref()?));
        let seal = |column, text: &Option<String>| {
            let seal = |text: &String| vault.seal(&place(column, site, id), text.as_bytes());
            text.as_ref().map(seal).transpose()
        };
        Ok(Self {
            site,
            id: id.clone(),
            time_unix_ms: header.time_unix_ms.min(i64::MAX as u64),
            action: header.action.clone(),
            decision: summary.decision,
            risk: summary.risk.map(u64::from),
            reasons: summary.reasons.join(" "),
            model: header.model.clone(),
            retry_key,
            salt: random()?,
            ip_hash: hash(Personal::Ip, &header.ip),
            email_hash: hash(Personal::Email, &header.email),
            account_hash: hash(Personal::Account, &header.account),
            ip: seal("ip", &header.ip)?,
            email: seal("email", &header.email)?,
            account: seal("account", &header.account)?,
            reply: vault.seal(&place("reply", site, id), body)?,
            records: Some(behaviour),
        })
    }

    pub fn header(&self, vault: &Vault) -> Result<Header> {
        let open = |column, sealed: &Option<Vec<u8>>| {
            let open = |sealed| vault.open_text(&place(column, self.site, &self.id), sealed);
            sealed.as_deref().map(open).transpose()
        };
        Ok(Header {
            site: self.site,
            id: self.id.clone(),
            time_unix_ms: self.time_unix_ms,
            action: self.action.clone(),
            ip: open("ip", &self.ip)?,
            email: open("email", &self.email)?,
            account: open("account", &self.account)?,
            model: self.model.clone(),
        })
    }

    pub fn open(self, vault: &Vault) -> Result<AssessmentRecord> {
        let (header, body) = (self.header(vault)?, self.body(vault)?);
        let record = match AssessmentRecord::decode(&body) {
            Some(record) => record?,
            None => AssessmentRecord::from_reply(&legacy::reply(&body, &header)?)?,
        };
        Ok(AssessmentRecord {
            header,
            behaviour: self.behaviour(),
            ..record
        })
    }

    fn body(&self, vault: &Vault) -> Result<Vec<u8>> {
        vault.open(&place("reply", self.site, &self.id), &self.reply)
    }

    fn behaviour(self) -> Vec<u8> {
        (self.records).unwrap_or_else(|| VisitRecords::default().encode())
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
