use crate::support::{Visitor, policy};

fn is_denied(key: &str, entry: &str, visitor: &Visitor) -> bool {
    let denied = |list: String| visitor.under(&policy(&list)).decided_by == format!("deny.{key}");
    let in_array = denied(format!("deny.{key} = [{entry:?}]"));
    assert_eq!(denied(format!("deny.{key} = '''\n{entry}\n'''")), in_array);
    in_array
}

#[test]
fn an_entry_covers_its_visitor_however_it_is_written_and_no_neighbour() {
    let visitor = Visitor::at("10.2.3.4")
        .in_network("GB", 64500)
        .with_email("Jo.Ann+x@googlemail.com");
    let neighbour = Visitor::at("10.3.3.4")
        .in_network("IE", 6450)
        .with_email("joann@notgmail.org");
    for (key, entries) in [
        (
            "ips",
            " 10.2.3.4 |10.2.3.4:443|::ffff:10.2.3.4|10.2.9.9/16|10.2.0.0/255.255.0.0|10.2.*|10.2.*.*",
        ),
        ("ips", "10.2.3.1 - 10.2.3.4|::ffff:10.2.0.0/112"),
        ("asns", "64500|AS64500|asn 64500|AS64500 Example Net"),
        ("countries", "GB|gb|UK|U.K.|GBR|United Kingdom"),
        ("emails", "joann@gmail.com|Jo Ann <JO.ANN@Gmail.com>"),
        (
            "domains",
            "gmail.com|@GMail.com|*@gmail.com|*.gmail.com|https://www.gmail.com/a|googlemail.com|.com",
        ),
    ] {
        for entry in entries.split('|') {
            assert!(is_denied(key, entry, &visitor), "{entry}");
            assert!(!is_denied(key, entry, &neighbour), "{entry}");
            assert!(!is_denied(key, entry, &Visitor::default()), "{entry}");
        }
    }
}

#[test]
fn international_names_and_ipv6_are_covered() {
    let visitor = Visitor::at("2001:db8::7").with_email("a@mail.xn--bcher-kva.example");
    assert!(is_denied("domains", "Bücher.example", &visitor));
    assert!(is_denied("ips", "2001:DB8::/32", &visitor));
    assert!(!is_denied("ips", "0.0.0.0/0", &visitor));
}

#[test]
fn the_most_specific_entry_decides_and_a_tie_denies() {
    let policy = policy(
        r#"allow = { ips = "10.1.0.0/16, 10.9.0.0/16", accounts = [7] }
           deny = { ips = "10.0.0.0/8; 10.1.1.1; 10.9.0.0/16", countries = "AQ" }
           rules = [{ name = "all", when = "true", decision = "challenge" }]"#,
    );
    let by = |visitor: Visitor| visitor.under(&policy).decided_by;
    assert_eq!(by(Visitor::at("10.1.0.1").in_network("AQ", 1)), "allow.ips");
    assert_eq!(by(Visitor::at("10.1.1.1")), "deny.ips");
    assert_eq!(by(Visitor::at("10.9.0.1")), "deny.ips");
    assert_eq!(
        by(Visitor {
            account: Some("7"),
            ..Visitor::at("10.1.1.1")
        }),
        "allow.accounts"
    );
    assert_eq!(by(Visitor::at("11.0.0.1")), "rules.all");
}
