//! A data folder, a publisher to fill it from, and a reader of it.

use kinesic_intel::{DataFolder, Intel, IpFacts, Kind, Origin, Outcome, Source, Sources};
use tempfile::TempDir;

use crate::http_server::HttpServer;

pub struct Fixture {
    pub publisher: HttpServer,
    pub folder: DataFolder,
    pub intel: Intel,
    pub sources: Sources,
    pub scratch: TempDir,
}

impl Fixture {
    pub fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let folder = DataFolder::new(scratch.path().join("intel"));
        Self {
            publisher: HttpServer::start(),
            intel: Intel::open(folder.clone()),
            folder,
            sources: Sources(Vec::new()),
            scratch,
        }
    }

    /// With one source, served at `/0`, that must be accepted.
    pub async fn with(kind: Kind, body: impl AsRef<[u8]>) -> Self {
        let mut fixture = Self::new();
        fixture.publish(kind, body);
        fixture.install().await;
        fixture
    }

    /// Adds a source that is named, and served, by its position.
    pub fn publish(&mut self, kind: Kind, body: impl AsRef<[u8]>) {
        let name = self.sources.0.len().to_string();
        let path = format!("/{name}");
        self.publisher.serve(&path, body);
        self.sources.0.push(Source {
            name,
            kind,
            origin: Origin::Url(self.publisher.url(&path)),
            licence: None,
        });
    }

    pub async fn install(&self) {
        let outcomes = self.update(false).await;
        assert!(!outcomes.iter().any(Outcome::is_refused), "{outcomes:?}");
    }

    pub async fn update(&self, force: bool) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        let report = |_: &str, outcome: &Outcome| outcomes.push(outcome.clone());
        self.folder
            .update(&self.sources, force, report)
            .await
            .unwrap();
        self.intel.reload();
        outcomes
    }

    /// Updates, and expects the first source to be refused for this cause.
    pub async fn refuses(&self, cause: &str) {
        let outcome = self.update(false).await.remove(0);
        assert!(
            outcome.is_refused() && outcome.to_string().contains(cause),
            "{cause}: {outcome}"
        );
    }

    pub fn ip(&self, address: &str) -> IpFacts {
        self.intel.ip(address.parse().unwrap())
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
