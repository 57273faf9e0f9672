use kinesic_features::{Event, Kind};
use kinesic_wire::record::{Device, Place};

use crate::support::*;

/// 300 px to the right in 300 ms.
fn sweep(start_ms: f64, y: f32) -> Vec<Event<'static>> {
    let step = |n: u8| {
        mouse(
            start_ms + f64::from(n) * 10.0,
            Kind::PointerMove,
            f32::from(n) * 10.0,
            y,
        )
    };
    (0..=30).map(step).collect()
}

#[test]
fn a_stroke_measures_every_event_and_sends_one_point_per_50_ms() {
    let [stroke] = &only!(Stroke, &sweep(100.0, 20.0))[..] else {
        panic!()
    };
    assert_eq!(
        (stroke.points, stroke.length_px, stroke.duration_ms),
        (31, 300, 300)
    );
    assert_eq!(
        Vec::from_iter(stroke.path.iter().map(|s| (s.dt_ms, s.dx, s.dy))),
        [(50, 50, 0); 6]
    );
    assert!(stroke.shape.is_some());
}

#[test]
fn a_rest_ends_a_stroke_and_the_next_says_how_far_it_jumped() {
    let strokes = only!(Stroke, &[sweep(100.0, 0.0), sweep(2_000.0, 400.0)].concat());
    assert_eq!(
        Vec::from_iter(strokes.iter().map(|s| s.entry_px)),
        [None, Some(500)]
    );
}

#[test]
fn a_click_has_its_hold_its_place_and_its_approach() {
    let down = Event {
        target_box: Some([200.0, 0.0, 160.0, 30.0]),
        ..mouse(480.0, Kind::PointerDown, 300.0, 20.0)
    };
    let up = [Kind::PointerUp, Kind::Click].map(|kind| mouse(570.0, kind, 300.0, 20.0));
    let [click] = &only!(Click, &[&sweep(100.0, 20.0)[..], &[down], &up].concat())[..] else {
        panic!()
    };
    assert_eq!(
        (click.hold_ms, click.settle_ms, click.approach_moves),
        (Some(90), Some(80), 31)
    );
    assert_eq!(
        click.place,
        Some(Place {
            from_centre_px: (20, 5),
            target_px: (160, 30)
        })
    );
}

#[test]
fn a_cancelled_press_has_no_hold() {
    let events = [
        mouse(5.0, Kind::PointerDown, 1.0, 1.0),
        event(90.0, Kind::PointerCancel),
    ];
    assert_eq!(only!(Click, &events)[0].hold_ms, None);
}

#[test]
fn a_click_with_no_press_has_no_device() {
    assert_eq!(
        only!(Click, &[event(5.0, Kind::Click)])[0].device,
        Device::None
    );
}

#[test]
fn scrolling_is_gathered_into_bursts() {
    let steps = [(100.0, 40.0), (150.0, 100.0), (2_000.0, 70.0)];
    let events = steps.map(|(t, y)| Event {
        scroll_y: Some(y),
        ..event(t, Kind::Scroll)
    });
    let bursts = Vec::from_iter(
        only!(Scroll, &events)
            .iter()
            .map(|b| (b.steps, b.distance_px)),
    );
    assert_eq!(bursts, [(2, 100), (1, 30)]);
}

#[test]
fn a_signature_leaves_no_path_and_no_click_and_the_way_back_is_no_jump() {
    let mut events = sweep(100.0, 20.0);
    let mut signature = sweep(500.0, 300.0);
    signature.insert(0, mouse(490.0, Kind::PointerDown, 0.0, 300.0));
    signature.push(mouse(810.0, Kind::PointerUp, 300.0, 300.0));
    signature.push(mouse(810.0, Kind::Click, 300.0, 300.0));
    events.extend(signature.into_iter().map(|event| Event {
        signing: true,
        ..event
    }));
    events.extend(sweep(900.0, 600.0));
    let strokes = only!(Stroke, &events);
    let strokes = Vec::from_iter(strokes.iter().map(|it| (it.y, it.points, it.entry_px)));
    assert_eq!(strokes, [(20, 31, None), (600, 31, None)]);
    assert_eq!(only!(Click, &events), []);
}
