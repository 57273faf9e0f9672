use std::sync::Arc;

use kinesic_store::{
    Assessment, Audit, Checkpoint, DatabaseUrl, Finding, KeySource, NewSite, Store, VisitKey,
};
use kinesic_testbed::Postgres;
use kinesic_wire::{SiteId, VisitId};
use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};
use tempfile::TempDir;

/// An empty database that lasts as long as this value: SQLite, or PostgreSQL where
/// `KINESIC_TEST_STORE` is `postgres`.
pub struct Database {
    pub url: DatabaseUrl,
    pub key: KeySource,
    pub folder: TempDir,
}

impl Database {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let url = match std::env::var("KINESIC_TEST_STORE").as_deref() {
            Ok("postgres") => Postgres::shared_database().unwrap().parse().unwrap(),
            _ => DatabaseUrl::Sqlite(folder.path().join("kinesic.db")),
        };
        let key = KeySource::File(folder.path().join("key"));
        Self { url, key, folder }
    }

    pub async fn open(&self) -> Arc<Store> {
        kinesic_store::open_with(&self.url, &self.key)
            .await
            .unwrap()
    }

    /// Behind the store's back.
    pub async fn execute(&self, script: &str) {
        let script = sqlx::raw_sql(AssertSqlSafe(script));
        match &self.url {
            DatabaseUrl::Sqlite(_) => {
                let url = self.url.to_string();
                let mut connection = SqliteConnection::connect(&url).await.unwrap();
                script.execute(&mut connection).await.unwrap();
                connection.close().await.unwrap();
            }
            DatabaseUrl::Postgres(url) => {
                let mut connection = PgConnection::connect(url.expose()).await.unwrap();
                script.execute(&mut connection).await.unwrap();
                connection.close().await.unwrap();
            }
        }
    }

    pub async fn audit(&self) -> Audit {
        Audit::open(&self.url, Some(&self.key)).await.unwrap()
    }

    pub async fn verify(&self, exported: Option<&Checkpoint>) -> Finding {
        let audit = self.audit().await;
        let finding = audit.verify(exported).await.unwrap();
        audit.close().await;
        finding
    }

    /// Returns how many assessments the ledger covers.
    pub async fn assert_whole(&self) -> u64 {
        match self.verify(None).await {
            Finding::Whole(totals) => totals.assessments,
            Finding::Broken(fault) => panic!("{fault}"),
        }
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

/// No two are alike in any column but the site. Its time is its number.
pub fn numbered(site: SiteId, number: u8) -> Assessment {
    let (ip, email) = (
        format!("192.0.2.{number}"),
        format!("jo{number}@canary.example"),
    );
    let reply = serde_json::json!({
        "risk": number % 100,
        "decision": if number.is_multiple_of(2) { "allow" } else { "block" },
        "reasons": [{"code": format!("code{number}"), "message": format!("Seen at {ip}.")}],
        "facts": {"ip": {"address": ip}, "email": {"canonical": email}},
    });
    Assessment {
        site,
        id: format!("a{number}"),
        time_unix_ms: number.into(),
        action: Some(format!("action{number}")),
        ip: Some(ip),
        email: Some(email),
        account: Some(format!("canary {number}")),
        model: format!("m{number}"),
        reply: reply.to_string(),
        records: vec![number; 9],
        retry_key: Some([number; 32]),
    }
}

pub async fn record(store: &Store, assessment: Assessment) {
    let recorded = store.record(assessment, None).await.unwrap();
    assert_eq!(recorded, kinesic_store::Recorded::Stored);
}

pub async fn label(store: &Store, site: SiteId, id: &str, label: kinesic_store::Label) {
    let report = kinesic_store::Outcome {
        step_up: None,
        label: Some(label),
        time_unix_ms: 500,
    };
    assert!(
        store
            .report_outcome(site, id, report)
            .await
            .unwrap()
            .is_some()
    );
}
