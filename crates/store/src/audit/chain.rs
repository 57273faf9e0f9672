//! The first pass: is the ledger itself as it was written, and what does it allow to be missing?

use std::collections::{HashMap, HashSet};

use ed25519_dalek::VerifyingKey;
use kinesic_wire::SiteId;

use super::{ENTRIES_PER_READ, Fault, Totals, count};
use crate::ledger::{self, Hash, Head, Ledger, Tag, kind};
use crate::sql::{Row, Tx, sql};
use crate::tables::assessments::Expiring;
use crate::{Checkpoint, Named, Result, Written};

const CUT: &str = "it is missing, and so is all that followed: the ledger's tail was cut";

pub struct Chain<'a> {
    ledger: Option<&'a Ledger>,
    public_key: VerifyingKey,
    exported: Option<&'a Checkpoint>,
    /// The last good entry.
    pub head: Head,
    /// The last checkpoint's own entry.
    signed: u64,
    pub totals: Totals,
    removed_sites: HashSet<SiteId>,
    /// The newest time and the highest entry that clean-up has reached.
    expired: HashMap<Expiring, (u64, u64)>,
}

impl<'a> Chain<'a> {
    pub fn new(
        ledger: Option<&'a Ledger>,
        public_key: VerifyingKey,
        exported: Option<&'a Checkpoint>,
    ) -> Self {
        Self {
            ledger,
            public_key,
            exported,
            head: Head::default(),
            signed: 0,
            totals: Totals::default(),
            removed_sites: HashSet::new(),
            expired: HashMap::new(),
        }
    }

    /// Reads up to the first fault.
    pub async fn follow(&mut self, snapshot: &mut Tx) -> Result<Option<Fault>> {
        loop {
            let query = sql("SELECT * FROM ledger WHERE number > $1 ORDER BY number LIMIT $2");
            let query = query.bind(self.head.number).bind(ENTRIES_PER_READ);
            let rows = query.all(&mut *snapshot).await?;
            if rows.is_empty() {
                return self.check_end(snapshot).await;
            }
            if let Some(cause) = rows.iter().find_map(|row| self.take(row).err()) {
                return Ok(Some(Fault::at(self.head.number + 1, cause)));
            }
        }
    }

    pub fn has_removed_site_of(&self, verdict: &Written) -> bool {
        (verdict.site).is_some_and(|site| self.removed_sites.contains(&site))
    }

    pub fn has_expired(&self, part: Expiring, verdict: &Written) -> bool {
        self.expired
            .get(&part)
            .is_some_and(|&(time_unix_ms, entry)| {
                verdict.time_unix_ms <= time_unix_ms && verdict.number <= entry
            })
    }

    fn take(&mut self, row: &Row) -> std::result::Result<(), &'static str> {
        const CHANGED: &str = "it was changed, or stands in another's place";
        let number = self.head.number + 1;
        if row.get::<u64>("number").ok() != Some(number) {
            return Err("it is missing");
        }
        let written = ledger::read(row).map_err(|_| CHANGED)?;
        let hash = written.hash(&self.head.hash);
        if row.get::<Hash>("hash").ok() != Some(hash) {
            return Err(CHANGED);
        }
        if (self.ledger).is_some_and(|it| row.get::<Tag>("tag").ok() != Some(it.entry_tag(&hash))) {
            return Err("it was written without the database's key");
        }
        if (self.exported).is_some_and(|it| it.entry == number && it.hash != hash) {
            return Err("it is not the one that the checkpoint signed: history was replaced");
        }
        self.note(&written)?;
        self.head = Head { number, hash };
        Ok(())
    }

    fn note(&mut self, written: &Written) -> std::result::Result<(), &'static str> {
        match written.kind.as_str() {
            // A scorer goes on appending to a ledger that was emptied under it.
            other if written.number == 1 && other != "started" => {
                return Err(
                    "the ledger does not begin with its start: all earlier entries were removed",
                );
            }
            kind::CHECKPOINT => {
                Checkpoint::of_entry(written, self.head.hash, self.public_key)
                    .ok_or("it did not sign this chain: an entry since the checkpoint before was rewritten")?;
                self.signed = written.number;
                self.totals.checkpoints += 1;
            }
            kind::SITE_REMOVED => self.removed_sites.extend(written.site),
            kind::EXPIRED => self.note_expiry(written),
            _ if written.number == 1 => self.totals.started_unix_ms = written.time_unix_ms,
            _ => {}
        }
        self.totals.entries += 1;
        Ok(())
    }

    fn note_expiry(&mut self, written: &Written) {
        let number = |name| written.detail(name).as_u64().unwrap_or(0);
        if let Some(part) = written.detail("part").as_str().and_then(Expiring::named) {
            let (time_unix_ms, entry) = self.expired.entry(part).or_default();
            *time_unix_ms = number("until_unix_ms").max(*time_unix_ms);
            *entry = number("until_entry").max(*entry);
        }
    }

    async fn check_end(&self, snapshot: &mut Tx) -> Result<Option<Fault>> {
        let at_end = |cause| Some(Fault::at(self.head.number + 1, cause));
        if count(snapshot, "ledger").await? != self.head.number {
            return Ok(Some(Fault::at(0, "an entry was put in before the first")));
        }
        if (self.exported).is_some_and(|exported| exported.entry > self.head.number) {
            return Ok(at_end(CUT));
        }
        let Some(ledger) = self.ledger else {
            let cause = "no checkpoint follows it yet, so only the key can vouch for it";
            return Ok((self.signed < self.head.number).then(|| Fault::at(self.signed + 1, cause)));
        };
        Ok(match ledger.head(snapshot.into()).await? {
            Some(head) if head == self.head => None,
            Some(head) if head.number > self.head.number => at_end(CUT),
            _ => at_end("the record of where the ledger ends was changed: its tail may be cut"),
        })
    }
}
