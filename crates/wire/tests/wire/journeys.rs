use kinesic_wire::record::*;
use kinesic_wire::*;

use crate::support::*;

fn view(path: &str) -> PageView {
    PageView {
        start_ms: 100,
        duration_ms: 4_000,
        path: path.into(),
        reached: Some(Reached::Route),
        hidden_ms: Some(500),
        scrolling: Some(Scrolling::default()),
    }
}

fn review() -> Review {
    Review {
        start_ms: 200,
        duration_ms: 9_000,
        review_ms: 7_000,
        placements: 2,
        placed_ms: vec![5_000, 8_000],
        ..Review::default()
    }
}

fn opened(record: Record) -> Result<Vec<Record>, Refusal> {
    let signed = handmade(0, vec![record]).sign(&SEED);
    open_batch(&signed, &keys(), at(MINUTE_MS).wall_ms).map(|batch| batch.records)
}

fn journey(views: Vec<PageView>) -> Journey {
    let past = |view| PastView {
        id: [1; 8],
        age_ms: 5_000,
        view,
    };
    Journey {
        sitekey: "kpk_1".into(),
        tab: TabId([2; 16]),
        tie: Tie::Claimed("a.b.c".into()),
        views: views.into_iter().map(past).collect(),
    }
}

#[test]
fn page_and_signing_records_arrive_as_they_were_sent() {
    for record in [
        Record::PageView(view("/заказы/:id")),
        Record::Tab(TabId([2; 16])),
        Record::Review(review()),
        Record::SignatureStroke(SignatureStroke::default()),
    ] {
        assert_eq!(opened(record.clone()), Ok(vec![record]));
    }
}

#[test]
fn the_last_record_of_the_first_release_keeps_its_bytes() {
    let stored = [FORMAT_VERSION, 1, 11, 9, 1, 3, 3];
    assert_eq!(Record::decode_list(&stored), Ok(vec![submitted(9)]));
}

#[test]
fn the_sides_of_keys_keep_their_bytes() {
    let sides = KeySides {
        digits: Side::Right,
        shift: Side::Left,
    };
    let decoded = |shift| Record::decode_list(&[FORMAT_VERSION, 1, 16, 2, shift]);
    assert_eq!(decoded(0), Ok(vec![Record::KeySides(sides)]));
    assert_eq!(decoded(3), Err(Refusal::Malformed));
}

#[test]
fn a_path_with_more_than_a_path_in_it_is_refused() {
    let long = "/a".repeat(limits::MAX_PAGE_PATH_BYTES);
    for path in ["", "orders", "/a?b=1", "/a#b", "/a\nb", &long] {
        let refusal = Refusal::OutOfRange("page path");
        assert_eq!(opened(Record::PageView(view(path))), Err(refusal));
        let sent = journey(vec![view(path)]).encode();
        assert_eq!(Journey::decode(&sent), Err(refusal));
    }
}

#[test]
fn measures_that_cannot_be_are_refused() {
    let viewed = |change: fn(&mut PageView)| {
        let mut view = view("/");
        change(&mut view);
        opened(Record::PageView(view)).unwrap_err()
    };
    let reviewed = |change: fn(&mut Review)| {
        let mut review = review();
        change(&mut review);
        opened(Record::Review(review)).unwrap_err()
    };
    let pressed = Record::SignatureStroke(SignatureStroke {
        pressure_percent: Some(101),
        ..SignatureStroke::default()
    });
    for (refusal, named) in [
        (viewed(|it| it.hidden_ms = Some(4_001)), "hidden time"),
        (reviewed(|it| it.review_ms = 9_001), "review time"),
        (reviewed(|it| it.placements = 1), "signature placement"),
        (reviewed(|it| it.duration_ms = 7_500), "signature placement"),
        (reviewed(|it| it.scrolling.steps_back = 1), "scrolling"),
        (opened(pressed).unwrap_err(), "signature stroke"),
    ] {
        assert_eq!(refusal, Refusal::OutOfRange(named));
    }
    assert_eq!(viewed(|it| it.duration_ms = u32::MAX), Refusal::ClockOutrun);
    assert_eq!(reviewed(|it| it.start_ms = 60_000), Refusal::ClockOutrun);
}

#[test]
fn a_journey_holds_a_bounded_number_of_views() {
    let full = journey(vec![view("/"); limits::MAX_JOURNEY_VIEWS]);
    assert_eq!(Journey::decode(&full.encode()), Ok(full));
    let over = journey(vec![view("/"); limits::MAX_JOURNEY_VIEWS + 1]);
    assert_eq!(Journey::decode(&over.encode()), Err(Refusal::TooLarge));
}
