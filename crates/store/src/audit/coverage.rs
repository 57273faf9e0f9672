//! The second pass: are the assessments and their outcomes as the ledger says?

use std::collections::BTreeMap;

use super::{Chain, ENTRIES_PER_READ, Fault, count};
use crate::ledger::{self, kind};
use crate::sealed::Sealed;
use crate::sql::{Row, Tx, sql};
use crate::tables::assessments::Expiring;
use crate::tables::outcomes;
use crate::{Result, Written};

const ENTRIES: &str = "SELECT l.*,
    EXISTS (SELECT 1 FROM ledger x WHERE x.subject = l.subject AND x.kind <> 'verdict'
            AND x.kind = 'erased' AND x.site = l.site) AS erased,
    (SELECT x.detail FROM ledger x WHERE x.subject = l.subject AND x.kind <> 'verdict'
     AND x.kind = 'outcome' AND x.site = l.site ORDER BY x.number DESC LIMIT 1) AS outcome
    FROM ledger l WHERE l.number > $1 AND l.number <= $2 ORDER BY l.number";

const ASSESSMENTS: &str = "SELECT a.*, o.step_up, o.label, o.time_unix_ms AS reported_unix_ms
    FROM assessments a LEFT JOIN outcomes o ON o.site = a.site AND o.assessment = a.id
    WHERE a.entry > $1 AND a.entry <= $2";

struct Coverage<'a> {
    chain: &'a Chain<'a>,
    /// If not, what allows a gap may lie beyond the break, so only changes count as faults.
    chain_is_whole: bool,
    assessments: u64,
    outcomes: u64,
}

/// The number of assessments, or the first fault, as far as the chain holds.
pub async fn check(
    snapshot: &mut Tx,
    chain: &Chain<'_>,
    chain_is_whole: bool,
) -> Result<std::result::Result<u64, Fault>> {
    let mut coverage = Coverage {
        chain,
        chain_is_whole,
        assessments: 0,
        outcomes: 0,
    };
    let last = chain.head.number;
    for after in (0..last).step_by(ENTRIES_PER_READ as usize) {
        let until = last.min(after + u64::from(ENTRIES_PER_READ));
        if let Some(fault) = coverage.check_page(snapshot, after, until).await? {
            return Ok(Err(fault));
        }
    }
    for (table, covered) in [
        ("assessments", coverage.assessments),
        ("outcomes", coverage.outcomes),
    ] {
        if chain_is_whole && count(snapshot, table).await? != covered {
            let cause = format!("there are {table} that no entry covers");
            return Ok(Err(Fault::at(last + 1, cause)));
        }
    }
    Ok(Ok(coverage.assessments))
}

impl Coverage<'_> {
    async fn check_page(&mut self, tx: &mut Tx, after: u64, until: u64) -> Result<Option<Fault>> {
        let page = |text| sql(text).bind(after).bind(until);
        let rows = page(ASSESSMENTS).all(&mut *tx).await?.into_iter();
        let rows = rows.map(|row| Ok((row.get("entry")?, row)));
        let rows = rows.collect::<Result<BTreeMap<u64, Row>>>()?;
        for entry in page(ENTRIES).all(tx).await? {
            let written = ledger::read(&entry)?;
            let row = rows.get(&written.number);
            let cause = if written.kind == kind::VERDICT {
                let id = written.subject.as_deref().unwrap_or_default();
                let fault = self.check(&written, entry.get("erased")?, entry.get("outcome")?, row);
                fault.map(|what| format!("assessment {id:?} {what}"))
            } else {
                row.map(|_| "an assessment was put in under its number".into())
            };
            if let Some(cause) = cause {
                return Ok(Some(Fault::at(written.number, cause)));
            }
        }
        Ok(None)
    }

    fn check(
        &mut self,
        verdict: &Written,
        erased: bool,
        outcome: Option<String>,
        row: Option<&Row>,
    ) -> Option<&'static str> {
        let Some(row) = row else {
            let allowed = erased || self.may_lack(Expiring::Whole, verdict);
            return (!allowed).then_some("is missing, and no entry allows that");
        };
        if erased && self.chain_is_whole {
            return Some("was put back after it was erased");
        }
        self.assessments += 1;
        (self.check_columns(verdict, row)).or_else(|| self.check_outcome(verdict, outcome, row))
    }

    fn check_columns(&self, verdict: &Written, row: &Row) -> Option<&'static str> {
        let (Ok(sealed), ([lasting, ip, records], _)) =
            (Sealed::read(row), verdict.digests.as_chunks())
        else {
            return Some("was changed");
        };
        let [found_lasting, found_ip, found_records] = &sealed.digests();
        let expired = |part, value: &Option<_>| value.is_none() && self.may_lack(part, verdict);
        if found_lasting != lasting {
            Some("was changed")
        } else if found_ip != ip && !expired(Expiring::Ip, &sealed.ip) {
            Some("had its IP address changed, or removed before it expired")
        } else if found_records != records && !expired(Expiring::Records, &sealed.records) {
            Some("had its records changed, or removed before they expired")
        } else {
            None
        }
    }

    fn check_outcome(
        &mut self,
        verdict: &Written,
        reported: Option<String>,
        row: &Row,
    ) -> Option<&'static str> {
        let agrees = match outcomes::read_joined(row) {
            Ok(Some(stored)) => {
                self.outcomes += 1;
                reported.is_some_and(|detail| outcomes::is_described(stored, &detail))
            }
            Ok(None) => reported.is_none() || self.chain.has_removed_site_of(verdict),
            Err(_) => false,
        };
        (self.chain_is_whole && !agrees).then_some("has another outcome than was last reported")
    }

    fn may_lack(&self, part: Expiring, verdict: &Written) -> bool {
        !self.chain_is_whole
            || self.chain.has_expired(part, verdict)
            || self.chain.has_removed_site_of(verdict)
    }
}
