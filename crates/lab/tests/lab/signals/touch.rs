use kinesic_wire::Record;
use kinesic_wire::record::{Device, Environment, Measure, Method, Viewport};

use super::{Case, Scene, apart, shared};

pub const CASES: &[Case] = &[
    shared("touch_platform_mismatch", |scene| {
        on_android(scene, |it| it.platform = Some("Linux x86_64".into()))
    }),
    shared("touch_single_point", |scene| {
        on_android(scene, |it| it.max_touch_points = Some(1))
    }),
    shared("touch_default_contact", |scene| {
        on_android(scene, |_| {});
        default_contact(scene);
    }),
    shared("touch_keyless_text", |scene| {
        on_android(scene, |_| {});
        scene.fills(|_, fill| fill.method = Method::Inserted);
    }),
    shared("touch_no_keyboard", |scene| {
        on_android(scene, |_| {});
        let is_keys = |it: &Record| matches!(it, Record::Keys(_) | Record::SecretKeys(_));
        scene.visit.records.retain(|record| !is_keys(record));
        scene.fills(|_, fill| fill.method = Method::Composed);
        let viewport = Viewport {
            least_height_px: 820,
        };
        scene.visit.records.push(Record::Viewport(viewport));
    }),
    apart(
        "touch_emulated",
        |scene| {
            in_device_mode(scene);
            default_contact(scene);
        },
        in_device_mode,
    ),
    shared("touch_ruled_swipes", |scene| {
        scene.strokes(|_, stroke| {
            (stroke.device, stroke.length_px) = (Device::Touch, stroke.length_px.max(100));
            stroke.path.clear();
            if let Some(shape) = &mut stroke.shape {
                shape.set(Measure::SpeedVariation, 0.0);
            }
        })
    }),
];

fn on_android(scene: &mut Scene, change: impl FnOnce(&mut Environment)) {
    scene.drop_strokes();
    scene.clicks(|_, click| (click.device, click.approach_moves) = (Device::Touch, 0));
    scene.browser(|browser| {
        browser.user_agent =
            Some("Mozilla/5.0 (Linux; Android 10; K) Chrome/156.0.0.0 Mobile".into());
        browser.platform = Some("Linux armv81".into());
        (browser.max_touch_points, browser.screen) = (Some(5), Some((412, 915)));
        change(browser);
    });
}

fn in_device_mode(scene: &mut Scene) {
    on_android(scene, |browser| {
        (browser.platform, browser.max_touch_points) = (Some("Win32".into()), Some(1));
    });
}

fn default_contact(scene: &mut Scene) {
    scene.clicks(|_, click| (click.contact_px, click.pressure_percent) = (Some(2), Some(100)));
}
