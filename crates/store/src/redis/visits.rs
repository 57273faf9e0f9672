//! Live visits in Redis, where any replica can add to them.

use std::net::IpAddr;
use std::sync::{Arc, LazyLock};

use kinesic_wire::limits::VISIT_IDLE_MS;
use kinesic_wire::{Ack, OpenBatch, Ticket};
use redis::Script;

use super::Redis;
use crate::live::{FAIR_SHARE, OVERHEAD_BYTES, decode_log};
use crate::{Held, VisitKey, VisitLimits};

/// A page sends one batch at a time, or two as it is hidden.
const TRIES: usize = 4;
/// Makes the page keep its records, put them in its token, and send them again later.
const NOTHING_HELD: Ack = Ack { next: 0 };

/// Stores the log unless another came first (0), or all visits are over the limit and this network
/// has more than its share (-1). What each stored is summed over this period and the last.
static REPLACE: LazyLock<Script> = LazyLock::new(|| {
    Script::new(
        "local turn, log, growth, life, limit, share = unpack(ARGV)
         if (redis.call('HGET', KEYS[1], 'turn') or '0') ~= turn then return 0 end
         local function sum(at)
             return (redis.call('GET', KEYS[at]) or 0) + (redis.call('GET', KEYS[at + 1]) or 0)
         end
         if sum(2) > tonumber(limit) and sum(4) > tonumber(share) then return -1 end
         redis.call('HSET', KEYS[1], 'turn', turn + 1, 'log', log)
         redis.call('PEXPIRE', KEYS[1], life)
         for _, key in ipairs({KEYS[2], KEYS[4]}) do
             redis.call('INCRBY', key, growth)
             redis.call('PEXPIRE', key, 2 * life)
         end
         return 1",
    )
});

pub struct RedisVisits {
    redis: Arc<Redis>,
    limits: VisitLimits,
}

impl RedisVisits {
    pub fn new(redis: Arc<Redis>, limits: VisitLimits) -> Self {
        Self { redis, limits }
    }

    pub async fn add(&self, batch: &OpenBatch, network: Option<IpAddr>, now_unix_ms: u64) -> Ack {
        let ack = self.try_add(batch, network, now_unix_ms).await;
        ack.unwrap_or(NOTHING_HELD)
    }

    pub async fn held(&self, ticket: &Ticket, now_unix_ms: u64) -> Held {
        let mut commands = redis::pipe();
        commands.hget(self.key(ticket), "log");
        commands.get(self.redis.since_key());
        let answer = self.redis.query(&commands).await;
        let (bytes, since_unix_ms): (Option<Vec<u8>>, Option<u64>) = answer.unwrap_or_default();
        // By then a visit from before the loss has either spoken again or would be forgotten anyway.
        let is_hit = |since_unix_ms: u64| {
            ticket.issued_unix_ms <= since_unix_ms
                && now_unix_ms.abs_diff(since_unix_ms) < VISIT_IDLE_MS
        };
        Held {
            log: decode_log(&bytes.unwrap_or_default()),
            may_be_lost: since_unix_ms.is_none_or(is_hit),
        }
    }

    async fn try_add(
        &self,
        batch: &OpenBatch,
        network: Option<IpAddr>,
        now_unix_ms: u64,
    ) -> Option<Ack> {
        let key = self.key(&batch.ticket);
        let network = network.map_or(0, |network| self.redis.network(network));
        let sums = ["all".into(), format!("{network:x}")].map(|whose| {
            let period = now_unix_ms / VISIT_IDLE_MS;
            [period, period.wrapping_sub(1)]
                .map(|at| self.redis.key(format_args!("held:{whose}:{at}")))
        });
        for _ in 0..TRIES {
            let mut read = redis::pipe();
            read.hget(&key, "turn").hget(&key, "log");
            let (turn, before): (Option<u64>, Option<Vec<u8>>) = self.redis.query(&read).await?;
            let mut log = decode_log(before.as_deref().unwrap_or_default());
            let ack = log.add(batch);
            let after = log.encode();
            let growth = before.map_or(after.len() + OVERHEAD_BYTES, |before| {
                after.len().saturating_sub(before.len())
            });
            let mut replace = REPLACE.key(&key);
            replace.key(sums.as_flattened());
            replace.arg((turn.unwrap_or(0), after, growth, VISIT_IDLE_MS));
            replace.arg((self.limits.bytes, self.limits.bytes / FAIR_SHARE));
            match self.redis.invoke(&replace).await? {
                0 => {}
                stored => return (stored > 0_i8).then_some(ack),
            }
        }
        None
    }

    fn key(&self, ticket: &Ticket) -> String {
        let VisitKey { site, visit } = ticket.into();
        let visit = (visit.0.iter()).fold(0, |number, byte| number << 8 | u128::from(*byte));
        self.redis.key(format_args!("visit:{}:{visit:x}", site.0))
    }
}
