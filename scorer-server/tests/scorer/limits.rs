use std::io::{BufRead, BufReader};
use std::net::TcpStream;

use kinesic_wire::limits::MAX_VISIT_RECORDS;

use crate::support::{ORIGIN, Page, Reply, Server, Site, focus, start, wait_for};

fn status_line(stream: TcpStream) -> String {
    BufReader::new(stream).lines().next().unwrap().unwrap()
}

fn ticket_through_proxy(server: &Server, site: &Site, forwarded_for: &str) -> Reply {
    let headers = [("origin", ORIGIN), ("x-forwarded-for", forwarded_for)];
    server.send(
        "POST",
        "/v1/ticket",
        &headers,
        &Page::ticket_request(&site.sitekey),
    )
}

#[test]
fn a_network_past_its_rate_is_told_when_to_return_and_assess_goes_on() {
    let (_home, site, server) = start(&["--rate-limit", "1"]);
    let mut page = Page::open(&server, &site);
    let reply = ticket_through_proxy(&server, &site, "192.0.2.1");
    assert_eq!(reply.problem(), "429 rate_limited");
    assert!((1..=60).contains(&reply.header("retry-after").parse::<u32>().unwrap()));
    let reply = server.post_as_page("/v1/batch", &page.signed(|_| {}));
    assert_eq!(reply.problem(), "429 rate_limited");
    assert_eq!(server.assess(&site, &page.token())["token"]["valid"], true);
}

#[test]
fn behind_a_trusted_proxy_each_client_has_its_own_rate() {
    let (_home, site, server) = start(&["--rate-limit", "1", "--trusted-proxy", "127.0.0.1"]);
    let statuses = ["192.0.2.1", "192.0.2.2:80", "198.51.100.7, 192.0.2.1"]
        .map(|hops| ticket_through_proxy(&server, &site, hops).status);
    assert_eq!(statuses, [200, 200, 429]);
}

#[test]
fn an_oversized_body_is_refused_before_it_is_all_sent() {
    let (_home, site, server) = start(&[]);
    let declared = server.begin(&format!(
        "POST /v1/assess HTTP/1.1\r\nhost: a\r\nauthorization: {}\r\ncontent-length: 262145\r\n\r\n",
        site.bearer()
    ));
    assert_eq!(status_line(declared), "HTTP/1.1 413 Payload Too Large");
    let endless = server.begin(&format!(
        "POST /v1/ticket HTTP/1.1\r\nhost: a\r\ntransfer-encoding: chunked\r\n\r\n200\r\n{}\r\n",
        "x".repeat(0x200)
    ));
    assert_eq!(status_line(endless), "HTTP/1.1 413 Payload Too Large");
}

#[test]
fn slow_clients_are_cut_off() {
    let (_home, _site, server) = start(&["--request-timeout", "1"]);
    let stalled = [
        "",
        "POST /v1/batch HTTP/1.1\r\nhost: a\r\n",
        "POST /v1/batch HTTP/1.1\r\nhost: a\r\ncontent-length: 99\r\n\r\nsome",
        "POST /v1/batch HTTP/1.1\r\nhost: a\r\ntransfer-encoding: chunked\r\n\r\n9\r\nsome",
        "GET /healthz HTTP/1.1\r\nhost: a\r\n\r\nPOST /v1/batch HTTP/1.1\r\n",
    ];
    for (start, stream) in stalled.map(|start| (start, server.begin(start))) {
        let until_closed = std::io::read_to_string(stream);
        assert!(
            until_closed.expect(start).contains("HTTP/1.1 408"),
            "{start}"
        );
    }
}

#[test]
fn a_refused_request_cannot_hold_its_connection_with_an_endless_body() {
    let (_home, _site, server) = start(&[]);
    let stalled = [("/v1/assess", "401"), ("/nowhere", "404")].map(|(path, status)| {
        let head = format!("POST {path} HTTP/1.1\r\nhost: a\r\ntransfer-encoding: chunked\r\n\r\n");
        (server.begin(&head), status)
    });
    for (stream, status) in stalled {
        let until_closed = std::io::read_to_string(stream).unwrap();
        assert!(until_closed.starts_with(&format!("HTTP/1.1 {status}")));
    }
}

#[test]
fn a_whole_chunked_body_is_read_and_keeps_its_connection() {
    let (_home, site, server) = start(&[]);
    let stream = server.begin(&format!(
        "POST /v1/assess HTTP/1.1\r\nhost: a\r\nauthorization: {}\r\n\
         transfer-encoding: chunked\r\n\r\n1\r\n{{\r\n1\r\n}}\r\n0\r\n\r\n\
         GET /healthz HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n",
        site.bearer()
    ));
    let replies = std::io::read_to_string(stream).unwrap();
    assert_eq!(replies.matches("HTTP/1.1 200").count(), 2, "{replies}");
}

#[test]
fn a_long_visit_keeps_a_bounded_number_of_records() {
    let (_home, site, server) = start(&[]);
    let mut page = Page::open(&server, &site);
    for _ in 0..3 {
        page.send(&server, (0..400).map(focus));
    }
    let stored = server
        .stored(&site, &server.assess(&site, &page.token()))
        .ok();
    assert_eq!(
        stored["records"].as_array().unwrap().len(),
        MAX_VISIT_RECORDS
    );
    assert_eq!(stored["records_complete"], false);
}

#[test]
fn past_the_visit_limit_the_oldest_is_forgotten_and_its_token_stays_valid() {
    let (home, site, server) = start(&["--max-visits", "3"]);
    let mut pages: Vec<Page> = (0..10).map(|_| Page::open(&server, &site)).collect();
    assert_eq!(home.saved_visits(), 0, "a ticket stores nothing");
    for page in &mut pages {
        page.send(&server, [focus(1)]);
    }
    wait_for("three visits", || (home.saved_visits() == 3).then_some(()));
    for (at, remembered) in [(0, false), (6, false), (7, true)] {
        let stored = server
            .stored(&site, &server.assess(&site, &pages[at].token()))
            .ok();
        assert_eq!(stored["token"]["valid"], true);
        assert_eq!(stored["records_complete"], remembered);
    }
}
