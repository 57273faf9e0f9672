use std::sync::Arc;

use kinesic_store::{DatabaseUrl, NewSite, Store, VisitKey};
use kinesic_wire::{SiteId, VisitId};
use tempfile::TempDir;

/// An empty database that lasts as long as this value.
pub struct Database(TempDir);

impl Database {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub async fn open(&self) -> Arc<dyn Store> {
        let url = DatabaseUrl::Sqlite(self.0.path().join("kinesic.db"));
        kinesic_store::open(&url).await.unwrap()
    }
}

pub fn new_site(name: &str) -> NewSite {
    NewSite {
        name: name.into(),
        sitekey: format!("key of {name}"),
        secret_hash: [7; 32],
        origins: vec![
            "http://localhost:3000".into(),
            "https://shop.example".into(),
        ],
        always: None,
        created_unix_ms: 1_000,
    }
}

pub async fn add_site(store: &dyn Store, name: &str) -> SiteId {
    store.add_site(new_site(name)).await.unwrap().id
}

pub fn visit(site: SiteId, number: u8) -> VisitKey {
    let visit = VisitId([number; 12]);
    VisitKey { site, visit }
}
