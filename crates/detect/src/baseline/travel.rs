//! Whether anyone could have come from where the owner last was.

use serde::{Deserialize, Serialize};

use super::{Context, Coordinates, Cue, Feature, countries};

const AIRLINER_KM_H: f32 = 1_000.0;
/// Phones near a border, or roaming, make shorter leaps in no time.
const MIN_LEAP_KM: f32 = 400.0;
const EARTH_RADIUS_KM: f32 = 6_371.0;
/// City databases are often further off than they say, and some say nothing.
const ADDRESS_ACCURACY_KM: (f32, f32) = (100.0, 300.0);
/// The least, and where none is given. Positions are kept to a tenth of a degree.
const GPS_ACCURACY_KM: (f32, f32) = (25.0, 50.0);

pub const IMPOSSIBLE: f32 = 6.0;
/// For a displacement that a mobile carrier's gateway or a company's own network would explain.
const DOUBTFUL: f32 = 0.6;

/// The page can claim any position, so its word never stands in for the address's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Locations {
    by_address: Option<Fix>,
    by_gps: Option<Fix>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Fix {
    at_unix_ms: u64,
    latitude: f32,
    longitude: f32,
    radius_km: f32,
    country: Option<[u8; 2]>,
}

/// The least distance that two fixes allow, and the time between them.
struct Displacement {
    km: f32,
    hours: f32,
}

impl Locations {
    /// A VPN, a relay, Tor, a proxy or a server says nothing of where the visitor is.
    pub fn of(context: &Context<'_>) -> Self {
        let Some(at_unix_ms) = context.at_unix_ms else {
            return Self::default();
        };
        let country = context.network.and_then(|network| network.home_country());
        let located = context.location.filter(|_| !context.hides_its_place());
        let by_address = (located.filter(Coordinates::is_on_earth))
            .or_else(|| countries::extent(country?))
            .map(|place| Fix {
                country: country.and_then(|code| code.as_bytes().try_into().ok()),
                ..Fix::new(at_unix_ms, place, ADDRESS_ACCURACY_KM)
            });
        let by_gps = (context.gps.filter(Coordinates::is_on_earth))
            .map(|place| Fix::new(at_unix_ms, place, GPS_ACCURACY_KM));
        Self { by_address, by_gps }
    }

    /// A visit may be confirmed after later ones were learned.
    pub fn learn(&mut self, visit: &Self) {
        let latest = |a: Option<Fix>, b| a.into_iter().chain(b).max_by_key(|fix| fix.at_unix_ms);
        self.by_address = latest(self.by_address, visit.by_address);
        self.by_gps = latest(self.by_gps, visit.by_gps);
    }

    pub fn cue(&self, visit: &Self, knows_the_place: bool) -> Option<Cue> {
        let by_address = self.by_address.zip(visit.by_address).map(|(last, now)| {
            let at_home = last.country.is_some() && last.country == now.country;
            let excused = at_home || knows_the_place;
            last.displacement(now)
                .cue(if excused { DOUBTFUL } else { IMPOSSIBLE })
        });
        let by_gps = (self.by_gps.zip(visit.by_gps))
            .map(|(last, now)| last.displacement(now).cue(IMPOSSIBLE));
        (by_address.into_iter().chain(by_gps)).max_by(|a, b| a.ratio.total_cmp(&b.ratio))
    }
}

impl Fix {
    fn new(at_unix_ms: u64, place: Coordinates, (least_km, unstated_km): (f32, f32)) -> Self {
        let coarse = |degrees: f64| (degrees * 10.0).round() as f32 / 10.0;
        Self {
            at_unix_ms,
            latitude: coarse(place.latitude),
            longitude: coarse(place.longitude),
            radius_km: place.accuracy_km.unwrap_or(unstated_km).max(least_km),
            country: None,
        }
    }

    fn displacement(self, to: Self) -> Displacement {
        let haversine = |degrees: f32| (degrees.to_radians() / 2.0).sin().powi(2);
        let parallels = self.latitude.to_radians().cos() * to.latitude.to_radians().cos();
        let chord = haversine(to.latitude - self.latitude)
            + parallels * haversine(to.longitude - self.longitude);
        let apart_km = 2.0 * EARTH_RADIUS_KM * chord.clamp(0.0, 1.0).sqrt().asin();
        Displacement {
            km: (apart_km - self.radius_km - to.radius_km).max(0.0),
            hours: self.at_unix_ms.abs_diff(to.at_unix_ms) as f32 / 3_600_000.0,
        }
    }
}

impl Displacement {
    fn cue(&self, if_too_fast: f32) -> Cue {
        let too_fast = self.km > MIN_LEAP_KM.max(AIRLINER_KM_H * self.hours);
        let time = match self.hours {
            hours if hours < 2.0 => format!("{:.0} min", hours * 60.0),
            hours => format!("{hours:.0} h"),
        };
        let shown = [
            format!("under {AIRLINER_KM_H} km/h"),
            format!("at least {:.0} km in {time}", self.km),
        ];
        Cue::new(
            Feature::Travel,
            if too_fast { if_too_fast } else { 0.0 },
            shown,
        )
    }
}
