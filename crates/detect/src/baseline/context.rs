//! What is known of a visit beside its behaviour.

use kinesic_wire::record::{Device, Environment};
use serde::{Deserialize, Serialize};

use super::Feature;
use super::choices::Choice;
use super::measure::{Records, Scope};
use crate::facts::Network;

/// The default is what holds for a trace: nothing known. `None` is never evidence.
#[derive(Debug, Clone, Copy, Default)]
pub struct Context<'a> {
    pub at_unix_ms: Option<u64>,
    pub action: &'a str,
    pub network: Option<&'a Network>,
    /// Where a city database puts the address.
    pub location: Option<Coordinates>,
    /// Where the page says that the device is.
    pub gps: Option<Coordinates>,
    /// A keyed hash that names the device. Without it, the browser's own device key does.
    pub device: Option<&'a [u8]>,
    pub document_type: Option<&'a str>,
    /// Only four bytes of a hash of it are kept.
    pub approver: Option<&'a str>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Coordinates {
    pub latitude: f64,
    pub longitude: f64,
    pub accuracy_km: Option<f32>,
}

/// One person types and points differently on each, so each has a profile of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DeviceClass {
    Computer,
    Phone,
    Tablet,
}

impl Context<'_> {
    pub(super) fn hides_its_place(&self) -> bool {
        self.route().is_some_and(|route| route != "direct")
    }

    pub(super) fn choices(&self, records: &Records<'_>, class: DeviceClass) -> Vec<Choice> {
        let named = |feature, name: &str| Choice::new(feature, Scope::default(), name);
        let unnamed = |feature, id, shown| Choice::unnamed(feature, Scope::default(), id, shown);
        let located = self.network.filter(|_| !self.hides_its_place());
        let environment = records.environment;
        let own_key = environment.and_then(|it| Some(it.device_key.as_ref()?.as_slice()));
        let region = self.region();
        let choices = [
            (located.and_then(Network::home_country)).map(|code| named(Feature::Country, code)),
            (located.and_then(|it| it.asn)).map(|asn| named(Feature::Network, &format!("AS{asn}"))),
            (region.as_ref()).map(|cell| unnamed(Feature::Region, cell, "this region")),
            // Phones turn a relay on and off by themselves.
            (self.route().filter(|route| *route != "relay")).map(|it| named(Feature::Route, it)),
            (self.device.or(own_key)).map(|id| unnamed(Feature::Device, id, "this device")),
            (environment.and_then(browser)).map(|name| named(Feature::Browser, &name)),
            (environment.and_then(screen)).map(|size| named(Feature::Screen, &size)),
            environment.map(|_| named(Feature::DeviceClass, class.name())),
            (self.document_type).map(|name| named(Feature::DocumentType, name)),
            (self.approver).map(|id| unnamed(Feature::Approver, id.as_bytes(), "this approver")),
        ];
        choices.into_iter().flatten().collect()
    }

    fn route(&self) -> Option<&'static str> {
        let network = self.network?;
        let routes = [
            (network.relay, "relay"),
            (network.tor, "Tor"),
            (network.vpn, "VPN"),
            (network.proxy, "proxy"),
            (network.hosting, "server"),
        ];
        let taken = routes.iter().find(|(flag, _)| *flag == Some(true));
        let known = routes.iter().any(|(flag, _)| flag.is_some());
        taken.map(|(_, name)| *name).or(known.then_some("direct"))
    }

    /// A cell of two degrees.
    fn region(&self) -> Option<[u8; 2]> {
        let places = [self.gps, self.location.filter(|_| !self.hides_its_place())];
        let place = (places.into_iter().flatten()).find(Coordinates::is_on_earth)?;
        Some([place.latitude, place.longitude].map(|degrees| (degrees / 2.0 + 90.0) as u8))
    }
}

impl Coordinates {
    /// Databases and devices give 0, 0 when they do not know.
    pub(super) fn is_on_earth(&self) -> bool {
        self.latitude.abs() <= 90.0
            && self.longitude.abs() <= 180.0
            && (self.latitude, self.longitude) != (0.0, 0.0)
    }
}

impl DeviceClass {
    pub fn name(self) -> &'static str {
        match self {
            Self::Computer => "computer",
            Self::Phone => "phone",
            Self::Tablet => "tablet",
        }
    }

    pub(super) fn of(records: &Records<'_>) -> Self {
        const MAX_PHONE_WIDTH_PX: u16 = 550;
        let environment = records.environment;
        let agent = environment.and_then(|it| it.user_agent.as_deref());
        let says = |word| agent.is_some_and(|agent| agent.contains(word));
        let presses = |device| records.clicks.iter().any(|it| it.device == device);
        let touched = presses(Device::Touch) && !presses(Device::Mouse);
        // A phone or a tablet that asks for desktop pages calls itself a Mac, or Linux.
        let disguised = (says("Macintosh") && environment.is_some_and(has_touch_screen))
            || (touched && !says("Windows") && !says("CrOS"));
        if !(says("Android") || says("iPhone") || says("iPad") || says("Mobi") || disguised) {
            return Self::Computer;
        }
        let is_small = match environment.and_then(|it| it.screen) {
            Some((width, height)) => width.min(height) <= MAX_PHONE_WIDTH_PX,
            None => agent.is_none() || (says("Mobi") && !says("iPad")),
        };
        if is_small { Self::Phone } else { Self::Tablet }
    }
}

fn has_touch_screen(environment: &Environment) -> bool {
    environment.max_touch_points > Some(1)
}

/// Without versions, which change by themselves.
fn browser(environment: &Environment) -> Option<String> {
    const BROWSERS: [(&str, &str); 8] = [
        ("Edg", "Edge"),
        ("OPR", "Opera"),
        ("SamsungBrowser", "Samsung Internet"),
        ("Firefox", "Firefox"),
        ("FxiOS", "Firefox"),
        ("Chrome", "Chrome"),
        ("CriOS", "Chrome"),
        ("Safari", "Safari"),
    ];
    const SYSTEMS: [(&str, &str); 7] = [
        ("Windows", "Windows"),
        ("Android", "Android"),
        ("iPhone", "iOS"),
        ("iPad", "iOS"),
        ("Macintosh", "macOS"),
        ("CrOS", "ChromeOS"),
        ("Linux", "Linux"),
    ];
    let agent = environment.user_agent.as_deref()?;
    let name = |names: &[(&str, &'static str)]| {
        let found = names.iter().find(|(word, _)| agent.contains(word));
        found.map_or("other", |(_, name)| name)
    };
    Some(format!("{} on {}", name(&BROWSERS), name(&SYSTEMS)))
}

/// The same however it is turned.
fn screen(environment: &Environment) -> Option<String> {
    let (width, height) = environment.screen?;
    Some(format!("{} by {}", width.max(height), width.min(height)))
}
