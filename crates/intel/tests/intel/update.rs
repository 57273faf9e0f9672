use std::fs;
use std::time::Duration;

use kinesic_intel::{DataError, Intel, IpFacts, Kind, Origin, Outcome, Sources};

use crate::fixture::{Fixture, gzip};

fn exits(count: u8) -> String {
    (1..=count)
        .map(|host| format!("203.0.113.{host}\n"))
        .collect()
}

#[test]
fn with_no_data_every_fact_is_unknown_and_nothing_is_created() {
    let fixture = Fixture::new();
    assert_eq!(fixture.ip("8.8.8.8"), IpFacts::unknown([8, 8, 8, 8].into()));
    assert!(!fixture.folder.path().exists());
}

#[tokio::test]
async fn a_bad_download_is_refused_and_the_old_data_stays() {
    let list = exits(100);
    let fixture = Fixture::with(Kind::Tor, &list).await;
    let before = fixture.folder.installed().unwrap();
    let downloads: [(&str, &[u8], &str); 8] = [
        ("200 OK", b"", "empty"),
        (
            "200 OK",
            b"\n<!DOCTYPE html><p>203.0.113.1</p>\n",
            "web page",
        ),
        (
            "200 OK",
            &exits(10).into_bytes(),
            "shrank from 100 entries to 10",
        ),
        (
            "200 OK",
            &list.as_bytes()[..list.len() - 2],
            "middle of a line",
        ),
        ("200 OK", &gzip(list.as_bytes())[..80], "cut short"),
        (
            "200 OK\r\nContent-Length: 5000",
            &exits(90).into_bytes(),
            "broke off",
        ),
        ("200 OK\r\nContent-Length: 9000000000", b"", "larger than"),
        ("503 Service Unavailable", &exits(90).into_bytes(), "503"),
    ];
    for (head, body, cause) in downloads {
        fixture.publisher.reply("/0", head, body);
        fixture.refuses(cause).await;
        assert_eq!(fixture.folder.installed().unwrap(), before);
        let restarted = Intel::open(fixture.folder.clone());
        assert_eq!(restarted.ip([203, 0, 113, 100].into()).tor, Some(true));
    }
    assert_eq!(
        fs::read_dir(fixture.folder.path().join("files"))
            .unwrap()
            .count(),
        1
    );
}

#[tokio::test]
async fn force_accepts_a_shrunken_list_but_not_an_empty_one() {
    let fixture = Fixture::with(Kind::Tor, exits(100)).await;
    fixture.publisher.serve("/0", "");
    assert!(fixture.update(true).await[0].is_refused());
    fixture.publisher.serve("/0", exits(1));
    fixture.update(true).await;
    assert_eq!(fixture.ip("203.0.113.100").tor, Some(false));
}

#[tokio::test]
async fn one_failed_source_does_not_hold_back_the_others() {
    let mut fixture = Fixture::with(Kind::Tor, exits(3)).await;
    fixture.publisher.serve("/0", "");
    fixture.publish(Kind::Vpn, exits(3));
    fixture.refuses("empty").await;
    let facts = fixture.ip("203.0.113.1");
    assert_eq!((facts.tor, facts.vpn), (Some(true), Some(true)));
}

#[tokio::test]
async fn a_source_no_longer_named_goes_only_after_an_update_without_refusals() {
    let mut fixture = Fixture::with(Kind::Tor, exits(3)).await;
    fixture.publish(Kind::Vpn, "");
    fixture.sources.0.remove(0);
    fixture.refuses("empty").await;
    assert_eq!(fixture.ip("203.0.113.1").tor, Some(true));
    fixture.publisher.serve("/1", exits(3));
    assert_eq!(fixture.update(false).await[1], Outcome::Removed);
    assert_eq!(fixture.ip("203.0.113.1").tor, None);
}

#[tokio::test]
async fn a_running_reader_sees_all_of_an_update_or_none() {
    let mut fixture = Fixture::new();
    fixture.publish(Kind::Tor, exits(3));
    fixture.publish(Kind::Vpn, exits(3));
    fixture.install().await;
    let reader = Intel::open(fixture.folder.clone());
    tokio::spawn(reader.clone().keep_current());
    let watch = async {
        loop {
            let facts = reader.ip([203, 0, 113, 4].into());
            assert!(facts.tor.is_some() && facts.tor == facts.vpn, "{facts:?}");
            if facts.tor == Some(true) {
                break;
            }
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
    };
    fixture.publisher.serve("/0", exits(4));
    fixture.publisher.serve("/1", exits(4));
    let between_sources = |_: &str, _: &Outcome| {
        fixture.intel.reload();
        assert_eq!(fixture.ip("203.0.113.4").tor, Some(false));
    };
    let update = fixture
        .folder
        .update(&fixture.sources, false, between_sources);
    let (watched, updated) =
        tokio::join!(tokio::time::timeout(Duration::from_secs(60), watch), update);
    watched.unwrap();
    updated.unwrap();
}

#[tokio::test]
async fn a_damaged_folder_leaves_a_reader_its_data_and_an_update_repairs_it() {
    let fixture = Fixture::with(Kind::Tor, exits(3)).await;
    let file = fs::read_dir(fixture.folder.path().join("files"))
        .unwrap()
        .next()
        .unwrap();
    fs::write(file.unwrap().path(), "").unwrap();
    let restarted = Intel::open(fixture.folder.clone());
    assert_eq!(restarted.ip([203, 0, 113, 1].into()).tor, None);
    fixture.install().await;
    restarted.reload();
    fs::write(fixture.folder.path().join("manifest.json"), "{").unwrap();
    restarted.reload();
    assert_eq!(restarted.ip([203, 0, 113, 1].into()).tor, Some(true));
}

#[tokio::test]
async fn renewal_fetches_only_what_is_stale() {
    let fixture = Fixture::with(Kind::Tor, exits(3)).await;
    fixture.publisher.serve("/0", exits(4));
    for (max_age, renewed) in [(Duration::from_secs(3600), false), (Duration::ZERO, true)] {
        fixture.folder.renew(max_age, |_, _| {}).await.unwrap();
        fixture.intel.reload();
        assert_eq!(fixture.ip("203.0.113.4").tor, Some(renewed));
    }
    assert_eq!(fixture.update(false).await, [Outcome::Unchanged]);
}

#[tokio::test]
async fn two_updates_of_one_folder_do_not_overlap() {
    let fixture = Fixture::with(Kind::Tor, exits(3)).await;
    let update = || fixture.folder.update(&fixture.sources, false, |_, _| {});
    let results = tokio::join!(update(), update());
    assert!(
        matches!(results, (Ok(()), Err(DataError::Busy(_)))),
        "{results:?}"
    );
}

#[tokio::test]
async fn a_sources_file_saved_on_windows_names_local_files_beside_it() {
    let mut fixture = Fixture::new();
    let path = fixture.scratch.path().join("sources.toml");
    fs::write(
        &path,
        "\u{feff}[[source]]\r\nname = 'ours'\r\nkind = 'vpn'\r\npath = 'ours.txt'\r\n",
    )
    .unwrap();
    fixture.sources = Sources::read(&path, None).unwrap();
    for (list, listed) in [(exits(100), true), ("203.0.113.1".into(), false)] {
        fs::write(fixture.scratch.path().join("ours.txt"), list).unwrap();
        fixture.install().await;
        assert_eq!(fixture.ip("203.0.113.100").vpn, Some(listed));
    }
}

#[test]
fn a_sources_file_is_refused_with_all_its_problems() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let sources = "without = ['nope']\nsource = [{name = '../x', kind = 'tor', path = 'x'},\
        {name = 'a', kind = 'tor'}, {name = 'b', kind = 'tor', url = 'ftp://localhost/'}]";
    fs::write(&file, sources).unwrap();
    let error = Sources::read(file.path(), None).unwrap_err().to_string();
    for problem in [
        "\"nope\"",
        "\"../x\" needs a name",
        "\"a\" needs either",
        "\"b\" needs a `url`",
    ] {
        assert!(error.contains(problem), "{error}");
    }
}

#[test]
fn own_sources_go_before_the_defaults_that_a_file_keeps() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let sources = "defaults = true\nwithout = ['user-country.mmdb']\n\
        source = [{name = 'ours', kind = 'geo', path = 'x'}]";
    fs::write(&file, sources).unwrap();
    let mirror = "http://127.0.0.1:1/data/".parse().unwrap();
    let sources = Sources::read(file.path(), Some(&mirror)).unwrap().0;
    assert_eq!(sources[0].name, "ours");
    assert_eq!(
        sources[1].origin,
        Origin::Url("http://127.0.0.1:1/data/origin-asn.mmdb".into())
    );
}

#[test]
fn the_manual_lists_every_default_source() {
    let manual = include_str!("../../../../docs/intel.md");
    for source in Sources::defaults(None).unwrap().0 {
        assert!(
            source.licence.is_some() && manual.contains(&source.name),
            "{source:?}"
        );
    }
}

#[test]
fn a_sources_file_copied_from_a_web_page_is_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = "[[source]]\n name = 'ours'\n kind = 'vpn'\n path = 'ours.txt'";
    let read = |text: &str| {
        fs::write(&file, text).unwrap();
        format!("{:?}", Sources::read(file.path(), None).unwrap())
    };
    assert_eq!(read(&text.replace(' ', "\u{a0}")), read(text));
}
