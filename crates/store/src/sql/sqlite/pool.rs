//! SQLite's connections, and the threads that their calls block.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rusqlite::{Connection, OpenFlags};
use tokio::runtime::Handle;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::task::{JoinError, spawn_blocking};

use super::PATIENCE;
use crate::mutex::lock;
use crate::{Result, StoreError};

const STATEMENTS: usize = 512;

tokio::task_local! {
    static MAY_BLOCK: ();
}

/// Connections are opened as they are needed, and taken in the order of asking.
#[derive(Clone)]
pub struct Pool(Arc<Shared>);

struct Shared {
    path: PathBuf,
    settings: &'static str,
    size: u32,
    turns: Arc<Semaphore>,
    idle: Mutex<Vec<Connection>>,
}

/// A connection. Once this and any call under way are gone, it is rolled back and goes back.
#[derive(Clone)]
pub struct Lease(Arc<Mutex<Held>>);

struct Held {
    connection: Option<Connection>,
    pool: Arc<Shared>,
    _turn: OwnedSemaphorePermit,
}

/// All of `work` is done on a thread that may block, so its calls need no trip of their own. It
/// goes on if the caller goes.
pub async fn elsewhere<T: Send + 'static>(
    work: impl Future<Output = Result<T>> + Send + 'static,
) -> Result<T> {
    let done = spawn_blocking(|| Handle::current().block_on(MAY_BLOCK.scope((), work)));
    done.await.map_err(unfinished)?
}

impl Pool {
    pub fn new(path: &Path, size: u32, settings: &'static str) -> Self {
        Self(Arc::new(Shared {
            path: path.into(),
            settings,
            size,
            turns: Arc::new(Semaphore::new(size as usize)),
            idle: Mutex::default(),
        }))
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    pub async fn lease(&self) -> Result<Lease> {
        let turn = tokio::time::timeout(PATIENCE, self.0.turns.clone().acquire_owned()).await;
        let turn = turn.map_err(|_| StoreError::Silent)?;
        Ok(Lease(Arc::new(Mutex::new(Held {
            _turn: turn.map_err(|_| StoreError::Closed)?,
            connection: lock(&self.0.idle).pop(),
            pool: self.0.clone(),
        }))))
    }

    /// Returns the connection that ran it.
    pub async fn script(&self, text: &'static str) -> Result<Lease> {
        let lease = self.lease().await?;
        lease.script(text).await?;
        Ok(lease)
    }

    /// Waits for those who have a connection, or have asked for one.
    pub async fn close(&self) {
        let _all = self.0.turns.acquire_many(self.0.size).await;
        self.0.turns.close();
        let idle = std::mem::take(&mut *lock(&self.0.idle));
        // The last connection copies the whole log into the database.
        let _ = spawn_blocking(|| drop(idle)).await;
    }
}

impl Shared {
    fn connect(&self) -> rusqlite::Result<Connection> {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags(&self.path, flags)?;
        connection.busy_timeout(PATIENCE)?;
        connection.set_prepared_statement_cache_capacity(STATEMENTS);
        connection.execute_batch(self.settings)?;
        Ok(connection)
    }
}

impl Lease {
    pub async fn script(&self, text: &'static str) -> Result<()> {
        (self.call(move |connection| Ok(connection.execute_batch(text)?))).await
    }

    pub async fn call<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Connection) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        if MAY_BLOCK.try_with(|()| ()).is_ok() {
            return self.call_blocking(work);
        }
        let lease = self.clone();
        let done = spawn_blocking(move || lease.call_blocking(work));
        done.await.map_err(unfinished)?
    }

    fn call_blocking<T>(&self, work: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let held = &mut *lock(&self.0);
        let connection = match &mut held.connection {
            Some(connection) => connection,
            none => none.insert(held.pool.connect()?),
        };
        work(connection)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        let is_clean = |it: &Connection| it.is_autocommit() || it.execute_batch("ROLLBACK").is_ok();
        let connection = self.connection.take().filter(is_clean);
        lock(&self.pool.idle).extend(connection);
    }
}

fn unfinished(error: JoinError) -> StoreError {
    StoreError::Backend(Arc::new(error))
}
