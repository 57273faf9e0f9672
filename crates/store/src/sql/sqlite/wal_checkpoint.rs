//! Keeps SQLite's checkpoints out of the way of a scorer's commits.
//!
//! Left alone, SQLite copies its log into the database inside whichever commit fills it, and every
//! assessment behind that one waits. Here another connection does the copying while commits go on.

use std::fs::File;
use std::time::Duration;

use super::Pool;
use crate::Result;
use crate::sql::Db;

const LOOK_EVERY: Duration = Duration::from_millis(100);
const LONG_LOG_PAGES: i64 = 2000;
/// Few enough to copy while commits wait.
const FEW_PAGES: i64 = 100;
const MAX_PASSES: usize = 4;

/// Should the copying fall this far behind, commits take it over again. The journal that lets one
/// statement be undone would otherwise go through a temporary file. The cache, in KiB, stays small
/// because many commits walk all of it. A large batch may outgrow it by so many pages, which it
/// would otherwise write and read back several times.
const WRITER_SETTINGS: &str = "PRAGMA wal_autocheckpoint = 25000;
                               PRAGMA journal_size_limit = 67108864;
                               PRAGMA temp_store = MEMORY;
                               PRAGMA cache_size = -4096;
                               PRAGMA cache_spill = 8192";

struct Checkpointer<'a> {
    writer: &'a Pool,
    readers: &'a Pool,
    file: Option<&'static File>,
}

impl Db {
    /// Runs until it is dropped. PostgreSQL needs no such help.
    pub async fn tend(&self) {
        let Self::Sqlite { writer, readers } = self else {
            return;
        };
        if let Err(cause) = writer.script(WRITER_SETTINGS).await {
            tracing::error!(%cause, "cannot set SQLite up for serving");
        }
        let file = None;
        let mut checkpointer = Checkpointer {
            writer,
            readers,
            file,
        };
        let mut failing = false;
        loop {
            tokio::time::sleep(LOOK_EVERY).await;
            let done = checkpointer.shorten_log().await;
            if let (Err(cause), false) = (&done, failing) {
                tracing::error!(%cause, "cannot copy SQLite's log into the database");
            }
            failing = done.is_err();
        }
    }
}

impl Checkpointer<'_> {
    async fn shorten_log(&mut self) -> Result<()> {
        let mut log = Log::after("PRAGMA wal_checkpoint(NOOP)", self.readers).await?;
        if log.pages < LONG_LOG_PAGES || log.left == 0 {
            return Ok(());
        }
        for _ in 0..MAX_PASSES {
            Log::after("PRAGMA wal_checkpoint(PASSIVE)", self.readers).await?;
            self.sync().await?;
            log = Log::after("PRAGMA wal_checkpoint(NOOP)", self.readers).await?;
            if log.left <= FEW_PAGES {
                break;
            }
        }
        // The log starts afresh only once all of it is copied, which needs a pause between commits.
        Log::after("PRAGMA wal_checkpoint(PASSIVE)", self.writer).await?;
        Ok(())
    }

    /// SQLite syncs the database only in the pass that catches up, which would have it all to do.
    async fn sync(&mut self) -> Result<()> {
        let file = match self.file {
            Some(file) => file,
            None => {
                let file = File::options().write(true).open(self.writer.path())?;
                // Closing any descriptor of a file drops all of the process's locks on it.
                *self.file.insert(Box::leak(Box::new(file)))
            }
        };
        let synced = tokio::task::spawn_blocking(|| file.sync_data()).await;
        Ok(synced.map_err(std::io::Error::other)??)
    }
}

struct Log {
    pages: i64,
    /// Not copied yet.
    left: i64,
}

impl Log {
    async fn after(pragma: &'static str, pool: &Pool) -> Result<Self> {
        let read = |row: &rusqlite::Row<'_>| {
            let (pages, copied): (i64, i64) = (row.get(1)?, row.get(2)?);
            let left = pages - copied;
            Ok(Self { pages, left })
        };
        let lease = pool.lease().await?;
        (lease.call(move |it| Ok(it.query_row(pragma, [], read)?))).await
    }
}
