//! The `review_notes` table. A note is sealed, since it may say anything of anyone.

use kinesic_wire::SiteId;

use crate::sql::{Row, Tx, sql};
use crate::{Note, Result, Store, Vault};

impl Store {
    pub async fn add_note(&self, site: SiteId, case: &str, note: &Note) -> Result<()> {
        let mut tx = self.db.begin().await?;
        super::lock(&mut tx, site).await?;
        add(&mut tx, &self.vault, site, case, note).await?;
        tx.commit().await
    }

    /// Oldest first.
    pub async fn notes(&self, site: SiteId, case: &str) -> Result<Vec<Note>> {
        let query = sql("SELECT * FROM review_notes WHERE site = $1 AND id = $2 ORDER BY number");
        let read = |row: &Row| {
            Ok(Note {
                operator: row.get("operator")?,
                time_unix_ms: row.get("time_unix_ms")?,
                text: self
                    .vault
                    .open_text(&place(site, case), &row.get::<Vec<u8>>("text")?)?,
            })
        };
        query
            .bind(site)
            .bind(case)
            .all(&self.db)
            .await?
            .iter()
            .map(read)
            .collect()
    }
}

/// Adds nothing to a case that is gone.
pub async fn add(tx: &mut Tx, vault: &Vault, site: SiteId, case: &str, note: &Note) -> Result<()> {
    let text =
        "INSERT INTO review_notes (time_unix_ms, operator, text, site, id, account_hash, number)
                SELECT $1, $2, $3, site, id, account_hash,
                    (SELECT count(*) FROM review_notes WHERE site = $4 AND id = $5)
                FROM review_cases WHERE site = $4 AND id = $5";
    let sealed = vault.seal(&place(site, case), note.text.as_bytes())?;
    let query = sql(text)
        .bind(note.time_unix_ms)
        .bind(note.operator)
        .bind(sealed);
    query.bind(site).bind(case).run(tx).await.map(drop)
}

fn place(site: SiteId, case: &str) -> String {
    format!("review_notes.text {} {case}", site.0)
}
