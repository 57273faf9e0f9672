//! Assessments that arrive while one commit waits for the disk share the next.

use sqlx::SqlitePool;
use tokio::sync::mpsc::error::TrySendError;
use tokio::sync::{mpsc, oneshot};

use super::{assessments, begin, tokens};
use crate::{Assessment, Recorded, Result, Spend, StoreError};

const MAX_WAITING: usize = 4096;
const MAX_GROUP: usize = 256;

pub struct GroupCommit {
    queue: mpsc::Sender<Write>,
}

struct Write {
    assessment: Assessment,
    spend: Option<Spend>,
    done: oneshot::Sender<Result<Recorded>>,
}

impl GroupCommit {
    pub fn start(writer: SqlitePool) -> Self {
        let (queue, waiting) = mpsc::channel(MAX_WAITING);
        tokio::spawn(run(writer, waiting));
        Self { queue }
    }

    pub async fn record(&self, assessment: Assessment, spend: Option<Spend>) -> Result<Recorded> {
        let (done, outcome) = oneshot::channel();
        let write = Write {
            assessment,
            spend,
            done,
        };
        self.queue.try_send(write).map_err(|error| match error {
            TrySendError::Full(_) => StoreError::Overloaded,
            TrySendError::Closed(_) => StoreError::Closed,
        })?;
        outcome.await.map_err(|_| StoreError::Closed)?
    }
}

async fn run(writer: SqlitePool, mut waiting: mpsc::Receiver<Write>) {
    let mut group = Vec::new();
    while waiting.recv_many(&mut group, MAX_GROUP).await > 0 {
        let outcomes = match commit(&writer, &group).await {
            Ok(outcomes) => outcomes.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error); group.len()],
        };
        for (write, outcome) in group.drain(..).zip(outcomes) {
            // A caller that has gone needs no answer.
            let _ = write.done.send(outcome);
        }
    }
}

async fn commit(writer: &SqlitePool, group: &[Write]) -> Result<Vec<Recorded>> {
    let mut transaction = begin(writer).await?;
    let mut outcomes = Vec::with_capacity(group.len());
    for write in group {
        let is_repeat = assessments::is_repeat(&mut transaction, &write.assessment).await?;
        let outcome = match &write.spend {
            _ if is_repeat => Recorded::Repeated,
            Some(spend) => tokens::spend(&mut transaction, spend).await?,
            None => Recorded::Stored,
        };
        if outcome == Recorded::Stored {
            assessments::insert(&mut transaction, &write.assessment).await?;
        }
        outcomes.push(outcome);
    }
    transaction.commit().await?;
    Ok(outcomes)
}
