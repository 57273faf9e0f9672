use kinesic_wire::limits::TICKET_LIFE_MS;
use kinesic_wire::{Ack, Batch, Record};
use serde_json::json;

use crate::support::{ORIGIN, Page, focus, start};

#[test]
fn a_ticket_goes_only_to_an_origin_that_the_site_lists() {
    let (_home, site, server) = start(&[]);
    let request = Page::ticket_request(&site.sitekey);
    for origin in [
        "http://shop.example",
        "https://shop.example:8443",
        "https://shop.example.test",
        "null",
    ] {
        let reply = server.send("POST", "/v1/ticket", &[("origin", origin)], &request);
        assert_eq!(reply.problem(), "403 origin_not_allowed");
        assert!(reply.json()["detail"].as_str().unwrap().contains(origin));
    }
    let reply = server.send("POST", "/v1/ticket", &[], &request);
    assert_eq!(reply.problem(), "403 missing_origin");
}

#[test]
fn each_kind_of_bad_ticket_request_is_named() {
    let (_home, site, server) = start(&[]);
    let good = Page::ticket_request(&site.sitekey);
    for (body, problem) in [
        (Page::ticket_request("kpk_nobody"), "403 unknown_sitekey"),
        (Vec::new(), "400 malformed"),
        (good[..good.len() - 1].into(), "400 malformed"),
        ([&[9], &good[1..]].concat(), "400 unknown_version"),
        (vec![1; 257], "413 too_large"),
    ] {
        assert_eq!(server.post_as_page("/v1/ticket", &body).problem(), problem);
    }
}

#[test]
fn any_content_type_will_do_and_a_preflight_is_answered() {
    let (_home, site, server) = start(&[]);
    let request = Page::ticket_request(&site.sitekey);
    for content_type in ["text/plain;charset=UTF-8", "application/json", "?"] {
        let headers = [("origin", ORIGIN), ("content-type", content_type)];
        assert_eq!(
            server.send("POST", "/v1/ticket", &headers, &request).status,
            200
        );
    }
    let preflight = server.send("OPTIONS", "/v1/batch", &[("origin", ORIGIN)], b"");
    assert_eq!(preflight.status, 204);
    assert_eq!(preflight.header("access-control-allow-origin"), "*");
}

#[test]
fn repeated_and_reordered_batches_are_harmless() {
    let (_home, site, server) = start(&[]);
    let mut page = Page::open(&server, &site);
    let acks = [1, 0, 0, 2, 1].map(|at| {
        let batch = page.signed(|batch| (batch.first, batch.records) = (at, vec![focus(at)]));
        let reply = server.post_as_page("/v1/batch", &batch);
        Ack::decode(&reply.body).unwrap().next
    });
    assert_eq!(acks, [0, 2, 2, 3, 3]);

    page.send(&server, (0..3).map(focus));
    let verdict = server.assess(&site, &page.token());
    let records = json!([focus(0), focus(1), focus(2)]);
    assert_eq!(server.stored(&site, &verdict).ok()["records"], records);
}

#[test]
fn a_batch_comes_from_its_tickets_origin_or_a_hidden_one() {
    let (_home, site, server) = start(&[]);
    let batch = Page::open(&server, &site).signed(|_| {});
    let from = |origin| server.send("POST", "/v1/batch", &[("origin", origin)], &batch);
    assert_eq!(from("https://blog.example").problem(), "403 wrong_origin");
    assert_eq!(from("null").status, 200);
    let reply = server.send("POST", "/v1/batch", &[], &batch);
    assert_eq!(reply.problem(), "403 missing_origin");
}

#[test]
fn each_kind_of_bad_batch_is_named_and_adds_nothing() {
    let (home, site, server) = start(&[]);
    let page = Page::open(&server, &site);
    let good = page.signed(|_| {});
    let edited = |edit: fn(&mut Batch)| page.signed(edit);
    let mut altered = good.clone();
    altered[good.len() - 68] ^= 2;
    let stale = Page::open(&server, &site).aged(&home, TICKET_LIFE_MS + 2_000);
    for (body, problem) in [
        (Vec::new(), "400 malformed"),
        (good[..good.len() - 1].into(), "400 malformed"),
        ([&[9], &good[1..]].concat(), "400 unknown_version"),
        (altered, "403 bad_signature"),
        (edited(|batch| batch.ticket[5] ^= 1), "403 forged_ticket"),
        (stale.signed(|_| {}), "403 ticket_expired"),
        (
            edited(|batch| batch.clock.now_ms = 3_600_000),
            "400 clock_outrun",
        ),
        (edited(|batch| batch.first = u32::MAX), "400 out_of_range"),
        (
            edited(|batch| batch.records = vec![Record::Gap(1); 1025]),
            "413 too_large",
        ),
        (vec![1; 16 * 1024 + 1], "413 too_large"),
    ] {
        assert_eq!(server.post_as_page("/v1/batch", &body).problem(), problem);
    }
    let probe = server.post_as_page("/v1/batch", &edited(|batch| batch.records.clear()));
    assert_eq!(Ack::decode(&probe.body), Some(Ack { next: 0 }));
}

#[test]
fn no_cut_or_changed_byte_of_a_batch_is_accepted() {
    let (_home, site, server) = start(&[]);
    let good = Page::open(&server, &site).signed(|_| {});
    for at in 0..good.len() {
        let mut changed = good.clone();
        changed[at] ^= 0x81;
        for body in [&changed, &good[..at]] {
            assert!(
                server
                    .post_as_page("/v1/batch", body)
                    .problem()
                    .starts_with('4')
            );
        }
    }
}
