use kinesic_lab::gym::Family;
use kinesic_lab::gym::pointer::Curve;
use kinesic_lab::recordings::of_events;
use kinesic_lab::trace::{EventType, TraceEvent};
use kinesic_wire::Record;
use kinesic_wire::record::{Device, Measure};

use super::{Case, Scene, apart, shared};

pub const CASES: &[Case] = &[
    apart(
        "pointer_dynamics",
        |scene| moved_by(scene, Family::Pointer(Curve::Wind)),
        |scene| {
            // A pen's strokes are not held against it, whatever their shape.
            moved_by(scene, Family::Pointer(Curve::Wind));
            scene.strokes(|_, stroke| stroke.device = Device::Pen);
        },
    ),
    apart(
        "pointer_straight",
        |scene| shaped(scene, usize::MAX, Measure::Bow),
        |scene| shaped(scene, 1, Measure::Bow),
    ),
    apart("pointer_even_speed", ruled, |scene| {
        shaped(scene, 1, Measure::SpeedVariation)
    }),
    apart("pointer_even_speed", ruled, |scene| {
        ruled(scene);
        scene.strokes(|_, stroke| stroke.device = Device::Touch);
    }),
    shared("pointer_jumps", |scene| {
        scene.clicks(|_, click| click.last_step_px = Some(300))
    }),
    shared("pointer_centred_clicks", centred),
    shared("pointer_instant_clicks", |scene| {
        scene.clicks(|_, click| click.hold_ms = Some(0))
    }),
    shared("pointer_pressless_clicks", |scene| {
        scene.clicks(|_, click| click.device = Device::None)
    }),
    apart(
        "pointer_no_pressure",
        |scene| no_pressure(scene, "Win32"),
        |scene| no_pressure(scene, "MacIntel"),
    ),
    apart(
        "pointer_driver_clicks",
        |scene| jump_and_press(scene, 0),
        |scene| jump_and_press(scene, 50),
    ),
    apart(
        "pointer_driver_clicks",
        |scene| {
            jump_and_press_in(
                scene,
                "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/156.0.0.0",
            )
        },
        |scene| {
            jump_and_press_in(
                scene,
                "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/605.1.15 Version/16.0",
            )
        },
    ),
    shared("pointer_identical_clicks", |scene| {
        scene.clicks(|_, click| click.hold_ms = Some(80))
    }),
    shared("pointer_hasty_clicks", |scene| {
        scene.clicks(|_, click| click.settle_ms = Some(2))
    }),
    apart(
        "pointer_uniform_taps",
        |scene| taps(scene, 60),
        |scene| taps(scene, 100),
    ),
    apart(
        "pointer_scripted",
        |scene| scene.strokes(|_, stroke| stroke.untrusted = true),
        |scene| {
            scene.strokes(|index, stroke| stroke.untrusted = index == 0);
        },
    ),
];

/// Three strokes in equal steps at equal times.
fn ruled(scene: &mut Scene) {
    let step = |index: u16| TraceEvent {
        x: Some(f32::from(index) * 12.0),
        y: Some(100.0),
        ..TraceEvent::new(
            f64::from(index) * 16.0 + f64::from(index / 30) * 600.0,
            EventType::PointerMove,
        )
    };
    scene.graft(&of_events((0..90).map(step).collect()), |record| {
        matches!(record, Record::Stroke(_))
    });
}

fn moved_by(scene: &mut Scene, family: Family) {
    scene.graft(&family.generate(7, 0), |record| {
        matches!(record, Record::Stroke(_))
    });
}

/// Sets a measure of the first `count` strokes to nothing. They lose their paths, as in a full token.
fn shaped(scene: &mut Scene, count: usize, measure: Measure) {
    scene.strokes(|index, stroke| {
        if let (Some(shape), true) = (&mut stroke.shape, index < count) {
            shape.set(measure, 0.0);
            stroke.path.clear();
            stroke.length_px = stroke.length_px.max(120);
        }
    });
}

fn centred(scene: &mut Scene) {
    scene.clicks(|_, click| click.place.as_mut().unwrap().from_centre_px = (0, 0));
}

fn no_pressure(scene: &mut Scene, platform: &str) {
    scene.browser(|browser| browser.platform = Some(platform.into()));
    scene.clicks(|_, click| click.pressure_percent = Some(0));
}

fn jump_and_press_in(scene: &mut Scene, user_agent: &str) {
    jump_and_press(scene, 0);
    scene.browser(|browser| {
        (browser.platform, browser.hint_brands) = (None, None);
        browser.user_agent = Some(user_agent.into());
    });
}

pub fn jump_and_press(scene: &mut Scene, pressure_percent: u8) {
    centred(scene);
    scene.drop_strokes();
    scene.clicks(|_, click| {
        (click.approach_moves, click.settle_ms, click.hold_ms) = (1, Some(3), Some(1));
        click.pressure_percent = Some(pressure_percent);
    });
}

fn taps(scene: &mut Scene, hold_ms: u16) {
    scene.drop_strokes();
    scene.clicks(|_, click| {
        (click.device, click.hold_ms, click.contact_px) = (Device::Touch, Some(hold_ms), Some(23))
    });
}
