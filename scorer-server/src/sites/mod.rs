//! Making sites, and finding the one that a request speaks for.

mod directory;
mod first_visits;
mod origin;

use kinesic_detect::Decision;
use kinesic_store::{NewSite, SecretHash, Site, Store};
use kinesic_wire::SiteId;
use sha2::{Digest, Sha256};

use crate::{clock, random};
pub use directory::Directory;
pub use first_visits::FirstVisits;
pub use origin::Origin;

const MAX_NAME_CHARS: usize = 100;

/// A site with its secret, which exists in the clear only at this moment.
pub struct Credentials {
    pub site: Site,
    pub secret: String,
}

pub async fn add(
    store: &Store,
    name: &str,
    origins: &[Origin],
    always: Option<Decision>,
) -> anyhow::Result<Credentials> {
    let secret = new_secret()?;
    let site = NewSite {
        name: name.into(),
        sitekey: format!("kpk_{}", random::hex::<12>()?),
        secret_hash: hash(&secret),
        origins: listed(origins),
        always,
        created_unix_ms: clock::now_unix_ms(),
    };
    let site = store.add_site(site).await?;
    Ok(Credentials { site, secret })
}

pub async fn rotate(store: &Store, mut site: Site) -> anyhow::Result<Credentials> {
    let secret = new_secret()?;
    site.secret_hash = hash(&secret);
    store.set_secret(site.id, site.secret_hash).await?;
    Ok(Credentials { site, secret })
}

pub async fn set_origins(
    store: &Store,
    site: SiteId,
    origins: &[Origin],
) -> kinesic_store::Result<()> {
    store.set_origins(site, &listed(origins)).await
}

pub fn parse_name(text: &str) -> Result<String, String> {
    let name = text.trim();
    if !(1..=MAX_NAME_CHARS).contains(&name.chars().count()) || name.contains(char::is_control) {
        return Err(format!(
            "a name is 1 to {MAX_NAME_CHARS} printable characters"
        ));
    }
    Ok(name.into())
}

fn listed(origins: &[Origin]) -> Vec<String> {
    let mut origins: Vec<String> = origins.iter().map(Origin::to_string).collect();
    origins.sort();
    origins.dedup();
    origins
}

fn new_secret() -> Result<String, random::Error> {
    Ok(format!("ksk_{}", random::hex::<32>()?))
}

/// A secret is 256 random bits, so a fast hash is as hard to reverse as a slow one.
fn hash(secret: &str) -> SecretHash {
    Sha256::digest(secret).into()
}
