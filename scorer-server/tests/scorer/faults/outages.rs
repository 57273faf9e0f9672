use std::process::Command;

use kinesic_testbed::{Nginx, Postgres, Redis};

use super::load::Load;
use super::{FLAGS, Shop};
use crate::alerts::receivers::Receiver;
use crate::support::{Home, Page, Server, focus};

fn addresses(servers: &[Server; 2]) -> [&str; 2] {
    servers.each_ref().map(|server| &*server.address)
}

#[test]
fn a_replica_is_killed_behind_nginx() {
    let redis = Redis::start().unwrap();
    let (shop, servers) = Shop::on_shared_postgres(&redis);
    let nginx = Nginx::start(&addresses(&servers)).unwrap();
    let notes = Load::run(&shop.site, &[&nginx.address], |load| {
        for server in &servers {
            let metrics = server.send("GET", "/metrics", &[], b"");
            assert!(metrics.text().contains(r#"route="/v1/"#));
        }
        load.expect_deaths();
        servers[0].signal("KILL");
    });
    shop.assert_nothing_lost(&servers[1], &notes);
}

#[test]
fn postgresql_crashes_and_comes_back() {
    let (mut postgres, redis) = (Postgres::start().unwrap(), Redis::start().unwrap());
    let (shop, servers) = Shop::replicated(&postgres.new_database().unwrap(), &redis);
    let notes = Load::run(&shop.site, &addresses(&servers), |load| {
        postgres.stop();
        load.wait_until_refused();
        let ready = servers[0].send("GET", "/readyz", &[], b"");
        assert_eq!(ready.problem(), "503 unavailable");
        postgres.resume().unwrap();
    });
    shop.assert_nothing_lost(&servers[0], &notes);
    servers[0].send("GET", "/readyz", &[], b"").ok();
}

#[test]
fn postgresql_freezes_and_calls_are_refused_while_pages_go_on() {
    let (postgres, redis) = (Postgres::start().unwrap(), Redis::start().unwrap());
    let (shop, servers) = Shop::replicated(&postgres.new_database().unwrap(), &redis);
    let mut token = String::new();
    let notes = Load::run(&shop.site, &addresses(&servers), |load| {
        let _frozen = postgres.freeze().unwrap();
        let mut page = Page::open(&servers[0], &shop.site);
        page.record(focus(1));
        let batch = servers[1].post_as_page("/v1/batch", &page.batch());
        assert_eq!(batch.status, 200);
        token = page.token();
        load.wait_until_refused();
    });
    shop.assert_nothing_lost(&servers[0], &notes);
    let verdict = servers[0].assess(&shop.site, &token);
    assert_eq!(verdict["token"]["valid"], true);
}

#[test]
fn redis_stops_freezes_and_is_flushed() {
    let mut redis = Redis::start().unwrap();
    let (shop, servers) = Shop::on_shared_postgres(&redis);
    let notes = Load::run(&shop.site, &addresses(&servers), |load| {
        redis.stop();
        load.wait_until_served(true);
        redis.resume().unwrap();
        load.wait_until_whole();

        let frozen = redis.freeze().unwrap();
        load.wait_until_served(true);
        drop(frozen);
        load.wait_until_whole();

        assert_eq!(redis.command(&["FLUSHALL"]).unwrap(), "OK");
    });
    shop.assert_nothing_lost(&servers[0], &notes);
}

#[test]
fn the_disk_fills_and_is_cleared() {
    let shop = Shop::open(Home::new(), Receiver::accepting());
    let server = shop.home.serve(FLAGS);
    let limit_files = |bytes: &str| {
        let (pid, size) = (server.pid().to_string(), format!("--fsize={bytes}:"));
        let status = Command::new("prlimit")
            .args(["--pid", &pid, &size])
            .status();
        assert!(status.unwrap().success());
    };
    let notes = Load::run(&shop.site, &[&server.address], |load| {
        limit_files("4096");
        load.wait_until_refused();
        limit_files("unlimited");
    });
    shop.assert_nothing_lost(&server, &notes);
}
