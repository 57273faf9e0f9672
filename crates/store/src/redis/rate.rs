//! One token bucket for each network, whichever replicas it reaches.

use std::net::IpAddr;
use std::sync::LazyLock;
use std::time::Duration;

use redis::Script;

use super::Redis;

/// The key holds when the bucket will be full again, in microseconds on Redis's clock. A debt of
/// more than the bucket's size comes only from a clock that was set back.
static TAKE: LazyLock<Script> = LazyLock::new(|| {
    Script::new(
        "local time, price, size = redis.call('TIME'), tonumber(ARGV[1]), tonumber(ARGV[2])
         local now = time[1] * 1e6 + time[2]
         local owed = math.max((redis.call('GET', KEYS[1]) or 0) - now, 0)
         if owed > size then owed = 0 end
         owed = owed + price
         if owed > size then return owed - size end
         redis.call('SET', KEYS[1], string.format('%d', now + owed), 'PX', math.floor(owed / 1e3) + 1)
         return 0",
    )
});

impl Redis {
    /// Takes `price` from a bucket that holds `size`, or says how long until it holds that much.
    /// While Redis is down nobody waits.
    pub async fn wait(&self, network: IpAddr, price: Duration, size: Duration) -> Option<Duration> {
        let key = self.key(format_args!("rate:{:x}", self.network(network)));
        let mut take = TAKE.key(key);
        take.arg(price.as_micros()).arg(size.as_micros());
        let wait_us: u64 = self.invoke(&take).await?;
        (wait_us > 0).then(|| Duration::from_micros(wait_us))
    }
}
