//! The networks, browsers and names that people and abusers both draw on.
//!
//! Addresses are only ever looked up in the files written here.

use std::net::Ipv4Addr;

use kinesic_intel::Kind;
use kinesic_lab::rng::SeededRng;
use kinesic_wire::record::Environment;

pub const HOUR_S: f64 = 3600.0;
pub const WEEK_S: f64 = 7.0 * 24.0 * HOUR_S;

/// Code, time zones and languages, commonest first.
const COUNTRIES: [(&str, [&str; 2], &str); 8] = [
    (
        "US",
        ["America/New_York", "America/Los_Angeles"],
        "en-US,en",
    ),
    ("GB", ["Europe/London"; 2], "en-GB,en"),
    ("DE", ["Europe/Berlin"; 2], "de-DE,de,en"),
    ("IN", ["Asia/Calcutta"; 2], "en-IN,hi"),
    ("BR", ["America/Sao_Paulo"; 2], "pt-BR,pt"),
    ("JP", ["Asia/Tokyo"; 2], "ja"),
    ("NG", ["Africa/Lagos"; 2], "en-NG,en"),
    ("VN", ["Asia/Saigon"; 2], "vi-VN,vi"),
];
/// Of each country. Each has a /16 and an AS number.
const OPERATORS: usize = 12;
const SYSTEMS: [(&str, &str); 4] = [
    ("iPhone; CPU iPhone OS 18_5 like Mac OS X", "iPhone"),
    ("Windows NT 10.0; Win64; x64", "Win32"),
    ("Linux; Android 10; K", "Linux armv81"),
    ("Macintosh; Intel Mac OS X 10_15_7", "MacIntel"),
];
const NAMES: [&str; 12] = [
    "john", "maria", "wei", "aisha", "lucas", "priya", "sam", "yuki", "olga", "tunde", "emma",
    "minh",
];
const FREE: [&str; 5] = [
    "gmail.com",
    "outlook.com",
    "yahoo.com",
    "icloud.com",
    "gmx.de",
];
const DISPOSABLE: [&str; 4] = [
    "mailinator.com",
    "yopmail.com",
    "guerrillamail.com",
    "sharklasers.com",
];

/// The first byte of its addresses, less the country's number.
#[derive(Clone, Copy)]
pub enum Net {
    Home = 20,
    Server = 40,
    Vpn = 50,
    Relay = 60,
    Tor = 70,
}

/// Adds one person, or several who belong together.
pub type Group = fn(&mut World);

#[derive(Clone)]
pub struct Submission {
    pub group: &'static str,
    /// Which of an abuser's accounts this is, from 1. `None` for a person.
    pub nth: Option<usize>,
    pub at_s: f64,
    pub country: usize,
    pub ip: Ipv4Addr,
    pub email: String,
    pub browser: Environment,
    pub card: Option<String>,
    pub address: Option<String>,
    pub promo: Option<String>,
}

pub struct World {
    pub rng: SeededRng,
    pub has_device_keys: bool,
    pub takes_cards: bool,
    week: Vec<Submission>,
}

impl World {
    /// Any four seeds in a row cover sites with and without cards and first-party ids.
    pub fn new(seed: u64) -> Self {
        Self {
            rng: SeededRng::new(seed, "week"),
            has_device_keys: seed % 2 == 1,
            takes_cards: seed % 4 >= 2,
            week: Vec::new(),
        }
    }

    pub fn add(&mut self, submission: Submission) {
        if submission.at_s < WEEK_S {
            self.week.push(submission);
        }
    }

    pub fn into_week(mut self) -> Vec<Submission> {
        self.week.sort_by(|a, b| a.at_s.total_cmp(&b.at_s));
        self.week
    }

    /// Someone at home, who shares nothing with anyone but by chance.
    pub fn stranger(&mut self, group: &'static str, country: usize) -> Submission {
        Submission {
            group,
            nth: None,
            at_s: self.moment(),
            country,
            ip: self.ip(Net::Home, country),
            email: self.free_email(),
            browser: self.browser(country),
            card: self.takes_cards.then(|| self.word()),
            address: self.takes_cards.then(|| self.word()),
            promo: self.rng.chance(0.2).then(|| "welcome10".into()),
        }
    }

    /// Busiest at noon.
    fn moment(&mut self) -> f64 {
        let hour = (12.0 + self.rng.normal(4.5)).rem_euclid(24.0);
        (self.rng.below(7) as f64 * 24.0 + hour) * HOUR_S
    }

    /// Below `count`, and most often 0.
    pub fn popular(&mut self, count: usize) -> usize {
        self.rng.scale(1.0, count as f64 + 1.0) as usize - 1
    }

    pub fn country(&mut self) -> usize {
        self.popular(COUNTRIES.len())
    }

    pub fn any_country(&mut self) -> usize {
        self.rng.below(COUNTRIES.len())
    }

    pub fn ip(&mut self, net: Net, country: usize) -> Ipv4Addr {
        let subnets = match net {
            Net::Home | Net::Server => 256,
            Net::Vpn | Net::Relay | Net::Tor => 2,
        };
        let operator = self.popular(OPERATORS);
        let bytes = [
            net as usize + country,
            operator,
            self.rng.below(subnets),
            self.rng.below(256),
        ];
        bytes.map(|byte| byte as u8).into()
    }

    pub fn near(&mut self, ip: Ipv4Addr, spread: usize) -> Ipv4Addr {
        (u32::from(ip) ^ self.rng.below(spread) as u32).into()
    }

    pub fn browser(&mut self, country: usize) -> Environment {
        let (_, zones, languages) = COUNTRIES[country];
        let (system, model) = (self.popular(SYSTEMS.len()), self.popular(12) as u16);
        let (name, platform) = SYSTEMS[system];
        let is_phone = system % 2 == 0;
        let screen = match is_phone {
            true => (360 + 6 * model, 800 + 12 * model),
            false => (1280 + 80 * model, 720 + 45 * model),
        };
        Environment {
            user_agent: Some(format!(
                "Mozilla/5.0 ({name}) Browser/{}",
                150 - self.popular(4)
            )),
            platform: Some(platform.into()),
            max_touch_points: Some(if is_phone { 5 } else { 0 }),
            screen: Some(screen),
            cores: Some(if is_phone {
                8
            } else {
                self.rng.pick([4, 8, 8, 12, 16])
            }),
            time_zone: Some(self.rng.pick(zones).into()),
            languages: Some(
                if self.rng.chance(0.2) {
                    "en-US,en"
                } else {
                    languages
                }
                .into(),
            ),
            device_key: self.device_key(),
            ..Environment::default()
        }
    }

    pub fn device_key(&mut self) -> Option<[u8; 12]> {
        (self.has_device_keys).then(|| [0; 12].map(|_| b'a' + self.rng.below(26) as u8))
    }

    pub fn word(&mut self) -> String {
        let letters = 6 + self.rng.below(5);
        (0..letters)
            .map(|_| char::from(b'a' + self.rng.below(26) as u8))
            .collect()
    }

    pub fn name(&mut self) -> String {
        format!("{}.{}", self.rng.pick(NAMES), self.word())
    }

    pub fn provider(&mut self) -> &'static str {
        FREE[self.popular(FREE.len())]
    }

    /// One in ten is a bare first name and a number, most often a year.
    pub fn free_email(&mut self) -> String {
        let name = match self.rng.below(30) {
            0 => format!("{}{}", self.rng.pick(NAMES), 1 + self.rng.below(999)),
            1 => format!("{}{}", self.rng.pick(NAMES), 65 + self.rng.below(35)),
            2 => format!("{}{}", self.rng.pick(NAMES), 1965 + self.rng.below(42)),
            _ => self.name(),
        };
        format!("{name}@{}", self.provider())
    }

    pub fn disposable_email(&mut self) -> String {
        format!("{}@{}", self.word(), self.rng.pick(DISPOSABLE))
    }
}

pub fn country_code(country: usize) -> &'static str {
    COUNTRIES[country].0
}

/// Tables and lists, in their publishers' formats.
pub fn ip_data() -> Vec<(Kind, String)> {
    let nets = [Net::Home, Net::Server, Net::Vpn, Net::Relay, Net::Tor];
    let blocks = |net: Net| (net as usize..).zip(COUNTRIES.map(|(code, ..)| code));
    let list = |nets: &[Net]| -> String {
        let blocks = nets.iter().flat_map(|net| blocks(*net));
        blocks.map(|(a, _)| format!("{a}.0.0.0/8\n")).collect()
    };
    let (mut countries, mut operators) = (String::new(), String::new());
    for (a, code) in nets.into_iter().flat_map(blocks) {
        countries += &format!("{a}.0.0.0,{a}.255.255.255,{code}\n");
        for b in 0..OPERATORS {
            operators += &format!("{a}.{b}.0.0,{a}.{b}.255.255,{},Operator\n", a * 100 + b);
        }
    }
    vec![
        (Kind::Geo, countries),
        (Kind::Geo, operators),
        (
            Kind::Hosting,
            list(&[Net::Server, Net::Vpn, Net::Relay, Net::Tor]),
        ),
        (Kind::Vpn, list(&[Net::Vpn])),
        (Kind::Relay, list(&[Net::Relay])),
        (Kind::Tor, list(&[Net::Tor])),
    ]
}
