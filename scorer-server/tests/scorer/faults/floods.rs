use std::io::{BufRead, BufReader, Read};
use std::net::TcpStream;
use std::time::Instant;

use kinesic_testbed::Postgres;

use crate::accounts::{Backend, script};
use crate::support::{Home, ORIGIN, Page, Reply, Server, Site, at_once, focus, start, wait_for};

const FLOODER: &str = "192.0.2.66";
const BEHIND_PROXY: &str = "--trusted-proxy=127.0.0.1";
/// So that a request whose body never comes stays in progress for the whole test.
const PATIENT: &str = "--request-timeout=600";
const IN_FLIGHT: usize = 256;

fn post_from(server: &Server, network: &str, path: &str, body: &[u8]) -> Reply {
    let headers = [("origin", ORIGIN), ("x-forwarded-for", network)];
    server.send("POST", path, &headers, body)
}

fn ticket(server: &Server, site: &Site, network: &str) -> Reply {
    let request = Page::ticket_request(&site.sitekey);
    post_from(server, network, "/v1/ticket", &request)
}

fn without_body(server: &Server, path: &str, header: &str) -> TcpStream {
    let head = format!("POST {path} HTTP/1.1\r\nhost: a\r\n{header}\r\ncontent-length: 99");
    server.begin(&format!("{head}\r\n\r\n"))
}

/// Opens one more than may be in progress, and returns them all once one is refused.
fn fill(open: impl Fn() -> TcpStream) -> Vec<TcpStream> {
    let streams = Vec::from_iter((0..=IN_FLIGHT).map(|_| open()));
    let answer = |mut stream: &TcpStream| {
        let mut start = [0; 12];
        stream.set_nonblocking(true).unwrap();
        stream.read_exact(&mut start).ok().map(|()| start)
    };
    let refusal = wait_for("a refusal", || streams.iter().find_map(answer));
    assert_eq!(&refusal, b"HTTP/1.1 429");
    streams
}

#[track_caller]
fn assert_signs_up(server: &Server, site: &Site) {
    let mut page = Page::open(server, site);
    page.send(server, [focus(1)]);
    assert_eq!(server.assess(site, &page.token())["token"]["valid"], true);
}

#[test]
fn a_network_past_its_rate_is_refused_before_its_body_is_read() {
    let (_home, site, server) = start(&["--rate-limit=1", BEHIND_PROXY, PATIENT]);
    assert_eq!(ticket(&server, &site, FLOODER).status, 200);
    let stream = without_body(&server, "/v1/batch", &format!("x-forwarded-for: {FLOODER}"));
    let status = BufReader::new(stream).lines().next().unwrap().unwrap();
    assert_eq!(status, "HTTP/1.1 429 Too Many Requests");
}

#[test]
fn a_network_that_holds_requests_open_shuts_out_only_itself() {
    let (_home, site, server) = start(&[BEHIND_PROXY, PATIENT]);
    let from = format!("x-forwarded-for: {FLOODER}");
    let held = fill(|| without_body(&server, "/v1/batch", &from));
    let refused = ticket(&server, &site, FLOODER);
    assert_eq!(refused.problem(), "429 rate_limited");
    assert_eq!(refused.header("retry-after"), "1");
    assert_eq!(ticket(&server, &site, "192.0.2.1").status, 200);
    assert_signs_up(&server, &site);
    drop(held);
    let is_served = || ticket(&server, &site, FLOODER).status == 200;
    wait_for("room", || is_served().then_some(()));
}

#[test]
fn a_load_test_from_loopback_may_hold_any_number_open() {
    let (_home, site, server) = start(&[PATIENT]);
    let open = |_| without_body(&server, "/v1/batch", "origin: null");
    let _held = Vec::from_iter((0..IN_FLIGHT + 20).map(open));
    assert_signs_up(&server, &site);
}

#[test]
fn a_backlog_of_events_is_shed_and_verdicts_go_on() {
    let (home, site, server) = start(&[PATIENT]);
    let secret = format!("authorization: {}", site.bearer());
    let _held = fill(|| without_body(&server, "/v1/events", &secret));
    assert_signs_up(&server, &site);
    let other = home.add_site("other");
    Backend(&server, &other).post(&script("a", 1000)).ok();
}

#[test]
fn a_flood_of_tickets_and_batches_neither_starves_assess_nor_evicts_others() {
    let (_home, site, server) = start(&["--rate-limit=150", "--max-visits=32", BEHIND_PROXY]);
    let mut visitor = Page::open(&server, &site);
    visitor.send(&server, [focus(1)]);
    let flood = || {
        let batch = |ticket: Reply| Page::holding(ticket.body).signed(|_| {});
        let statuses = (0..50).map(|_| match ticket(&server, &site, FLOODER) {
            ticket if ticket.status != 200 => ticket.status,
            ticket => post_from(&server, FLOODER, "/v1/batch", &batch(ticket)).status,
        });
        statuses.collect()
    };
    let statuses = at_once(&[true, true, true, true, true, true, false], |&floods| {
        if floods {
            return flood();
        }
        (0..10).for_each(|_| assert_signs_up(&server, &site));
        Vec::new()
    });
    let count = |status| statuses.concat().iter().filter(|&&it| it == status).count();
    assert!(count(200) > 32 && count(429) > 0, "{statuses:?}");
    assert_eq!(count(200) + count(429), 300);
    let verdict = server.assess(&site, &visitor.token());
    assert_eq!(
        server.stored(&site, &verdict).ok()["records_complete"],
        true
    );
}

#[test]
fn an_outage_does_not_log_a_line_for_every_call() {
    let mut postgres = Postgres::start().unwrap();
    let home = Home::on(&postgres.new_database().unwrap());
    let (site, server) = (home.add_site("shop"), home.serve(&[]));
    postgres.stop();
    let started = Instant::now();
    let statuses = at_once(&[(); 40], |()| server.post_assess(&site, b"{}").status);
    assert_eq!(statuses, [503; 40]);
    let lines = server.log().matches("the database failed").count() as u64;
    assert!((1..=started.elapsed().as_secs() + 1).contains(&lines));
}
