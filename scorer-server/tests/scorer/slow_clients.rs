use std::io::Write;
use std::net::TcpStream;

use crate::support::{start, wait_for};

const HEALTH: &str = "GET /healthz HTTP/1.1\r\nhost: a\r\n\r\n";

/// Writes `drip` again and again, and never reads.
fn wait_until_cut_off(what: &str, mut stream: TcpStream, drip: &str) {
    wait_for(what, || stream.write_all(drip.as_bytes()).err());
}

#[test]
fn a_request_that_keeps_dripping_is_cut_off() {
    let (_home, _site, server) = start(&["--request-timeout", "1"]);
    let second = format!("{HEALTH}GET /healthz HTTP/1.1\r\na: ");
    let dripping = [
        ("GET /healthz HTTP/1.1\r\na: ", "b"),
        (&second, "b"),
        (HEALTH, "\r\n"),
        (
            "POST /v1/batch HTTP/1.1\r\ncontent-length: 16000\r\n\r\n",
            "b",
        ),
        (
            "GET /healthz HTTP/1.1\r\ncontent-length: 16000\r\n\r\n",
            "b",
        ),
    ];
    std::thread::scope(|threads| {
        for (start, drip) in dripping {
            let stream = server.begin(start);
            threads.spawn(move || wait_until_cut_off(start, stream, drip));
        }
    });
}

#[test]
fn an_idle_connection_is_closed() {
    let (_home, _site, server) = start(&[]);
    let until_closed = std::io::read_to_string(server.begin(HEALTH)).unwrap();
    assert!(until_closed.starts_with("HTTP/1.1 200"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_client_that_never_reads_its_replies_is_cut_off() {
    let (_home, _site, server) = start(&["--request-timeout", "1"]);
    let request = "GET /v1/kinesic.js HTTP/1.1\r\nhost: a\r\n\r\n";
    let mut stream = server.begin(&request.repeat(1_500));
    wait_for("the connection to be closed", || {
        // Only a write shows that it was, and writes in quick succession hold the kernel's timer.
        std::thread::sleep(std::time::Duration::from_secs(1));
        stream.write_all(request.as_bytes()).err()
    });
    assert_eq!(server.send("GET", "/healthz", &[], b"").status, 200);
}
