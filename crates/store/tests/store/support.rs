use std::sync::Arc;

use kinesic_store::{DatabaseUrl, NewSite, Store, VisitKey};
use kinesic_testbed::Postgres;
use kinesic_wire::{SiteId, VisitId};
use tempfile::TempDir;

/// An empty database that lasts as long as this value: SQLite, or PostgreSQL where
/// `KINESIC_TEST_STORE` is `postgres`.
pub struct Database {
    pub url: DatabaseUrl,
    _folder: TempDir,
}

impl Database {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let url = match std::env::var("KINESIC_TEST_STORE").as_deref() {
            Ok("postgres") => Postgres::shared_database().unwrap().parse().unwrap(),
            _ => DatabaseUrl::Sqlite(folder.path().join("kinesic.db")),
        };
        Self {
            url,
            _folder: folder,
        }
    }

    pub async fn open(&self) -> Arc<Store> {
        kinesic_store::open(&self.url).await.unwrap()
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

pub async fn add_site(store: &Store, name: &str) -> SiteId {
    store.add_site(new_site(name)).await.unwrap().id
}

pub fn visit(site: SiteId, number: u8) -> VisitKey {
    let visit = VisitId([number; 12]);
    VisitKey { site, visit }
}

pub async fn open_at(url: &DatabaseUrl) -> kinesic_store::Result<Arc<Store>> {
    let key = kinesic_store::KeySource::Given("5a".repeat(32).parse().unwrap());
    kinesic_store::open_with(url, &key).await
}
