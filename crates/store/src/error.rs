//! What can go wrong in a store.

use std::sync::Arc;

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
    #[error("too many writes are waiting for the database")]
    Overloaded,
    #[error("the database is closed")]
    Closed,
    #[error("{0}")]
    Backend(Arc<dyn std::error::Error + Send + Sync>),
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        Self::Backend(Arc::new(error))
    }
}

impl From<std::io::Error> for StoreError {
    fn from(error: std::io::Error) -> Self {
        Self::Backend(Arc::new(error))
    }
}
