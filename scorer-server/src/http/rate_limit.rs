//! A token bucket for each client network, in bounded memory.

use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use actix_web::http::{StatusCode, header};
use hashlink::LruCache;
use kinesic_store::Redis;

use super::Problem;
use super::in_flight::{InFlight, Place};

pub const BYTES_PER_REQUEST: usize = 1024;
/// About 1,500 people filling forms at once behind one address.
const DEFAULT_PER_MINUTE: u32 = 30_000;
/// A page has one at a time, for as long as its body takes to arrive.
const IN_FLIGHT_PER_NETWORK: usize = 256;
const MAX_NETWORKS: usize = 100_000;
/// One subscriber commonly holds a whole /56.
const IPV6_NETWORK_MASK: u128 = !0 << (128 - 56);
const MINUTE: Duration = Duration::from_secs(60);

pub struct RateLimit {
    /// How long one request takes to be earned back. `None` turns the limit off.
    interval: Option<Duration>,
    spares_loopback: bool,
    /// When each network's bucket will be full again.
    full_at: Mutex<LruCache<IpAddr, Instant>>,
    in_flight: InFlight<IpAddr>,
    redis: Option<Arc<Redis>>,
}

impl RateLimit {
    /// Unless a limit is chosen, loopback has none: it is a load test, or a proxy that speaks for
    /// every visitor.
    pub fn new(per_minute: Option<u32>) -> Self {
        Self {
            interval: MINUTE.checked_div(per_minute.unwrap_or(DEFAULT_PER_MINUTE)),
            spares_loopback: per_minute.is_none(),
            full_at: Mutex::new(LruCache::new(MAX_NETWORKS)),
            in_flight: InFlight::new(IN_FLIGHT_PER_NETWORK),
            redis: None,
        }
    }

    /// A request must then also pass the bucket that all replicas share. This one's own comes first,
    /// so that a flood costs Redis nothing.
    pub fn shared(self, redis: Option<Arc<Redis>>) -> Self {
        Self { redis, ..self }
    }

    /// To be held until the request is answered. A client that has no limit needs no place.
    pub fn enter(&self, client: IpAddr) -> Result<Option<Place<'_, IpAddr>>, Problem> {
        let enter = |_| self.in_flight.enter(network(client));
        self.price(client, 1).map(enter).transpose()
    }

    /// A request counts once for each KiB begun, so the limit also bounds what a network can store.
    pub async fn admit(&self, client: IpAddr, body_bytes: usize) -> Result<(), Problem> {
        let cost = u32::try_from(body_bytes.div_ceil(BYTES_PER_REQUEST)).unwrap_or(u32::MAX);
        let mut wait = self.wait(client, cost, Instant::now());
        if let (None, Some(redis), Some(price)) = (wait, &self.redis, self.price(client, cost)) {
            wait = redis.wait(network(client), price, MINUTE).await;
        }
        let Some(wait) = wait else {
            return Ok(());
        };
        let wait_s = wait.as_secs() + u64::from(wait.subsec_nanos() > 0);
        let detail = format!("This network has sent too many requests. Try again in {wait_s} s.");
        let problem = Problem::new(StatusCode::TOO_MANY_REQUESTS, "rate_limited", detail);
        Err(problem.with_header(header::RETRY_AFTER, wait_s))
    }

    /// Takes `cost` from the network's bucket, or says how long until it holds that much.
    fn wait(&self, client: IpAddr, cost: u32, now: Instant) -> Option<Duration> {
        let price = self.price(client, cost)?;
        let network = network(client);
        let mut full_at = self.full_at.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = full_at.get(&network).copied().unwrap_or(now);
        let owed = earlier.saturating_duration_since(now) + price;
        if owed > MINUTE {
            return Some(owed - MINUTE);
        }
        full_at.insert(network, now + owed);
        None
    }

    fn price(&self, client: IpAddr, cost: u32) -> Option<Duration> {
        let is_spared = self.spares_loopback && client.is_loopback();
        let interval = self.interval.filter(|_| !is_spared)?;
        Some(interval.saturating_mul(cost.max(1)).min(MINUTE))
    }
}

pub fn network(client: IpAddr) -> IpAddr {
    match client {
        IpAddr::V4(_) => client,
        IpAddr::V6(v6) => Ipv6Addr::from_bits(v6.to_bits() & IPV6_NETWORK_MASK).into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admitted(limit: &RateLimit, client: &str, tries: usize, now: Instant) -> usize {
        let client = client.parse().unwrap();
        let waits = (0..tries).map(|_| limit.wait(client, 1, now));
        waits.filter(Option::is_none).count()
    }

    #[test]
    fn a_minutes_worth_passes_at_once_and_then_it_refills_evenly() {
        let (limit, start) = (RateLimit::new(Some(6)), Instant::now());
        assert_eq!(admitted(&limit, "192.0.2.1", 20, start), 6);
        let wait = limit.wait("192.0.2.1".parse().unwrap(), 1, start);
        assert_eq!(wait, Some(Duration::from_secs(10)));
        assert_eq!(admitted(&limit, "192.0.2.1", 20, start + MINUTE / 2), 3);
        assert_eq!(admitted(&limit, "192.0.2.2", 20, start), 6);
    }

    #[test]
    fn one_ipv6_subscriber_has_one_bucket() {
        let (limit, now) = (RateLimit::new(Some(2)), Instant::now());
        assert_eq!(admitted(&limit, "2001:db8:0:100::1", 5, now), 2);
        assert_eq!(admitted(&limit, "2001:db8:0:1ff::2", 5, now), 0);
        assert_eq!(admitted(&limit, "2001:db8:0:200::1", 5, now), 2);
    }

    #[test]
    fn loopback_is_limited_only_by_a_chosen_limit() {
        let (default, now) = (RateLimit::new(None), Instant::now());
        assert_eq!(admitted(&default, "192.0.2.1", 31_000, now), 30_000);
        assert_eq!(admitted(&default, "127.0.0.1", 31_000, now), 31_000);
        assert_eq!(admitted(&RateLimit::new(Some(2)), "127.0.0.1", 5, now), 2);
    }

    #[test]
    fn zero_turns_the_limit_off() {
        let limit = RateLimit::new(Some(0));
        assert_eq!(admitted(&limit, "192.0.2.1", 99, Instant::now()), 99);
    }

    #[tokio::test]
    async fn a_large_body_costs_more() {
        let (limit, client) = (RateLimit::new(Some(4)), "192.0.2.1".parse().unwrap());
        assert!(limit.admit(client, 3000).await.is_ok());
        assert!(limit.admit(client, 3000).await.is_err());
        assert!(limit.admit(client, 100).await.is_ok());
    }
}
