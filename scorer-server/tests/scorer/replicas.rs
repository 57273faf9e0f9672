//! Two scorers over one PostgreSQL and one Redis.

use kinesic_lab::dice::Dice;
use kinesic_lab::gym::copies::Disguise;
use kinesic_lab::replay::extract;
use kinesic_testbed::{Postgres, Redis};
use serde_json::{Value, json};

use crate::accounts::{Backend, script};
use crate::forgers::{Forger, assert_stopped, recording};
use crate::support::{Home, Page, Server, Site, at_once, failure, focus, wait_for};

struct Cluster {
    servers: [Server; 2],
    site: Site,
    home: Home,
    redis: Redis,
}

impl Cluster {
    fn start(flags: &[&str]) -> Self {
        let redis = Redis::start().unwrap();
        let home =
            Home::on(&Postgres::shared_database().unwrap()).with("KINESIC_REDIS", &redis.url());
        Self {
            site: home.add_site("shop"),
            servers: [home.serve(flags), home.serve(flags)],
            home,
            redis,
        }
    }

    fn sign_up(&self, at: usize, mut request: Value) -> Value {
        request["token"] = Page::open(&self.servers[1 - at], &self.site).token().into();
        self.servers[at].assess_with(&self.site, request)
    }

    fn wait_until_whole(&self) {
        for at in 0..2 {
            let is_whole = || (self.sign_up(at, json!({}))["degraded"] == false).then_some(());
            wait_for("a verdict that is not degraded", is_whole);
        }
    }
}

#[test]
fn any_replica_serves_any_part_of_a_visit_and_its_token_is_accepted_once() {
    let Cluster { servers, site, .. } = &Cluster::start(&[]);
    let mut page = Page::open(&servers[0], site);
    page.send(&servers[1], [focus(1), focus(2)]);
    page.send(&servers[0], [focus(3)]);
    let token = page.token();
    let verdicts = at_once(&[0, 1, 0, 1, 0, 1], |at| servers[*at].assess(site, &token));
    let valid = Vec::from_iter(verdicts.iter().filter(|it| it["token"]["valid"] == true));
    assert_eq!(valid.len(), 1, "{verdicts:?}");
    assert_eq!(valid[0]["degraded"], false);
    for server in servers {
        let stored = server.stored(site, valid[0]).ok();
        assert_eq!(stored["records"].as_array().unwrap().len(), 3);
    }
}

#[test]
fn replicas_count_accounts_together_and_a_new_one_knows_the_count() {
    let mut cluster = Cluster::start(&[]);
    for account in 1..=6 {
        if account == 5 {
            cluster.servers[1] = cluster.home.serve(&[]);
        }
        let request = json!({"account": account, "links": {"payment": "card"}});
        let verdict = cluster.sign_up(account % 2, request);
        assert_eq!(crate::signup::on_card(&verdict), account, "{verdict}");
    }
}

#[test]
fn a_recording_that_one_replica_saw_is_known_to_the_others() {
    let Cluster {
        servers,
        site,
        home,
        ..
    } = &Cluster::start(&[]);
    let play = |server, trace| {
        Forger::patient(home, site, server, extract(&trace)).sign_up(site, server, 1)
    };
    assert_eq!(play(&servers[0], recording(0))["decision"], "allow");
    assert_eq!(play(&servers[1], recording(1))["decision"], "allow");
    let copy = Disguise::ALL[0].apply(&recording(0), &mut Dice::new(1, "copy"));
    assert_stopped(&play(&servers[1], copy.clone()), "behaviour_copied");
    let newcomer = home.serve(&[]);
    assert_stopped(&play(&newcomer, copy), "behaviour_copied");

    let copies = at_once(&[0, 1, 0, 1], |at| play(&servers[*at], recording(2)));
    let allowed = copies.iter().filter(|it| it["decision"] == "allow");
    assert_eq!(allowed.count(), 1, "{copies:?}");
}

#[test]
fn a_networks_rate_limit_is_one_for_all_replicas() {
    let Cluster { servers, site, .. } = &Cluster::start(&["--rate-limit", "2"]);
    let request = Page::ticket_request(&site.sitekey);
    let statuses = [0, 1, 0, 1].map(|at| servers[at].post_as_page("/v1/ticket", &request).status);
    assert_eq!(statuses, [200, 200, 429, 429]);
}

#[test]
fn a_visitor_whose_records_redis_lost_is_watched_and_not_stopped() {
    let mut cluster = Cluster::start(&[]);
    let mut pages = [(); 3].map(|()| Page::open(&cluster.servers[0], &cluster.site));
    (pages.iter_mut()).for_each(|page| page.send(&cluster.servers[0], [focus(1)]));
    let tokens = pages.map(|mut page| page.token());
    let answer = |cluster: &Cluster, token: &str| {
        let verdict = cluster.servers[1].assess(&cluster.site, token);
        json!([
            verdict["decision"],
            verdict["degraded"],
            verdict["token"]["valid"]
        ])
    };
    assert_eq!(
        answer(&cluster, &tokens[0]),
        json!(["challenge", false, true])
    );

    cluster.redis.stop();
    assert_eq!(answer(&cluster, &tokens[1]), json!(["monitor", true, true]));
    assert_eq!(answer(&cluster, &tokens[0])[2], false);
    // A token that holds its whole visit, and shows nothing, gains nothing from the outage.
    assert_eq!(cluster.sign_up(0, json!({}))["decision"], "challenge");

    cluster.redis.resume().unwrap();
    cluster.wait_until_whole();
    assert_eq!(answer(&cluster, &tokens[2]), json!(["monitor", true, true]));
    assert_eq!(answer(&cluster, &tokens[1])[2], false);
}

#[test]
fn a_replica_starts_without_redis_but_not_with_a_wrong_password() {
    let mut cluster = Cluster::start(&[]);
    cluster.redis.stop();
    cluster.servers[0] = cluster.home.serve(&[]);
    assert_eq!(cluster.sign_up(0, json!({}))["degraded"], true);
    cluster.redis.resume().unwrap();
    cluster.wait_until_whole();

    let lock = ["CONFIG", "SET", "requirepass", "right"];
    cluster.redis.command(&lock).unwrap();
    for url in [
        cluster.redis.url(),
        cluster.redis.url().replace("//", "//:hunter2@"),
    ] {
        let serve = ["serve", "--listen", "127.0.0.1:0", "--redis", &url];
        let said = failure(&mut cluster.home.command(&serve));
        assert!(
            said.contains("cannot use Redis at 127.0.0.1:") && !said.contains("hunter2"),
            "{said}"
        );
    }
}

#[test]
fn both_are_reached_over_tls_if_their_certificates_are_trusted() {
    let (postgres, redis) = (Postgres::start().unwrap(), Redis::start().unwrap());
    let plain = postgres.new_database().unwrap();
    let checked = plain
        .replace("127.0.0.1", "localhost")
        .replace("=disable", "=verify-full");
    let serve = ["serve", "--listen", "127.0.0.1:0"];
    assert!(failure(&mut Home::on(&checked).command(&serve)).contains("certificate"));

    let trusted = format!(
        "{checked}&sslrootcert={}",
        postgres.certificate.authority.display()
    );
    let home = Home::on(&trusted).with("KINESIC_REDIS", &redis.tls_url());
    assert!(failure(&mut home.command(&serve)).contains("certificate"));

    let home = home.with(
        "SSL_CERT_FILE",
        redis.certificate.authority.to_str().unwrap(),
    );
    let (site, server) = (home.add_site("shop"), home.serve(&[]));
    let mut page = Page::open(&server, &site);
    page.send(&server, [focus(1)]);
    assert_eq!(server.assess(&site, &page.token())["degraded"], false);
    let encrypted = "SELECT bool_and(ssl) FROM pg_stat_ssl WHERE pid <> pg_backend_pid()";
    assert_eq!(Postgres::execute(&plain, encrypted).unwrap(), "t");
}

#[test]
fn events_are_judged_through_the_consumer_group_or_without_redis() {
    let mut cluster = Cluster::start(&[]);
    let events = script("bot", 1000);
    let parts = Vec::from_iter(events.chunks(8).enumerate());
    at_once(&parts, |(at, part)| {
        Backend(&cluster.servers[at % 2], &cluster.site)
            .post(part)
            .ok()
    });
    let queue = cluster.redis.command(&["KEYS", "*jobs:accounts"]).unwrap();
    let waiting = || cluster.redis.command(&["XLEN", &queue]).unwrap();
    wait_for("the jobs to be done", || (waiting() == "0").then_some(()));
    let group = cluster.redis.command(&["XINFO", "GROUPS", &queue]).unwrap();
    assert!(
        group.contains(&format!("entries-read\n{}", parts.len())),
        "{group}"
    );

    cluster.redis.stop();
    let backends = cluster
        .servers
        .each_ref()
        .map(|server| Backend(server, &cluster.site));
    backends[0].post(&script("other", 1000)).ok();
    let [bot, other] = ["bot", "other"].map(|id| backends[1].get(id).ok());
    assert_eq!(bot["events"], events.len());
    assert_ne!(bot["state"], "watch");
    assert_eq!(bot["state"], other["state"]);
}
