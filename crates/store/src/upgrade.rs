//! Gives a database its vault and its ledger, and seals and covers what it held before them.

use crate::ledger::Ledger;
use crate::sealed::Sealed;
use crate::sql::{Db, Row, Tx, sql};
use crate::tables::{assessments, keys, outcomes, policies, sites, tallies};
use crate::{Assessment, DatabaseUrl, KeySource, Result, StoreError, Tallied, Vault, vault};

const ROWS_PER_READ: u32 = 256;

pub async fn open_vault(db: &Db, url: &DatabaseUrl, source: &KeySource) -> Result<Vault> {
    let vault = match vault::unlock(db.into(), url, source).await? {
        Some(vault) => vault,
        None => set_up(db, url, source).await?,
    };
    if let Err(cause) = scrub(db).await {
        tracing::warn!(%cause, "cannot wipe the database's free space; the next start tries again");
    }
    Ok(vault)
}

/// In one transaction, so that no row is ever adopted later, when it might have been planted.
async fn set_up(db: &Db, url: &DatabaseUrl, source: &KeySource) -> Result<Vault> {
    let mut tx = db.begin().await?;
    tx.lock("vault").await?;
    if let Some(vault) = vault::unlock((&mut tx).into(), url, source).await? {
        return Ok(vault);
    }
    let entry = sql("SELECT 1 FROM ledger LIMIT 1").optional(&mut tx);
    if entry.await?.is_some() {
        return Err(StoreError::Damaged("vault"));
    }
    let vault = vault::create(&mut tx, url, source).await?;
    let ledger = Ledger::new(&vault);
    ledger.start(&mut tx).await?;
    adopt_sites(&mut tx, &vault, &ledger).await?;
    let sealed = keys::seal_all(&mut tx, &vault).await?
        + adopt_policies(&mut tx, &vault, &ledger).await?
        + adopt_assessments(&mut tx, &vault, &ledger).await?;
    let mark = sql("UPDATE vault SET scrubbed = $1").bind(sealed == 0);
    mark.run(&mut tx).await?;
    tx.commit().await?;
    Ok(vault)
}

async fn adopt_sites(tx: &mut Tx, vault: &Vault, ledger: &Ledger) -> Result<()> {
    sites::seal_all(tx, vault).await?;
    for row in sql("SELECT * FROM sites ORDER BY id").all(&mut *tx).await? {
        ledger
            .append(tx, sites::added(&sites::read(&row, vault)?))
            .await?;
    }
    Ok(())
}

async fn adopt_policies(tx: &mut Tx, vault: &Vault, ledger: &Ledger) -> Result<usize> {
    let select = sql("SELECT * FROM clear_policies ORDER BY site, version");
    let rows = select.all(&mut *tx).await?;
    for row in &rows {
        let (site, text) = (row.get("site")?, row.get::<String>("text")?);
        let entry = policies::insert(tx, vault, site, policies::version(row)?, &text).await?;
        ledger.append(tx, entry).await?;
    }
    sql("DROP TABLE clear_policies").run(tx).await?;
    Ok(rows.len())
}

async fn adopt_assessments(tx: &mut Tx, vault: &Vault, ledger: &Ledger) -> Result<usize> {
    let text = "SELECT a.*, o.step_up, o.label, o.time_unix_ms AS reported_unix_ms
                FROM clear_assessments a
                LEFT JOIN outcomes o ON o.site = a.site AND o.assessment = a.id
                WHERE (a.site, a.id) > ($1, $2) ORDER BY a.site, a.id LIMIT $3";
    let (mut site, mut id, mut count) = (-1_i64, String::new(), 0);
    loop {
        let query = sql(text).bind(site).bind(id).bind(ROWS_PER_READ);
        let rows = query.all(&mut *tx).await?;
        let Some(last) = rows.last() else { break };
        (site, id, count) = (last.get("site")?, last.get("id")?, count + rows.len());
        let (mut sealed, mut reports) = (Vec::new(), Vec::new());
        for row in &rows {
            let clear = read_clear(row)?;
            sealed.push(Sealed::of_reply(&clear, vault)?);
            let outcome = outcomes::read_joined(row)?;
            reports.extend(outcome.map(|it| outcomes::entry(clear.site, &clear.id, it)));
        }
        let untold = Tallied::default();
        tallies::add(tx, &Vec::from_iter(sealed.iter().map(|it| (it, &untold)))).await?;
        assessments::insert(tx, ledger, &Vec::from_iter(&sealed)).await?;
        ledger.append_all(tx, reports).await?;
    }
    tallies::add_all_labels(tx).await?;
    sql("DROP TABLE clear_assessments").run(tx).await?;
    Ok(count)
}

fn read_clear(row: &Row) -> Result<Assessment> {
    Ok(Assessment {
        site: row.get("site")?,
        id: row.get("id")?,
        time_unix_ms: row.get("time_unix_ms")?,
        action: row.get("action")?,
        ip: row.get("ip")?,
        email: row.get("email")?,
        account: row.get("account")?,
        model: row.get("model")?,
        reply: row.get("reply")?,
        records: row.get("records")?,
        retry_key: row.get("retry_key")?,
    })
}

/// Rows that were deleted before the vault are still in a SQLite file's free pages.
async fn scrub(db: &Db) -> Result<()> {
    let row = sql("SELECT scrubbed FROM vault").one(db).await?;
    if row.get("scrubbed")? {
        return Ok(());
    }
    sql("VACUUM").run(db).await?;
    if let Db::Sqlite { .. } = db {
        sql("PRAGMA wal_checkpoint(TRUNCATE)").run(db).await?;
    }
    sql("UPDATE vault SET scrubbed = 1").run(db).await.map(drop)
}
