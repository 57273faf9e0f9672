//! What can go wrong in a store.

use std::sync::Arc;

/// SQLite's `FULL`, `IOERR_WRITE` (a quota or a size limit) and `IOERR_SHMSIZE`, and PostgreSQL's
/// `disk_full`.
const DISK_FULL: [&str; 4] = ["13", "778", "4874", "53100"];
const SQLITE_NOTADB: &str = "26";

/// Cloned because one failed commit fails every assessment in its group.
#[derive(Debug, Clone, thiserror::Error)]
pub enum StoreError {
    #[error("the file is not a database")]
    NotADatabase,
    #[error("the database belongs to another program")]
    Foreign,
    #[error("a newer version of Kinesic has used it (schema {0}); upgrade this one")]
    Newer(i64),
    #[error("a site named {0:?} already exists")]
    NameTaken(String),
    #[error("the site does not exist")]
    NoSuchSite,
    #[error("the stored {0} is damaged")]
    Damaged(&'static str),
    #[error(transparent)]
    Key(#[from] crate::KeyError),
    #[error("the target is not empty")]
    NotEmpty,
    #[error("too many keys were made within a ticket's life; wait, or revoke them")]
    TooManyKeys,
    #[error("it does not exist")]
    NoDatabase,
    #[error(
        "it has no ledger. If an earlier version of Kinesic made it, `kinesic serve` adds one; \
         otherwise the ledger was removed"
    )]
    NoLedger,
    #[error("the checkpoint is of another database, or this one was made anew")]
    ForeignCheckpoint,
    #[error("that takes the database's key or a checkpoint")]
    NothingToTrust,
    #[error("the disk is full, or refuses writes ({0}); nothing is stored until there is room")]
    Full(String),
    #[error("too many writes are waiting for the database")]
    Overloaded,
    #[error("the database has not answered in time")]
    Silent,
    #[error("the database is closed")]
    Closed,
    #[error("{0}")]
    Backend(Arc<dyn std::error::Error + Send + Sync>),
}

impl StoreError {
    /// What a database's own code means, where that is more than a failure.
    fn of_code(code: &str, message: &str) -> Option<Self> {
        match code {
            SQLITE_NOTADB => Some(Self::NotADatabase),
            _ => (DISK_FULL.contains(&code)).then(|| Self::Full(message.into())),
        }
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        let cause = error.as_database_error();
        let known = cause.and_then(|it| Self::of_code(&it.code()?, it.message()));
        known.unwrap_or_else(|| Self::Backend(Arc::new(error)))
    }
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        let code = error.sqlite_error().map(|it| it.extended_code.to_string());
        let known = code.and_then(|code| Self::of_code(&code, &error.to_string()));
        known.unwrap_or_else(|| Self::Backend(Arc::new(error)))
    }
}

impl From<kinesic_engine::record::RecordError> for StoreError {
    fn from(error: kinesic_engine::record::RecordError) -> Self {
        Self::Backend(Arc::new(error))
    }
}

impl From<std::io::Error> for StoreError {
    fn from(error: std::io::Error) -> Self {
        Self::Backend(Arc::new(error))
    }
}
