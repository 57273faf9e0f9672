//! Who a generated visitor is. Each has an address, a mailbox and an account of their own.

use std::net::Ipv4Addr;

use kinesic_lab::dice::Dice;
use kinesic_wire::record::{Arrival, Environment, Referrer};
use serde_json::json;

pub const ORIGIN: &str = "https://shop.example";
pub const ACTION: &str = "signup";

pub struct Visitor {
    pub ip: String,
    pub environment: Environment,
    email: String,
    number: usize,
}

impl Visitor {
    pub fn new(number: usize) -> Self {
        let dice = &mut Dice::new(number as u64, "visitor");
        let first = dice.pick([24, 31, 46, 68, 73, 77, 81, 86, 90, 95, 109, 177, 188, 201]);
        let domain = match dice.pick(["gmail.com", "gmail.com", "outlook.com", "yahoo.com", ""]) {
            "" => format!("firm{}.com", dice.below(20_000)),
            domain => domain.into(),
        };
        Self {
            ip: Ipv4Addr::from(first << 24 | dice.below(1 << 24) as u32).to_string(),
            email: format!("{}.{}@{domain}", word(dice), word(dice)),
            environment: environment(dice),
            number,
        }
    }

    /// With every field that a family of signals reads.
    pub fn assess_body(&self, token: &str) -> String {
        let body = json!({
            "token": token,
            "action": ACTION,
            "ip": self.ip,
            "email": self.email,
            "account": format!("user-{}", self.number),
            "headers": {
                "host": "shop.example",
                "user-agent": self.environment.user_agent,
                "accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
                "accept-language": self.environment.languages,
            },
            "links": {"payment": format!("card-{}", self.number)},
        });
        body.to_string()
    }
}

fn word(dice: &mut Dice) -> String {
    let letters = (0..4 + dice.below(5)).map(|_| b'a' + dice.below(26) as u8);
    letters.map(char::from).collect()
}

fn environment(dice: &mut Dice) -> Environment {
    let (system, platform, hint) = dice.pick([
        ("Windows NT 10.0; Win64; x64", "Win32", "Windows"),
        ("Macintosh; Intel Mac OS X 10_15_7", "MacIntel", "macOS"),
    ]);
    let version = 150 + dice.below(7);
    let (width, height) = dice.pick([(1920, 1080), (1536, 864), (2560, 1440), (1440, 900)]);
    let (time_zone, languages) = dice.pick([
        ("America/New_York", "en-US,en"),
        ("Europe/London", "en-GB,en"),
        ("Europe/Berlin", "de-DE,de,en"),
        ("America/Sao_Paulo", "pt-BR,pt"),
    ]);
    Environment {
        webdriver: Some(false),
        automation_globals: Some(0),
        user_agent: Some(format!(
            "Mozilla/5.0 ({system}) AppleWebKit/537.36 (KHTML, like Gecko) \
             Chrome/{version}.0.0.0 Safari/537.36"
        )),
        platform: Some(platform.into()),
        hint_platform: Some(hint.into()),
        hint_brands: Some(format!("Chromium/{version},Google Chrome/{version}")),
        max_touch_points: Some(0),
        screen: Some((width, height)),
        window: Some((width, height - 40)),
        viewport: Some((width, height - 160)),
        pixel_ratio_percent: Some(dice.pick([100, 125, 200])),
        cores: Some(dice.pick([4, 8, 12, 16])),
        time_zone: Some(time_zone.into()),
        languages: Some(languages.into()),
        arrival: Some(Arrival::Navigate),
        referrer: Some(Referrer::SameOrigin),
        ..Environment::default()
    }
}
