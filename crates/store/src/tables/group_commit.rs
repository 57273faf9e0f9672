//! Assessments that arrive while one commit waits for the disk share the next.

use tokio::sync::mpsc::error::TrySendError;
use tokio::sync::{mpsc, oneshot};

use super::{assessments, tokens};
use crate::sql::Db;
use crate::{Assessment, Effects, Recorded, Result, Spend, Store, StoreError};

const MAX_WAITING: usize = 4096;
const MAX_GROUP: usize = 256;

impl Store {
    /// Stores the assessment and spends the token, both or neither.
    pub async fn record(&self, assessment: Assessment, spend: Option<Spend>) -> Result<Recorded> {
        (self.record_with(assessment, spend, Effects::default())).await
    }

    pub async fn record_with(
        &self,
        assessment: Assessment,
        spend: Option<Spend>,
        effects: Effects,
    ) -> Result<Recorded> {
        let (done, outcome) = oneshot::channel();
        let write = Write {
            assessment,
            spend,
            effects,
            done,
        };
        (self.commits.queue.try_send(write)).map_err(|error| match error {
            TrySendError::Full(_) => StoreError::Overloaded,
            TrySendError::Closed(_) => StoreError::Closed,
        })?;
        outcome.await.map_err(|_| StoreError::Closed)?
    }
}

pub struct GroupCommit {
    queue: mpsc::Sender<Write>,
}

pub struct Write {
    pub assessment: Assessment,
    pub spend: Option<Spend>,
    pub effects: Effects,
    done: oneshot::Sender<Result<Recorded>>,
}

impl GroupCommit {
    pub fn start(db: Db) -> Self {
        let (queue, waiting) = mpsc::channel(MAX_WAITING);
        tokio::spawn(run(db, waiting));
        Self { queue }
    }
}

async fn run(db: Db, mut waiting: mpsc::Receiver<Write>) {
    let mut group = Vec::new();
    while waiting.recv_many(&mut group, MAX_GROUP).await > 0 {
        let outcomes = match commit(&db, &group).await {
            Ok(outcomes) => outcomes.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error); group.len()],
        };
        for (write, outcome) in group.drain(..).zip(outcomes) {
            // A caller that has gone needs no answer.
            let _ = write.done.send(outcome);
        }
    }
}

async fn commit(db: &Db, group: &[Write]) -> Result<Vec<Recorded>> {
    let mut tx = db.begin().await?;
    tx.lock("assessments").await?;
    let mut outcomes = Vec::with_capacity(group.len());
    let mut stored = Vec::with_capacity(group.len());
    for write in group {
        let is_repeat = assessments::is_repeat(&mut tx, &write.assessment).await?;
        let outcome = match &write.spend {
            _ if is_repeat => Recorded::Repeated,
            Some(spend) => tokens::spend(&mut tx, spend).await?,
            None => Recorded::Stored,
        };
        if outcome == Recorded::Stored {
            assessments::insert(&mut tx, &write.assessment).await?;
            stored.push(write);
        }
        outcomes.push(outcome);
    }
    super::effects::apply(&mut tx, &stored).await?;
    tx.commit().await?;
    Ok(outcomes)
}
