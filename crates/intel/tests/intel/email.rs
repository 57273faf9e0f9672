use kinesic_intel::EmailFacts;
use proptest::prelude::*;

fn canonical(text: &str) -> String {
    EmailFacts::offline(text)
        .canonical
        .unwrap_or_else(|| panic!("{text} is invalid"))
}

#[test]
fn addresses_as_they_arrive_give_the_same_facts_as_clean_ones() {
    let spellings = [
        "  JOSÉ@Bücher.DE\r\n",
        "jose\u{301}@bu\u{308}cher.de.",
        "\u{a0}josé @ bücher.de\u{200b}",
        "ｊｏｓé＠bücher。de",
        "José Díaz <josé@bücher.de>",
        "MAILTO:josé@bücher.de",
        "\"josé\"@XN--BCHER-KVA.de",
    ];
    let clean = EmailFacts::offline("josé@xn--bcher-kva.de");
    assert_eq!(clean.domain(), Some("xn--bcher-kva.de"));
    for text in spellings {
        assert_eq!(EmailFacts::offline(text), clean, "{text}");
    }
}

#[test]
fn unusual_addresses_are_valid() {
    for text in [
        "o'neil@example.ie",
        "用户@例子.中国",
        "\"a b\"@example.com",
        "+1@a--b.example.com",
    ] {
        assert!(EmailFacts::offline(text).valid, "{text}");
    }
}

#[test]
fn what_is_not_an_address_is_invalid_with_no_other_fact() {
    let long = format!("{}@example.com", "a".repeat(65));
    let texts = [
        "",
        "jo",
        "@example.com",
        "jo@",
        "jo@@example.com",
        "j o@example.com",
        "jo..e@example.com",
        "\"@example.com",
        "jo@example",
        "jo@example..com",
        "jo@-example.com",
        "jo@exa_mple.com",
        "jo@127.0.0.1",
        "jo@[127.0.0.1]",
        "jo@127.0.0.0x1",
        "jo@example.com:80",
        "jo@example.com/x",
        "jo@example.com, al@example.com",
        "Jo <jo@example.com>, Al <al@example.com>",
        "jo\r\nBcc: al@example.com",
        &long,
    ];
    for text in texts {
        assert_eq!(EmailFacts::offline(text), EmailFacts::default(), "{text}");
    }
}

#[test]
fn aliases_share_a_canonical_mailbox_by_their_providers_rules() {
    let aliases = [
        ("J.o.Smith+trial7@googlemail.com", "josmith@gmail.com"),
        ("jo.smith+a+b@outlook.com", "jo.smith@outlook.com"),
        ("jo.smith+x@example.com", "jo.smith@example.com"),
        ("jo-smith@example.com", "jo-smith@example.com"),
        ("jo-shop@yahoo.com", "jo@yahoo.com"),
        ("jo-smith@yahoo.co.jp", "jo-smith@yahoo.co.jp"),
        ("jo@me.com", "jo@icloud.com"),
        ("j_o.s@pm.me", "jos@proton.me"),
        ("shop@jo.fastmail.com", "jo@fastmail.com"),
    ];
    for (alias, mailbox) in aliases {
        assert_eq!(canonical(alias), mailbox);
    }
}

#[test]
fn a_provider_is_disposable_free_or_a_relay_but_never_two_of_them() {
    let kinds = [
        (
            [
                "mailinator.com",
                "deep.sub.YOPMAIL.com",
                "guerrillamail.com",
            ],
            [true, false, false],
        ),
        (
            ["gmail.com", "yahoo.co.jp", "keemail.me"],
            [false, true, false],
        ),
        (
            ["privaterelay.appleid.com", "duck.com", "jo.mozmail.com"],
            [false, false, true],
        ),
        (
            ["simplelogin.com", "jo.anonaddy.com", "passmail.net"],
            [false, false, true],
        ),
        (
            ["example.com", "uw.edu.pl", "mailinator.com.example.org"],
            [false, false, false],
        ),
    ];
    for (domains, kind) in kinds {
        for domain in domains {
            let facts = EmailFacts::offline(&format!("jo@{domain}"));
            assert_eq!(
                [facts.disposable, facts.free, facts.relay],
                kind.map(Some),
                "{domain}"
            );
        }
    }
}

#[test]
fn numbered_mailboxes_share_a_stem() {
    let stems = [
        ("jo@example.com", Some("jo@example.com"), None),
        ("jo007@example.com", Some("jo@example.com"), Some(7)),
        ("jo_12+x3@example.com", Some("jo@example.com"), Some(12)),
        ("4712345@qq.com", None, Some(4_712_345)),
    ];
    for (text, stem, number) in stems {
        let facts = EmailFacts::offline(text);
        assert_eq!(
            (facts.stem().as_deref(), facts.number()),
            (stem, number),
            "{text}"
        );
    }
    let facts = EmailFacts::offline("jo@a.b.example.co.uk");
    assert_eq!(facts.registrable_domain(), Some("example.co.uk"));
}

proptest! {
    #[test]
    fn a_valid_domain_is_a_plain_host_name(text in r#"["<a+.\\é]{0,4}\PC?@[a-c1é.%/:-]{1,5}\PC?\.(com|1|é)>?"#) {
        let facts = EmailFacts::offline(&text);
        let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || ".-".contains(c);
        prop_assert_eq!(facts.valid, facts.domain().is_some_and(|domain| domain.chars().all(is_plain)));
    }
}
