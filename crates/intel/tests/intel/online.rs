use std::task::{Context, Waker};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use kinesic_intel::{EmailFacts, Intel, Online};
use serde_json::json;

use crate::dns_server::DnsServer;
use crate::http_server::HttpServer;

/// For tests in which no deadline should pass, however loaded the machine.
const PATIENT: Duration = Duration::from_secs(30);
const BRIEF: Duration = Duration::from_secs(2);

struct Network {
    dns: DnsServer,
    registry: HttpServer,
    intel: Intel,
}

impl Network {
    fn start(deadline: Duration) -> Self {
        let (dns, registry) = (DnsServer::start(), HttpServer::start());
        let base = format!("http://rdap.example:{}/v1/", registry.port);
        registry.serve(
            "/dns.json",
            json!({"services": [[["com", "uk", "io"], [base]]]}).to_string(),
        );
        let online = Online {
            resolvers: vec![dns.address],
            rdap_bootstrap: registry.url("/dns.json").parse().unwrap(),
            deadline,
        };
        let intel = Intel::default().online(&online).unwrap();
        Self {
            dns,
            registry,
            intel,
        }
    }

    fn register(&self, domain: &str, days_ago: i64) {
        let date = Timestamp::now() - SignedDuration::from_hours(24 * days_ago + 1);
        let events = json!({"events": [
            {"eventAction": "expiration", "eventDate": "2099-01-01T00:00:00Z"},
            {"eventAction": "registration", "eventDate": date},
        ]});
        self.registry
            .serve(&format!("/v1/domain/{domain}"), events.to_string());
    }

    fn redirect(&self, domain: &str, to: &str) {
        self.registry.reply(
            &format!("/v1/domain/{domain}"),
            &format!("302 Found\r\nLocation: {to}"),
            b"",
        );
    }

    async fn facts(&self, domain: &str) -> EmailFacts {
        self.intel.email(&format!("jo@{domain}")).await
    }

    /// `None` if the answer would have to be waited for.
    fn facts_at_once(&self, domain: &str) -> Option<EmailFacts> {
        match std::pin::pin!(self.facts(domain)).poll(&mut Context::from_waker(Waker::noop())) {
            std::task::Poll::Ready(facts) => Some(facts),
            std::task::Poll::Pending => None,
        }
    }
}

#[tokio::test]
async fn a_domain_takes_mail_by_its_mx_or_else_its_address() {
    let network = Network::start(PATIENT);
    let domains = [
        ("usual.com", Some(true)),
        ("bücher.com", Some(true)),
        ("only-a.com", Some(true)),
        ("only-aaaa.com", Some(true)),
        ("null-mx.com", Some(false)),
        ("bare.com", Some(false)),
        ("missing.com", Some(false)),
        ("broken.com", None),
        ("half-broken.com", None),
    ];
    for (domain, mx) in domains {
        assert_eq!(network.facts(domain).await.mx, mx, "{domain}");
    }
}

#[tokio::test]
async fn age_is_that_of_the_registered_domain() {
    let network = Network::start(PATIENT);
    network.register("shop.co.uk", 12);
    network.register("future.com", -30);
    network.register("github.io", 4000);
    network.registry.serve("/v1/domain/garbled.com", "<html>");
    let dated = r#"{"events":[{"eventAction":"registration","eventDate":"2001-02-03"}]}"#;
    network.registry.serve("/v1/domain/dated.com", dated);
    assert_eq!(
        network.facts("mail.eu.shop.co.uk").await.domain_age_days,
        Some(12)
    );
    assert!(network.facts("dated.com").await.domain_age_days > Some(9000));
    for domain in [
        "future.com",
        "jo.github.io",
        "garbled.com",
        "unknown.com",
        "unlisted.de",
    ] {
        assert_eq!(
            network.facts(domain).await.domain_age_days,
            None,
            "{domain}"
        );
    }
}

#[tokio::test]
async fn visitors_of_one_domain_share_one_lookup_and_its_cached_answer() {
    let network = Network::start(PATIENT);
    network.register("shop.com", 3);
    let (first, second) = tokio::join!(network.facts("shop.com"), network.facts("SHOP.com"));
    assert_eq!((first.mx, first.domain_age_days), (Some(true), Some(3)));
    assert_eq!(first, second);
    assert_eq!(network.facts_at_once("shop.com"), Some(first));
    assert_eq!(
        network.registry.requests(),
        ["/dns.json", "/v1/domain/shop.com"]
    );
}

#[tokio::test]
async fn a_slow_lookup_is_null_and_spoils_no_other() {
    let network = Network::start(BRIEF);
    network.register("slow.com", 5);
    network.registry.hang("/v1/domain/hung.com");
    let (slow, hung) = tokio::join!(network.facts("slow.com"), network.facts("hung.com"));
    assert_eq!((slow.mx, slow.domain_age_days), (None, Some(5)));
    assert_eq!((hung.mx, hung.domain_age_days), (Some(true), None));
    assert_eq!(network.facts_at_once("slow.com"), Some(slow));
    network.register("next.com", 9);
    let next = network.facts("next.com").await;
    assert_eq!((next.mx, next.domain_age_days), (Some(true), Some(9)));
}

#[tokio::test]
async fn a_dead_resolver_costs_one_wait_and_is_used_again_once_back() {
    let network = Network::start(BRIEF);
    network.dns.set_silent(true);
    assert_eq!(network.facts("first.com").await.mx, None);
    for n in 0..20 {
        let facts = network.facts_at_once(&format!("other{n}.com")).unwrap();
        assert_eq!(
            (facts.valid, facts.mx, facts.domain_age_days),
            (true, None, None)
        );
    }
    network.dns.set_silent(false);
    for n in 0..600 {
        if network.facts(&format!("later{n}.com")).await.mx == Some(true) {
            return;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    panic!("the resolver was never waited for again");
}

#[tokio::test]
async fn a_registry_that_keeps_missing_its_deadline_is_no_longer_waited_for() {
    let network = Network::start(BRIEF);
    for name in ["a", "b", "c", "d"] {
        network.registry.hang(&format!("/v1/domain/{name}.com"));
    }
    tokio::join!(
        network.facts("a.com"),
        network.facts("b.com"),
        network.facts("c.com")
    );
    tokio::task::yield_now().await;
    let before_the_deadline = tokio::time::timeout(BRIEF * 9 / 10, network.facts("d.com"));
    assert_eq!(before_the_deadline.await.unwrap().mx, Some(true));
}

#[tokio::test]
async fn a_redirect_is_followed_only_to_a_listed_server() {
    let network = Network::start(PATIENT);
    let unlisted = HttpServer::start();
    network.register("target.com", 7);
    network.redirect("moved.com", "/v1/domain/target.com");
    network.redirect("loop.com", "/v1/domain/loop.com");
    network.redirect("away.com", &unlisted.url("/private"));
    assert_eq!(network.facts("moved.com").await.domain_age_days, Some(7));
    assert_eq!(network.facts("loop.com").await.domain_age_days, None);
    assert_eq!(network.facts("away.com").await.domain_age_days, None);
    assert!(unlisted.requests().is_empty());
}

#[tokio::test]
async fn literals_odd_labels_and_internal_names_are_never_looked_up() {
    let network = Network::start(PATIENT);
    let domains = [
        "127.0.0.1",
        "[::1]",
        "localhost",
        "a.localhost",
        "db.internal",
        "1.0.0.127.in-addr.arpa",
        "a.com/../x.com",
        "a.com?x.com",
        "a.com#.com",
        "a%2f.com",
        "a／b.com",
        "a.com:80",
    ];
    for domain in domains {
        let facts = network.facts_at_once(domain).unwrap();
        assert_eq!((facts.mx, facts.domain_age_days), (None, None), "{domain}");
    }
    network.facts("usual.com").await;
    assert_eq!(
        network.registry.requests(),
        ["/dns.json", "/v1/domain/usual.com"]
    );
    let expected = |name: &String| ["usual.com.", "rdap.example."].contains(&name.as_str());
    assert!(
        network.dns.names().iter().all(expected),
        "{:?}",
        network.dns.names()
    );
}
