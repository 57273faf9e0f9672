//! Making sites, and finding the one that a request speaks for.

mod directory;
mod origin;

use kinesic_detect::Decision;
use kinesic_store::{NewSite, SecretHash, Site, Store};
use sha2::{Digest, Sha256};

use crate::{clock, random};
pub use directory::Directory;
pub use origin::Origin;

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
    let mut origins: Vec<String> = origins.iter().map(Origin::to_string).collect();
    origins.sort();
    origins.dedup();
    let secret = new_secret()?;
    let site = NewSite {
        name: name.into(),
        sitekey: format!("kpk_{}", random::hex::<12>()?),
        secret_hash: hash(&secret),
        origins,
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

fn new_secret() -> Result<String, random::Error> {
    Ok(format!("ksk_{}", random::hex::<32>()?))
}

/// A secret is 256 random bits, so a fast hash is as hard to reverse as a slow one.
fn hash(secret: &str) -> SecretHash {
    Sha256::digest(secret).into()
}
