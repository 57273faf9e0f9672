//! Where IP data is kept and comes from, and whom a scorer may ask about mail domains.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use kinesic_intel::{DataError, DataFolder, IANA_RDAP_BOOTSTRAP, Online, Sources, Url, parse_ip};

use super::{Configurable, Reader, Setting, parse};

const DNS_PORT: u16 = 53;

pub const DIR: Setting =
    Setting::new("intel-dir", "DIR", "The folder of IP data").or("kinesic-intel");
pub const SOURCES: Setting = Setting::new(
    "intel-sources",
    "FILE",
    "A TOML file of sources for `intel update`, in place of the default set",
);
pub const MIRROR: Setting = Setting::new(
    "intel-mirror",
    "URL",
    "Where `intel update` fetches the default set, in place of its publishers",
);
pub const ONLINE: Setting = Setting::switch(
    "online",
    "Look up mail domains by DNS and RDAP, and renew IP data daily",
);
pub const DNS_RESOLVER: Setting = Setting::new(
    "dns-resolver",
    "ADDR",
    "A resolver to use in place of the system's; repeat for more",
)
.list();
pub const RDAP_BOOTSTRAP: Setting =
    Setting::new("rdap-bootstrap", "URL", "The list of RDAP servers").or(IANA_RDAP_BOOTSTRAP);
pub const LOOKUP_DEADLINE: Setting = Setting::new(
    "lookup-deadline",
    "MS",
    "The longest wait for DNS and RDAP together",
)
.or("500");

/// What `kinesic intel update` runs with.
pub struct UpdateSettings {
    pub folder: DataFolder,
    sources: Option<PathBuf>,
    mirror: Option<Url>,
}

impl UpdateSettings {
    pub fn sources(&self) -> Result<Sources, DataError> {
        match &self.sources {
            Some(path) => Sources::read(path, self.mirror.as_ref()),
            None => Sources::defaults(self.mirror.as_ref()),
        }
    }
}

impl Configurable for UpdateSettings {
    const SETTINGS: &[Setting] = &[DIR, SOURCES, MIRROR];

    fn read(reader: &mut Reader) -> Option<Self> {
        let folder = DataFolder::read(reader);
        let sources = reader.one(&SOURCES, |path| Ok(path.into()));
        let mirror = reader.one(&MIRROR, http_url);
        Some(Self {
            folder: folder?,
            sources,
            mirror,
        })
    }
}

impl Configurable for DataFolder {
    const SETTINGS: &[Setting] = &[DIR];

    fn read(reader: &mut Reader) -> Option<Self> {
        reader.one(&DIR, |path| Ok(Self::new(path)))
    }
}

/// `None` without `--online`. The other settings are checked either way.
pub fn online(reader: &mut Reader) -> Option<Online> {
    let is_online = reader.one(&ONLINE, parse::switch);
    let resolvers = reader.all(&DNS_RESOLVER, resolver);
    let rdap_bootstrap = reader.one(&RDAP_BOOTSTRAP, http_url);
    let deadline_ms = reader.one(&LOOKUP_DEADLINE, parse::number(1..=10_000));
    is_online?.then_some(Online {
        resolvers,
        rdap_bootstrap: rdap_bootstrap?,
        deadline: Duration::from_millis(deadline_ms?),
    })
}

fn resolver(text: &str) -> Result<SocketAddr, String> {
    (text.parse().ok())
        .or_else(|| Some((parse_ip(text).ok()?, DNS_PORT).into()))
        .ok_or_else(|| {
            format!("{text:?} is not an IP address, such as 127.0.0.1 or 127.0.0.1:5353")
        })
}

fn http_url(text: &str) -> Result<Url, String> {
    (Url::parse(text).ok())
        .filter(|url| matches!(url.scheme(), "http" | "https"))
        .ok_or_else(|| format!("{text:?} is not an http:// or https:// address"))
}
