use std::collections::BTreeSet;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use kinesic_store::{Counters, Jobs, Redis, RedisCounters, RedisVisits, VisitLimits};
use kinesic_testbed as testbed;
use kinesic_wire::RecordLog;
use kinesic_wire::limits::VISIT_IDLE_MS;
use tokio::task::JoinSet;

use crate::counters::sighting;
use crate::live_visits::batch;
use crate::support::Database;

const LIMITS: VisitLimits = VisitLimits {
    count: 1000,
    bytes: 20_000,
};

async fn connect(server: &testbed::Redis) -> Arc<Redis> {
    let url = server.url().parse().unwrap();
    Redis::connect(&url, [1; 32], 0).await.unwrap()
}

async fn reconnect(redis: &Redis, now_unix_ms: u64) {
    for _ in 0..100 {
        redis.probe(now_unix_ms).await;
        if redis.is_up() {
            return;
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    panic!("Redis was not found again");
}

fn network(number: u8) -> IpAddr {
    [192, 0, 2, number].into()
}

#[tokio::test]
async fn batches_that_reach_two_replicas_at_once_make_one_log() {
    let server = testbed::Redis::start().unwrap();
    let one = RedisVisits::new(connect(&server).await, LIMITS);
    let two = RedisVisits::new(connect(&server).await, LIMITS);
    let parts = [batch(1, 0..3), batch(1, 3..5), batch(1, 5..9)];
    tokio::join!(
        one.add(&parts[2], None, 10),
        two.add(&parts[0], None, 10),
        two.add(&parts[1], None, 10),
    );
    let mut whole = RecordLog::default();
    whole.add(&batch(1, 0..9));
    assert_eq!(one.held(&parts[0].ticket, 10).await.log, whole);
}

#[tokio::test]
async fn a_flood_is_refused_room_that_other_networks_still_get() {
    let server = testbed::Redis::start().unwrap();
    let visits = RedisVisits::new(connect(&server).await, LIMITS);
    let mut held = 0;
    for number in 1..200 {
        let ack = visits
            .add(&batch(number, 0..50), Some(network(9)), 10)
            .await;
        held += u32::from(ack.next == 50);
    }
    assert!((10..60).contains(&held), "{held}");
    let other = visits.add(&batch(0, 0..50), Some(network(1)), 10).await;
    assert_eq!(other.next, 50);
    let later = (visits.add(&batch(200, 0..50), Some(network(9)), 2 * VISIT_IDLE_MS)).await;
    assert_eq!(later.next, 50);
}

#[tokio::test]
async fn only_visits_from_before_a_loss_may_be_lost() {
    let mut server = testbed::Redis::start().unwrap();
    let redis = connect(&server).await;
    let visits = RedisVisits::new(redis.clone(), LIMITS);
    let may_be_lost = async |issued_unix_ms, now_unix_ms| {
        let mut ticket = batch(1, 0..1).ticket;
        ticket.issued_unix_ms = issued_unix_ms;
        visits.held(&ticket, now_unix_ms).await.may_be_lost
    };
    assert!(!may_be_lost(100, 200).await);
    server.stop();
    assert!(may_be_lost(100, 200).await);
    assert_eq!(visits.add(&batch(1, 0..3), None, 200).await.next, 0);
    server.resume().unwrap();
    reconnect(&redis, 300).await;
    assert!(may_be_lost(100, 400).await);
    assert!(!may_be_lost(350, 400).await);
    assert!(!may_be_lost(100, 300 + VISIT_IDLE_MS).await);
}

#[tokio::test]
async fn replicas_count_together_and_keep_their_counts_when_redis_is_lost() {
    let (mut server, database) = (testbed::Redis::start().unwrap(), Database::new());
    let store = database.open().await;
    let mut replicas = Vec::new();
    for _ in 0..2 {
        let redis = connect(&server).await;
        let counters = RedisCounters::restore(redis.clone(), &store, 1000).await;
        replicas.push((redis, Arc::new(counters.unwrap())));
    }
    let count = |account: u64| {
        let counters = replicas[account as usize % 2].1.clone();
        async move { counters.add(&sighting(account, 0, &[1])).await.unwrap()[0].week }
    };
    let counts = JoinSet::from_iter((0..40).map(count)).join_all().await;
    assert_eq!(BTreeSet::from_iter(counts), BTreeSet::from_iter(1..=40));

    replicas[0].1.catch_up().await;
    replicas[1].1.catch_up().await;
    server.stop();
    assert_eq!((count(40).await, count(41).await), (41, 41));
    server.resume().unwrap();
    for (redis, _) in &replicas {
        reconnect(redis, 0).await;
    }
    assert_eq!((count(42).await, count(43).await), (42, 43));
}

#[tokio::test]
async fn one_bucket_serves_all_replicas_of_one_database() {
    let server = testbed::Redis::start().unwrap();
    let (one, two) = (connect(&server).await, connect(&server).await);
    let (price, size) = (Duration::from_secs(1000), Duration::from_secs(2000));
    assert_eq!(one.wait(network(1), price, size).await, None);
    assert_eq!(two.wait(network(1), price, size).await, None);
    assert!(one.wait(network(1), price, size).await.unwrap() > price / 2);
    assert_eq!(one.wait(network(2), price, size).await, None);
    let url = server.url().parse().unwrap();
    let stranger = Redis::connect(&url, [2; 32], 0).await.unwrap();
    assert_eq!(stranger.wait(network(1), price, size).await, None);
    assert!(!server.command(&["KEYS", "*"]).unwrap().contains("192.0"));
}

#[tokio::test]
async fn a_job_goes_to_one_replica_and_to_another_if_it_is_left() {
    let server = testbed::Redis::start().unwrap();
    let jobs =
        async |lease_s| Jobs::new(connect(&server).await, "test", Duration::from_secs(lease_s));
    let (one, two, later) = (jobs(600).await, jobs(600).await, jobs(0).await);
    assert!(one.take(5).await.is_empty());
    assert!(one.add(b"first").await && two.add(b"second").await);
    let (first, second) = (two.take(1).await, one.take(5).await);
    assert_eq!(
        [&first[0].body[..], &second[0].body],
        [&b"first"[..], b"second"]
    );
    assert!(one.take(5).await.is_empty());
    two.finish(&first[0]).await;
    let left = later.take(5).await;
    assert_eq!(
        Vec::from_iter(left.iter().map(|job| &job.body)),
        [b"second"]
    );

    server.command(&["FLUSHALL"]).unwrap();
    assert!(one.add(b"third").await);
    assert_eq!(two.take(5).await[0].body, b"third");
}
