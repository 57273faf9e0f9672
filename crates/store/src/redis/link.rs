//! The connection to Redis, which stops asking once Redis has failed, until it answers again.

use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use redis::aio::{ConnectionManager, ConnectionManagerConfig};
use redis::{ErrorKind, FromRedisValue, Pipeline, RedisError, RedisResult, ScriptInvocation};
use sha2::{Digest, Sha256};

use super::RedisUrl;
use crate::{Result, StoreError};

/// Only the calls in flight when Redis falls silent wait this long.
const PATIENCE: Duration = Duration::from_secs(1);

/// Its calls give `None` while Redis is down.
pub struct Redis {
    connection: ConnectionManager,
    secret: [u8; 32],
    prefix: String,
    is_up: AtomicBool,
}

impl Redis {
    /// A Redis that does not answer is no error, so that a replica can start without it. One that
    /// refuses the password or cannot prove its name is. `secret` is the same for all replicas of
    /// one database, and keeps their keys apart from another's.
    pub async fn connect(url: &RedisUrl, secret: [u8; 32], now_unix_ms: u64) -> Result<Arc<Self>> {
        let config = ConnectionManagerConfig::new()
            .set_number_of_retries(0)
            .set_connection_timeout(Some(PATIENCE))
            .set_response_timeout(Some(PATIENCE));
        let redis = Self {
            connection: ConnectionManager::new_lazy_with_config(url.0.clone(), config)?,
            secret,
            prefix: format!("kinesic:{:016x}", hash(&secret, "prefix")),
            is_up: AtomicBool::new(true),
        };
        match redis.mark(now_unix_ms).await {
            Err(cause) if is_misconfigured(&cause) => return Err(cause.into()),
            marked => drop(redis.note(marked)),
        }
        Ok(Arc::new(redis))
    }

    pub fn is_up(&self) -> bool {
        self.is_up.load(Ordering::Relaxed)
    }

    /// To be called every second or so: nothing else finds that Redis is back.
    pub async fn probe(&self, now_unix_ms: u64) {
        if self.note(self.mark(now_unix_ms).await).is_some()
            && !self.is_up.swap(true, Ordering::Relaxed)
        {
            tracing::info!("Redis answers again");
        }
    }

    pub(super) fn key(&self, name: impl std::fmt::Display) -> String {
        format!("{}:{name}", self.prefix)
    }

    /// Holds the time from which Redis has lost nothing.
    pub(super) fn since_key(&self) -> String {
        self.key("since")
    }

    /// Redis is never told an address.
    pub(super) fn network(&self, network: IpAddr) -> u64 {
        hash(&self.secret, &network.to_string())
    }

    pub(super) async fn query<T: FromRedisValue>(&self, commands: &Pipeline) -> Option<T> {
        let mut connection = self.is_up().then(|| self.connection.clone())?;
        self.note(commands.query_async(&mut connection).await)
    }

    pub(super) async fn invoke<T: FromRedisValue>(
        &self,
        script: &ScriptInvocation<'_>,
    ) -> Option<T> {
        let mut connection = self.is_up().then(|| self.connection.clone())?;
        self.note(script.invoke_async(&mut connection).await)
    }

    /// A write, so that a Redis that is full or read-only counts as down.
    async fn mark(&self, now_unix_ms: u64) -> RedisResult<()> {
        let mut set = redis::cmd("SET");
        set.arg(self.since_key()).arg(now_unix_ms).arg("NX");
        set.exec_async(&mut self.connection.clone()).await
    }

    fn note<T>(&self, result: RedisResult<T>) -> Option<T> {
        if let Err(cause) = &result
            && self.is_up.swap(false, Ordering::Relaxed)
        {
            tracing::error!(%cause, "Redis failed; verdicts are degraded until it answers");
        }
        result.ok()
    }
}

fn hash(secret: &[u8; 32], text: &str) -> u64 {
    let digest = Sha256::new_with_prefix(secret)
        .chain_update(text)
        .finalize();
    (digest.iter().take(8)).fold(0, |hash, byte| hash << 8 | u64::from(*byte))
}

fn is_misconfigured(error: &RedisError) -> bool {
    matches!(
        error.kind(),
        ErrorKind::AuthenticationFailed | ErrorKind::InvalidClientConfig
    ) || matches!(error.code(), Some("NOAUTH" | "NOPERM"))
        || error.to_string().contains("certificate")
}

impl From<RedisError> for StoreError {
    fn from(error: RedisError) -> Self {
        Self::Backend(Arc::new(error))
    }
}
