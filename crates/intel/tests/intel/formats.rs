//! Publishers' formats, filled with addresses reserved for documentation.

use kinesic_intel::{IpFacts, Kind, Outcome};

use crate::fixture::{Fixture, gzip};

const DROP_ROW: &str = r#"{"cidr":"203.0.113.0/25","sblid":"SBL1","rir":"arin"}"#;
const DROP_END: &str = r#"{"type":"metadata","timestamp":1,"records":1}"#;
const ASN_TABLE: &str = "203.0.113.0,203.0.113.127,64500,\"Café, Inc.\"\n\
    2001:db8::,2001:db8::ffff,64501,Six\n";

/// The list must hold 203.0.113.7 and not 203.0.113.200.
async fn assert_listed(list: impl AsRef<[u8]>) {
    let mut fixture = Fixture::new();
    fixture.publish(Kind::Geo, ASN_TABLE);
    fixture.publish(Kind::Abuse, &list);
    let outcomes = fixture.update(false).await;
    let flags = ["203.0.113.7", "203.0.113.200"].map(|address| fixture.ip(address).abuse);
    let text = String::from_utf8_lossy(list.as_ref());
    assert_eq!(flags, [Some(true), Some(false)], "{text}: {outcomes:?}");
}

#[tokio::test]
async fn lists_load_in_their_publishers_formats() {
    let lists = [
        "198.51.100.1\n203.0.113.7\n",
        "ExitNode 00AB\nPublished 2026-01-01 10:00:00\nLastStatus 2026-01-01 11:00:00\n\
         ExitAddress 203.0.113.7 2026-01-01 11:02:03\nExitNode 00CD\n",
        "203.0.113.0/27,GB,GB-EN,London,\n2001:db8::/64,US,US-NY,New York,\n",
        "#\n# level1\n#\n0.0.0.0/8\n203.0.113.0/25\n224.0.0.0/3\n",
        "; DROP List\n; Expires: Mon, 1 Jan 2026 10:00:00 GMT\n203.0.113.0/25 ; SBL1\n",
        &format!("{DROP_ROW}\n{DROP_END}\n"),
        &format!("{{\"asn\":64500,\"asname\":\"X\"}}\n{DROP_END}"),
        r#"{"syncToken":"1","prefixes":[{"ip_prefix":"203.0.113.0/25","region":"eu-west-1"}]}"#,
        r#"{"prefixes":[{"ipv4Prefix":"203.0.113.0/25"},{"ipv6Prefix":"2001:db8::/44"}]}"#,
        r#"{"values":[{"properties":{"addressPrefixes":["203.0.113.0/25"]}}]}"#,
        "AS64499 # One, GB\nAS64500 # Two, 203.0.113.200\n",
        "ASN,Entity\n\"64500\",\"Two, US\"\n",
        "http://198.51.100.1:8080\nsocks5://user:word@203.0.113.7:1080\n",
        "[2001:db8::1]:3128\n203.0.113.7:3128\n",
        "203.0.113.5-203.0.113.9\n",
        "203.0.113.7,\"a note on\n203.0.113.200 in two lines\"\n",
        "198.51.100.1,19\" rack\n203.0.113.7,23\" rack\n",
        "# saved by hand\n[\"198.51.100.1\",\"192.0.2.1\",\"203.0.113.7\"]",
        "203.0.113.5 - 203.0.113.9\n",
        "203.0.113.0,203.0.113.127,Host,http://example.com/\n",
    ];
    for list in lists {
        assert_listed(list).await;
    }
}

fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let separated = |by: &str| text.replace(',', by).replace(&format!("{by} Inc"), ", Inc");
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        text.replace('\n', "\r").into(),
        format!(
            "sep=;\nExport of 2026-01-01 10:00;;\n;;\nnetwork;note\n{};;\n",
            separated(";")
        )
        .into(),
        separated("\t").into(),
        text.replace('\n', " \n\n").into(),
        gzip(text.as_bytes()),
    ]
}

#[tokio::test]
async fn files_saved_on_windows_or_from_a_spreadsheet_load_the_same() {
    for list in as_people_save_it("\"Café 1\",\"203.0.113.0/25\"\n2,2001:db8::/32\n") {
        assert_listed(list).await;
    }
    for table in as_people_save_it(ASN_TABLE) {
        let facts = Fixture::with(Kind::Geo, table).await.ip("203.0.113.127");
        assert_eq!(
            (facts.asn, facts.as_name.as_deref()),
            (Some(64500), Some("Café, Inc."))
        );
    }
}

#[tokio::test]
async fn tables_load_in_their_publishers_layouts() {
    let tables = [
        ("203.0.113.0,203.0.113.255,fr\n", Some("FR"), None),
        ("3405803776,3405804031,64500,One\n", None, Some(64500)),
        (
            "network,number,organization\n203.0.113.0/24,64500,One\n",
            None,
            Some(64500),
        ),
        (
            "203.0.113.0\t203.0.113.255\t64500\tFR\tOne, Ltd\n",
            Some("FR"),
            Some(64500),
        ),
        (
            "203.0.113.0\t203.0.113.255\t0\tNone\tNot routed\n",
            None,
            None,
        ),
        ("203.0.113.0,203.0.113.255,ZZ\n", None, None),
    ];
    for (table, country, asn) in tables {
        let facts = Fixture::with(Kind::Geo, table)
            .await
            .ip("::ffff:203.0.113.7");
        assert_eq!(
            (facts.country.as_deref(), facts.asn),
            (country, asn),
            "{table}"
        );
    }
}

#[tokio::test]
async fn a_file_that_could_be_misread_is_refused_with_its_cause() {
    let files = [
        (
            "203.0.113.7\n203.0.113.300\n198.51.100.1\n",
            "line 2 (\"203.0.113.300\")",
        ),
        ("203.0.113.7\n198.51.100.0/2", "line 2"),
        ("203.0.113.7\n198", "line 2"),
        ("0.0.0.0/0\n", "line 1"),
        ("198.51.100.1,203.0.113.9\n", "two addresses"),
        ("404 Not Found", "no address"),
        ("# only a header\n", "no address"),
        (r#"{"message":"rate limited"}"#, "no address"),
        (r#"{"prefixes":["203.0.113.0/25""#, "cut short"),
        (DROP_ROW, "cut short"),
        ("PK\x03\x04", "save it as CSV"),
    ];
    for (file, cause) in files {
        let mut fixture = Fixture::new();
        fixture.publish(Kind::Vpn, file);
        fixture.refuses(cause).await;
        assert_eq!(fixture.ip("203.0.113.7").vpn, None);
    }
}

#[tokio::test]
async fn a_stray_line_in_a_long_feed_is_skipped_and_named() {
    let mut fixture = Fixture::new();
    fixture.publish(
        Kind::Tor,
        format!("203.0.113.7\noops\n{}", "198.51.100.1\n".repeat(1000)),
    );
    let outcome = fixture.update(false).await.remove(0);
    assert!(matches!(outcome, Outcome::Updated { entries: 1001, .. }));
    assert!(
        outcome.to_string().contains("line 2 (\"oops\")"),
        "{outcome}"
    );
}

#[tokio::test]
async fn a_privacy_relay_is_not_hosting_or_a_vpn_whatever_other_lists_say() {
    let mut fixture = Fixture::new();
    fixture.publish(Kind::Relay, "203.0.113.0/27,GB,GB-EN,London,\n");
    for kind in [Kind::Hosting, Kind::Vpn, Kind::Proxy] {
        fixture.publish(kind, "203.0.113.0/24\n");
    }
    fixture.install().await;
    let flags = |facts: IpFacts| [facts.relay, facts.hosting, facts.vpn, facts.proxy];
    assert_eq!(
        flags(fixture.ip("203.0.113.7")),
        [true, false, false, false].map(Some)
    );
    assert_eq!(
        flags(fixture.ip("203.0.113.99")),
        [false, true, true, true].map(Some)
    );
}

#[tokio::test]
async fn private_addresses_are_not_flagged_by_firewall_lists() {
    let list = "10.0.0.0/8\n100.64.0.0/10\n127.0.0.0/8\nfc00::/7\n";
    let fixture = Fixture::with(Kind::Abuse, list).await;
    for address in ["10.1.2.3", "100.64.0.1", "127.0.0.1", "fd00::1"] {
        assert_eq!(fixture.ip(address).abuse, Some(false), "{address}");
    }
}
