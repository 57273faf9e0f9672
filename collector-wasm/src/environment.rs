//! Fills an [`Environment`] from what `browser/runtime/environment.ts` read.

use kinesic_wire::record::{Arrival, Environment, Referrer};

use crate::properties::Properties;

pub fn read(browser: &Properties) -> Environment {
    let byte = |name| Some(browser.count(name)?.try_into().unwrap_or(u8::MAX));
    let size = |width, height| browser.count(width).zip(browser.count(height));
    Environment {
        webdriver: browser.flag("webdriver"),
        automation_globals: byte("automationGlobals"),
        user_agent: browser.text("userAgent"),
        platform: browser.text("platform"),
        hint_platform: browser.text("hintPlatform"),
        hint_brands: browser.text("hintBrands"),
        max_touch_points: byte("maxTouchPoints"),
        screen: size("screenWidth", "screenHeight"),
        window: size("outerWidth", "outerHeight"),
        viewport: size("innerWidth", "innerHeight"),
        pixel_ratio_percent: browser.count("pixelRatioPercent"),
        cores: byte("cores"),
        time_zone: browser.text("timeZone"),
        languages: browser.text("languages"),
        arrival: match browser.text("arrival").as_deref() {
            Some("navigate") => Some(Arrival::Navigate),
            Some("reload") => Some(Arrival::Reload),
            Some("back_forward") => Some(Arrival::BackForward),
            _ => None,
        },
        referrer: Some(match browser.flag("sameOrigin") {
            Some(true) => Referrer::SameOrigin,
            Some(false) => Referrer::Elsewhere,
            None => Referrer::None,
        }),
        device_key: (browser.text("deviceKey")).and_then(|key| key.as_bytes().try_into().ok()),
        probe_hash: browser.whole("probeHash"),
    }
}
