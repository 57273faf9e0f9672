//! The nested layout of GeoLite2 and DB-IP, in databases of one record that the test writes.

use kinesic_intel::{Kind, Location};
use serde_json::{Value, json};

use crate::fixture::Fixture;

/// Gives `record` to every IPv4 address from 128.0.0.0 up.
pub fn database(record: &Value) -> Vec<u8> {
    let tree = [0, 0, 1, 0, 0, 17];
    let metadata = json!({
        "binary_format_major_version": 2, "binary_format_minor_version": 0, "build_epoch": 1,
        "database_type": "Test", "description": {"en": "Test"}, "ip_version": 4,
        "languages": ["en"], "node_count": 1, "record_size": 24,
    });
    let marker = b"\xab\xcd\xefMaxMind.com";
    [
        &tree[..],
        &[0; 16],
        &encode("", record),
        marker,
        &encode("", &metadata),
    ]
    .concat()
}

fn encode(key: &str, value: &Value) -> Vec<u8> {
    let (kind, size, payload): (u8, usize, Vec<u8>) = match value {
        Value::String(text) => (2, text.len(), text.clone().into()),
        Value::Number(number) if number.is_f64() => {
            (3, 8, number.as_f64().unwrap().to_be_bytes().into())
        }
        Value::Number(number) => {
            let (kind, size) = match key {
                "build_epoch" => (9, 8),
                "node_count" | "autonomous_system_number" => (6, 4),
                _ => (5, 2),
            };
            (
                kind,
                size,
                number.as_u64().unwrap().to_be_bytes()[8 - size..].into(),
            )
        }
        Value::Object(fields) => {
            let pair =
                |(key, value): (&String, _)| [encode("", &json!(key)), encode(key, value)].concat();
            (7, fields.len(), fields.iter().flat_map(pair).collect())
        }
        Value::Array(items) => (
            11,
            items.len(),
            items.iter().flat_map(|item| encode("", item)).collect(),
        ),
        _ => panic!("no MMDB type for {value}"),
    };
    let head = match (kind, size as u8) {
        (8.., size) => vec![size, kind - 7],
        (_, size @ 29..) => vec![kind << 5 | 29, size - 29],
        (_, size) => vec![kind << 5 | size],
    };
    [head, payload].concat()
}

fn paris() -> Vec<u8> {
    database(&json!({
        "city": {"names": {"de": "Paris (de)", "en": "Paris"}},
        "country": {"iso_code": "FR"},
        "location": {"accuracy_radius": 20, "latitude": 48.85, "longitude": 2.35, "time_zone": "Europe/Paris"},
        "registered_country": {"iso_code": "US"},
    }))
}

#[tokio::test]
async fn city_and_asn_databases_add_up() {
    let mut fixture = Fixture::new();
    let asn = json!({"autonomous_system_number": 64500, "autonomous_system_organization": "One"});
    fixture.publish(Kind::Geo, paris());
    fixture.publish(Kind::Geo, database(&asn));
    fixture.install().await;
    let facts = fixture.ip("203.0.113.7");
    assert_eq!(facts.country.as_deref(), Some("FR"));
    assert_eq!(
        (facts.asn, facts.as_name.as_deref()),
        (Some(64500), Some("One"))
    );
    let location = Location {
        latitude: 48.85,
        longitude: 2.35,
        accuracy_km: Some(20),
        city: Some("Paris".into()),
        time_zone: Some("Europe/Paris".into()),
    };
    assert_eq!(facts.location, Some(location));
    assert_eq!(fixture.ip("8.8.8.8").country, None);
    assert_eq!(fixture.ip("2001:db8::1").country, None);
}

#[tokio::test]
async fn a_city_in_another_country_than_the_first_source_gives_is_unknown() {
    let mut fixture = Fixture::new();
    fixture.publish(Kind::Geo, "203.0.113.0/24,DE\n");
    fixture.publish(Kind::Geo, paris());
    fixture.install().await;
    let facts = fixture.ip("203.0.113.7");
    assert_eq!(
        (facts.country.as_deref(), facts.location),
        (Some("DE"), None)
    );
}

#[tokio::test]
async fn a_cut_or_foreign_database_is_refused() {
    let fixture = Fixture::with(Kind::Geo, paris()).await;
    for length in [30, paris().len() - 10] {
        fixture.publisher.serve("/0", &paris()[..length]);
        fixture.refuses("cut short").await;
    }
    fixture
        .publisher
        .serve("/0", database(&json!({"colour": "red"})));
    fixture.refuses("known layout").await;
    assert_eq!(fixture.ip("203.0.113.7").country.as_deref(), Some("FR"));
}
