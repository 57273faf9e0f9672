//! Reading and adding a site's stored policies, for the command line and the dashboard alike.

use kinesic_policy::{Mistake, Policy};
use kinesic_store::{Result, Store};
use kinesic_wire::SiteId;

use crate::clock;

/// Version 0: what a site has until it applies a policy.
const DEFAULT: &str = "format = 1\n\n[tiers]\nmonitor = 21\nchallenge = 51\nblock = 81\n";

pub enum Applied {
    New(u32),
    /// The newest version has this text.
    Already(u32),
    /// The newest version is not the one that was to be replaced.
    Overtaken,
}

/// A valid policy, and its text as it is to be stored.
pub fn read(bytes: &[u8]) -> std::result::Result<(String, Policy), Vec<Mistake>> {
    let text = kinesic_policy::decode(bytes).map_err(|mistake| vec![mistake])?;
    let policy = Policy::parse(&text)?;
    Ok((text, policy))
}

/// An unchanged policy makes no new version, so that a deployment can apply it every time.
pub async fn apply(
    store: &Store,
    site: SiteId,
    text: &str,
    replaces: Option<u32>,
) -> Result<Applied> {
    let newest = newest(store, site).await?;
    let current = store.policy(site, newest).await?;
    if current.is_some_and(|current| current.trim_end() == text.trim_end()) {
        return Ok(Applied::Already(newest));
    }
    let added = store.replace_policy(site, replaces, text, clock::now_unix_ms());
    Ok(added.await?.map_or(Applied::Overtaken, Applied::New))
}

pub async fn text(store: &Store, site: SiteId, version: u32) -> Result<Option<String>> {
    match version {
        0 => Ok(Some(DEFAULT.into())),
        _ => store.policy(site, version).await,
    }
}

pub async fn newest(store: &Store, site: SiteId) -> Result<u32> {
    let versions = store.policy_history(site).await?;
    Ok(versions.last().map_or(0, |version| version.number))
}
