use kinesic_wire::record::Device;

use super::{Case, Scene, apart, shared};

pub const CASES: &[Case] = &[
    apart(
        "browser_webdriver",
        |scene| scene.browser(|browser| browser.webdriver = Some(true)),
        plain,
    ),
    apart(
        "browser_automation_globals",
        |scene| scene.browser(|browser| browser.automation_globals = Some(2)),
        plain,
    ),
    apart(
        "browser_headless",
        |scene| scene.browser(|browser| browser.hint_brands = Some("HeadlessChrome/156".into())),
        plain,
    ),
    shared("browser_no_window", |scene| {
        scene.browser(|browser| browser.window = Some((0, 0)))
    }),
    shared("browser_system_mismatch", |scene| {
        scene.browser(|browser| browser.platform = Some("Linux x86_64".into()))
    }),
    shared("browser_version_mismatch", |scene| {
        scene.browser(|browser| browser.hint_brands = Some("Chromium/120".into()))
    }),
    shared("browser_touch_mismatch", |scene| {
        plain(scene);
        scene.clicks(|_, click| click.device = Device::Touch);
    }),
];

fn plain(scene: &mut Scene) {
    scene.browser(|_| {});
}
