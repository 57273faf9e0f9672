//! The folder's contents in memory. A lookup sees all of an update or none of it.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use arc_swap::ArcSwap;

use super::{DataFolder, Installed, Kind};
use crate::parse::{Contents, parse};
use crate::{IpFacts, is_public};

pub struct LiveData {
    folder: DataFolder,
    loaded: ArcSwap<Vec<Loaded>>,
    /// The manifest last read, or why it could not be, so that each state is handled and logged once.
    seen: Mutex<Option<Result<Vec<Installed>, String>>>,
}

#[derive(Clone)]
struct Loaded {
    from: Installed,
    contents: Arc<Contents>,
}

impl LiveData {
    pub fn open(folder: DataFolder) -> Self {
        let data = Self {
            folder,
            loaded: ArcSwap::default(),
            seen: Mutex::default(),
        };
        data.reload();
        data
    }

    pub fn folder(&self) -> &DataFolder {
        &self.folder
    }

    pub fn describe(&self, facts: &mut IpFacts) {
        let loaded = self.loaded.load();
        add_geo(&loaded, facts);
        add_flags(&loaded, facts);
    }

    pub fn age(&self) -> Option<Duration> {
        self.loaded.load().iter().map(|it| it.from.age()).max()
    }

    /// Whether it took up a new manifest.
    pub fn reload(&self) -> bool {
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        let manifest = self.folder.installed().map_err(|error| error.to_string());
        if seen.as_ref() == Some(&manifest) {
            return false;
        }
        match seen.insert(manifest) {
            Err(error) => {
                tracing::warn!(%error, "IP data was not loaded");
                false
            }
            Ok(sources) => {
                let loaded = sources.iter().filter_map(|source| self.load(source));
                self.loaded.store(Arc::new(loaded.collect()));
                true
            }
        }
    }

    pub fn log_state(&self) {
        let folder = self.folder.path().display();
        match self.loaded.load().len() {
            0 => {
                tracing::info!(%folder, "IP facts are null; `kinesic intel update` gets their data")
            }
            sources => tracing::info!(%folder, sources, "IP data loaded"),
        }
    }

    /// Keeps what is in memory when the file is the same one, or cannot be read.
    fn load(&self, installed: &Installed) -> Option<Loaded> {
        let name = &installed.source.name;
        let old = self
            .loaded
            .load()
            .iter()
            .find(|old| old.from.source.name == *name)
            .cloned();
        if old
            .as_ref()
            .is_some_and(|old| old.from.file == installed.file)
        {
            return old;
        }
        let read = || -> Result<_, Box<dyn std::error::Error>> {
            Ok(parse(installed.source.kind, self.folder.read(installed)?)?)
        };
        match read() {
            Ok(parsed) => Some(Loaded {
                from: installed.clone(),
                contents: Arc::new(parsed.contents),
            }),
            Err(error) => {
                tracing::warn!(source = name, %error, "IP data was not loaded; run `kinesic intel update`");
                old
            }
        }
    }
}

fn add_geo(loaded: &[Loaded], facts: &mut IpFacts) {
    let address = facts.address;
    for geo in loaded
        .iter()
        .filter_map(|source| source.contents.geo(address))
    {
        if facts.country.is_none() {
            facts.country = geo.country.map(str::to_ascii_uppercase);
        }
        facts.asn = facts.asn.or(geo.asn);
        if facts.as_name.is_none() && facts.asn == geo.asn {
            facts.as_name = geo.as_name.map(Into::into);
        }
        // When databases disagree on the country, the city is too doubtful to hold against anyone.
        let countries = geo.country.zip(facts.country.as_deref());
        if facts.location.is_none() && countries.is_none_or(|(a, b)| a.eq_ignore_ascii_case(b)) {
            facts.location = geo.location;
        }
    }
}

fn add_flags(loaded: &[Loaded], facts: &mut IpFacts) {
    // Firewall lists include private ranges, and behind a misconfigured proxy every visitor has one.
    let public = is_public(facts.address);
    for source in loaded {
        let Contents::List(list) = &*source.contents else {
            continue;
        };
        let flag = match source.from.source.kind {
            Kind::Geo => continue,
            Kind::Hosting => &mut facts.hosting,
            Kind::Vpn => &mut facts.vpn,
            Kind::Proxy => &mut facts.proxy,
            Kind::Tor => &mut facts.tor,
            Kind::Relay => &mut facts.relay,
            Kind::Abuse => &mut facts.abuse,
        };
        *flag = Some(*flag == Some(true) || (public && list.contains(facts.address, facts.asn)));
    }
    // Relays leave through content networks, which other lists count as datacenters or VPNs.
    if facts.relay == Some(true) {
        (facts.hosting, facts.vpn, facts.proxy) = (Some(false), Some(false), Some(false));
    }
}
