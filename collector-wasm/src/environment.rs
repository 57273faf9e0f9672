//! Reads what `browser/runtime/environment.ts` gathered, which has cut its texts to fit.

use kinesic_wire::record::{Arrival, Environment, Referrer};

use crate::properties::Properties;

pub fn read(browser: &Properties) -> Environment {
    let size = |width, height| browser.count(width).zip(browser.count(height));
    Environment {
        webdriver: browser.flag("webdriver"),
        automation_globals: browser.small_count("globals"),
        user_agent: browser.text("userAgent"),
        platform: browser.text("platform"),
        hint_platform: browser.text("hintPlatform"),
        hint_brands: browser.text("brands"),
        max_touch_points: browser.small_count("maxTouchPoints"),
        screen: size("width", "height"),
        window: size("outerWidth", "outerHeight"),
        viewport: size("innerWidth", "innerHeight"),
        pixel_ratio_percent: browser.count("ratio"),
        cores: browser.small_count("cores"),
        time_zone: browser.text("timeZone"),
        languages: browser.text("languages"),
        arrival: match browser.small_count("arrival") {
            Some(1) => Some(Arrival::Navigate),
            Some(2) => Some(Arrival::Reload),
            Some(3) => Some(Arrival::BackForward),
            _ => None,
        },
        referrer: Some(match browser.flag("sameOrigin") {
            Some(true) => Referrer::SameOrigin,
            Some(false) => Referrer::Elsewhere,
            None => Referrer::None,
        }),
        device_key: (browser.text("deviceKey")).and_then(|key| key.as_bytes().try_into().ok()),
        probe_hash: Some(browser.number("probe") as u32).filter(|hash| *hash > 0),
    }
}
