//! The `ledger_head` table. Its tag is overwritten by each append, so whoever lacks the key cannot
//! move the chain's end back.

use super::{Hash, Ledger, Tag};
use crate::Result;
use crate::sql::{On, Row, Tx, sql};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Head {
    pub number: u64,
    pub hash: Hash,
}

impl Ledger {
    /// `None` if it is missing, or was not written with the key.
    pub async fn head(&self, on: On<'_>) -> Result<Option<Head>> {
        let row = sql("SELECT * FROM ledger_head").optional(on).await?;
        Ok(row.and_then(|row| self.genuine(&row)))
    }

    /// Where to append. Damage stops no verdict, and is never built on: the chain stays broken.
    pub(super) async fn take_head(&self, tx: &mut Tx) -> Result<Head> {
        let text = "SELECT * FROM (SELECT coalesce(max(number), 0) AS last FROM ledger) AS entries
                    LEFT JOIN ledger_head ON id = 1";
        tx.lock("ledger").await?;
        let row = sql(text).one(tx).await?;
        let last = row.get("last")?;
        let head = self.genuine(&row).filter(|head| head.number >= last);
        if head.is_none_or(|head| head.number != last) {
            tracing::error!("the ledger has been tampered with; run `kinesic audit verify`");
        }
        Ok(head.unwrap_or(Head {
            number: last,
            hash: Hash::default(),
        }))
    }

    pub(super) async fn put_head(&self, tx: &mut Tx, head: Head) -> Result<()> {
        let text = "INSERT INTO ledger_head (id, number, hash, tag) VALUES (1, $1, $2, $3)
                    ON CONFLICT (id) DO UPDATE
                    SET number = excluded.number, hash = excluded.hash, tag = excluded.tag";
        let put = sql(text).bind(head.number).bind(head.hash);
        put.bind(self.head_tag(head)).run(tx).await.map(drop)
    }

    fn genuine(&self, row: &Row) -> Option<Head> {
        let head = Head {
            number: row.get("number").ok()?,
            hash: row.get("hash").ok()?,
        };
        (row.get::<Tag>("tag").ok()? == self.head_tag(head)).then_some(head)
    }

    fn head_tag(&self, head: Head) -> Tag {
        self.tag(&[b"head", &head.number.to_le_bytes(), &head.hash])
    }
}
