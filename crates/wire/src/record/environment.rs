//! What the browser says about itself, read once per visit.

use serde::{Deserialize, Serialize};

use crate::limits;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Environment {
    pub webdriver: Option<bool>,
    /// How many globals of automation tools (`cdc_…`, `__playwright…`) the page has.
    pub automation_globals: Option<u8>,
    pub user_agent: Option<String>,
    /// `navigator.platform`.
    pub platform: Option<String>,
    /// `navigator.userAgentData.platform`.
    pub hint_platform: Option<String>,
    /// `navigator.userAgentData.brands`, as `brand/version` joined by commas.
    pub hint_brands: Option<String>,
    pub max_touch_points: Option<u8>,
    /// Width and height, in CSS pixels.
    pub screen: Option<(u16, u16)>,
    pub window: Option<(u16, u16)>,
    pub viewport: Option<(u16, u16)>,
    pub pixel_ratio_percent: Option<u16>,
    pub cores: Option<u8>,
    /// An IANA name.
    pub time_zone: Option<String>,
    /// `navigator.languages`, joined by commas.
    pub languages: Option<String>,
    pub arrival: Option<Arrival>,
    pub referrer: Option<Referrer>,
    /// A random id in first-party storage, where the site turns that on.
    pub device_key: Option<[u8; 12]>,
    /// A hash of the canvas and font probes, where the site turns them on.
    pub probe_hash: Option<u32>,
}

/// After a reload or a step back, the browser restores fields without any event.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Arrival {
    Navigate,
    Reload,
    BackForward,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Referrer {
    None,
    SameOrigin,
    Elsewhere,
}

impl Environment {
    /// The collector cuts each text to [`limits::MAX_TEXT_BYTES`].
    pub(crate) fn texts_fit(&self) -> bool {
        let texts = [
            &self.user_agent,
            &self.platform,
            &self.hint_platform,
            &self.hint_brands,
            &self.time_zone,
            &self.languages,
        ];
        (texts.into_iter().flatten()).all(|text| text.len() <= limits::MAX_TEXT_BYTES)
    }
}
