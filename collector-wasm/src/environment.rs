//! Brings what `browser/runtime/environment.ts` gathered within the protocol's limits.

use kinesic_wire::limits;
use kinesic_wire::record::{Arrival, Environment, Referrer};

use crate::cut;
use crate::properties::Properties;

pub fn read(browser: &Properties) -> Environment {
    let text = |name| Some(cut(&browser.text(name)?, limits::MAX_TEXT_BYTES).to_owned());
    let count = |name| browser.float(name).map(|count| count as u8);
    let size = |name| {
        let (width, height) = browser.object(name)?.size()?;
        Some((width as u16, height as u16))
    };
    Environment {
        webdriver: browser.flag("webdriver"),
        automation_globals: count("automationGlobals"),
        user_agent: text("userAgent"),
        platform: text("platform"),
        hint_platform: text("hintPlatform"),
        hint_brands: text("hintBrands"),
        max_touch_points: count("maxTouchPoints"),
        screen: size("screen"),
        window: size("window"),
        viewport: size("viewport"),
        pixel_ratio_percent: (browser.float("pixelRatioPercent")).map(|percent| percent as u16),
        cores: count("cores"),
        time_zone: text("timeZone"),
        languages: text("languages"),
        arrival: match text("arrival").as_deref() {
            Some("navigate") => Some(Arrival::Navigate),
            Some("reload") => Some(Arrival::Reload),
            Some("back_forward") => Some(Arrival::BackForward),
            _ => None,
        },
        referrer: Some(match browser.flag("sameOriginReferrer") {
            Some(true) => Referrer::SameOrigin,
            Some(false) => Referrer::Elsewhere,
            None => Referrer::None,
        }),
        device_key: (browser.text("deviceKey")).and_then(|key| key.as_bytes().try_into().ok()),
        probe_hash: browser.number("probeHash").map(|hash| hash as u32),
    }
}
