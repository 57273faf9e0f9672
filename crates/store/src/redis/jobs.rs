//! Work that any one replica may do, handed out through a stream's consumer group.
//!
//! A job can be lost or come twice, so the database must know what is left to do.

use std::sync::Arc;
use std::sync::LazyLock;
use std::time::Duration;

use redis::Script;

use super::Redis;

const MAX_WAITING: usize = 10_000;

/// First what another replica took and left unfinished, then what is new. The group is made here,
/// because Redis may have lost it. Replicas share one consumer's name: Redis would keep each
/// departed one's for ever, and who holds a job does not matter.
static TAKE: LazyLock<Script> = LazyLock::new(|| {
    Script::new(
        "local stream, idle, count = KEYS[1], ARGV[1], ARGV[2]
         redis.pcall('XGROUP', 'CREATE', stream, 'scorers', '0', 'MKSTREAM')
         local entries = redis.call('XAUTOCLAIM', stream, 'scorers', 'any', idle, '0', 'COUNT', count)[2]
         if #entries == 0 then
             local new = redis.call('XREADGROUP', 'GROUP', 'scorers', 'any', 'COUNT', count, 'STREAMS', stream, '>')
             entries = new and new[1][2] or {}
         end
         local jobs = {}
         for _, entry in ipairs(entries) do
             if entry and entry[2] then jobs[#jobs + 1] = {entry[1], entry[2][2]} end
         end
         return jobs",
    )
});

pub struct Jobs {
    redis: Arc<Redis>,
    key: String,
    lease: Duration,
}

#[derive(Debug)]
pub struct Job {
    id: String,
    pub body: Vec<u8>,
}

impl Jobs {
    /// A job that is not finished within `lease` is handed out again.
    pub fn new(redis: Arc<Redis>, name: &str, lease: Duration) -> Self {
        let key = redis.key(format_args!("jobs:{name}"));
        Self { redis, key, lease }
    }

    /// False if Redis is down.
    #[must_use]
    pub async fn add(&self, body: &[u8]) -> bool {
        let mut commands = redis::pipe();
        let add = commands.cmd("XADD").arg(&self.key).arg(&["MAXLEN", "~"]);
        add.arg(MAX_WAITING).arg(&["*", "job"]).arg(body).ignore();
        self.redis.query::<()>(&commands).await.is_some()
    }

    pub async fn take(&self, at_most: usize) -> Vec<Job> {
        let mut take = TAKE.key(&self.key);
        take.arg(self.lease.as_millis()).arg(at_most);
        let jobs: Vec<(String, Vec<u8>)> = self.redis.invoke(&take).await.unwrap_or_default();
        Vec::from_iter(jobs.into_iter().map(|(id, body)| Job { id, body }))
    }

    pub async fn finish(&self, job: &Job) {
        let mut commands = redis::pipe();
        commands.xack(&self.key, "scorers", &[&job.id]).ignore();
        commands.xdel(&self.key, &[&job.id]).ignore();
        self.redis.query::<()>(&commands).await;
    }
}
