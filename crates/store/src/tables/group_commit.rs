//! Assessments that arrive while one commit waits for the disk share the next.

use std::sync::Arc;
use std::time::{Duration, Instant};

use kinesic_engine::record::Header;
use kinesic_engine::{AssessmentRecord, Effects};
use tokio::sync::mpsc::error::TrySendError;
use tokio::sync::{mpsc, oneshot};

use super::admission::Admission;
use super::{assessments, effects, tokens};
use crate::ledger::Ledger;
use crate::sealed::Sealed;
use crate::sql::{Db, Tx};
use crate::{Recorded, Result, RetryKey, Store, StoreError, Vault};

/// Held from the lookup of spent tokens to the commit.
pub const LOCK: &str = "assessments";

const MAX_WAITING: usize = 4096;
const MAX_GROUP: usize = 256;
/// Longer than backend clients wait, so nothing that is queued by then is still wanted.
const STALLED_AFTER: Duration = Duration::from_secs(5);
/// Longer than either database waits for a lock. The next commit takes another connection.
const ABANDONED_AFTER: Duration = Duration::from_secs(35);

impl Store {
    /// Stores the assessment with its effects, which spend its token: all of it or nothing.
    pub async fn commit(
        &self,
        record: &AssessmentRecord,
        retry_key: Option<RetryKey>,
        effects: Effects,
    ) -> Result<Recorded> {
        let write = Write {
            assessment: record.header.clone(),
            // Here, so that the one task that commits has the least to do.
            sealed: Sealed::new(record, retry_key, &self.vault)?,
            effects,
        };
        self.commit_write(write).await
    }

    pub(crate) async fn commit_write(&self, write: Write) -> Result<Recorded> {
        let (done, outcome) = oneshot::channel();
        (self.commits.queue.try_send((write, done))).map_err(|error| match error {
            TrySendError::Full(_) => StoreError::Overloaded,
            TrySendError::Closed(_) => StoreError::Closed,
        })?;
        outcome.await.map_err(|_| StoreError::Closed)?
    }
}

pub struct GroupCommit {
    queue: mpsc::Sender<Queued>,
}

type Queued = (Write, oneshot::Sender<Result<Recorded>>);

pub struct Write {
    pub assessment: Header,
    pub effects: Effects,
    pub sealed: Sealed,
}

impl GroupCommit {
    pub fn start(db: Db, vault: Vault, ledger: Ledger) -> Self {
        let (queue, waiting) = mpsc::channel(MAX_WAITING);
        tokio::spawn(run(db, vault, ledger, waiting));
        Self { queue }
    }
}

async fn run(db: Db, vault: Vault, ledger: Ledger, mut waiting: mpsc::Receiver<Queued>) {
    let (keys, mut queued) = (Arc::new((vault, ledger)), Vec::new());
    while waiting.recv_many(&mut queued, MAX_GROUP).await > 0 {
        let (group, callers): (Vec<_>, Vec<_>) = queued.drain(..).unzip();
        let (keys, started) = (keys.clone(), Instant::now());
        let commit = move |tx| async move { commit(tx, &keys.0, &keys.1, &group, started).await };
        let committed = tokio::select! {
            biased;
            committed = db.transact(commit) => committed,
            () = refuse_while_stalled(&mut waiting) => Err(StoreError::Silent),
        };
        let outcomes = match committed {
            Ok(outcomes) => outcomes.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error); callers.len()],
        };
        for (caller, outcome) in callers.into_iter().zip(outcomes) {
            // A caller that has gone needs no answer.
            let _ = caller.send(outcome);
        }
    }
}

/// Ends when the commit in hand should be given up. A write that is refused spends no token.
async fn refuse_while_stalled(waiting: &mut mpsc::Receiver<Queued>) {
    tokio::time::sleep(STALLED_AFTER).await;
    let refusing = async {
        while let Some((_, caller)) = waiting.recv().await {
            let _ = caller.send(Err(StoreError::Silent));
        }
    };
    let _ = tokio::time::timeout(ABANDONED_AFTER - STALLED_AFTER, refusing).await;
}

async fn commit(
    mut tx: Tx,
    vault: &Vault,
    ledger: &Ledger,
    group: &[Write],
    started: Instant,
) -> Result<Vec<Recorded>> {
    tx.lock(LOCK).await?;
    let admission = Admission::of(&mut tx, group).await?;
    let stored = &admission.stored;
    if !stored.is_empty() {
        tokens::spend(&mut tx, vault, stored).await?;
        effects::apply(&mut tx, vault, stored).await?;
        let sealed = Vec::from_iter(stored.iter().map(|write| &write.sealed));
        assessments::insert(&mut tx, ledger, &sealed).await?;
    }
    // On SQLite this goes on after it is given up, when its callers have been refused.
    if started.elapsed() >= ABANDONED_AFTER {
        return Err(StoreError::Silent);
    }
    tx.commit().await?;
    Ok(admission.outcomes)
}
