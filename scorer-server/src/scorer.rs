//! Starts and stops the scorer. Needs an actix runtime: `actix_web::rt::System::new().block_on(…)`.

use std::net::{Ipv4Addr, SocketAddr};

use actix_web::dev::ServerHandle;
use actix_web::middleware::from_fn;
use actix_web::{App, HttpServer};
use anyhow::Context;
use kinesic_store::{DatabaseUrl, NewOperator, Role};
use kinesic_wire::SiteId;
use tempfile::TempDir;
use tokio::task::JoinHandle;

use crate::http::{deadline, stalled, unread};
use crate::services::Services;
use crate::settings::Settings;
use crate::sites::{self, Credentials, Origin};

use crate::upkeep::Upkeep;
use crate::{admin, clock, metrics, openapi, routes};

/// How long requests in progress have to finish.
const SHUTDOWN_GRACE_S: u64 = 10;

pub struct Scorer {
    address: SocketAddr,
    pub(crate) services: Services,
    control: ServerHandle,
    serving: JoinHandle<std::io::Result<()>>,
    upkeep: Upkeep,
    temporary_folder: Option<TempDir>,
}

impl Scorer {
    pub async fn start(settings: Settings) -> anyhow::Result<Self> {
        let (listen, request_timeout) = (settings.listen, settings.request_timeout);
        let services = Services::open(settings).await?;
        let shared = services.clone();
        let app = move || {
            App::new()
                .configure(|app| shared.provide(app))
                .wrap(from_fn(deadline::answer_in_time))
                .wrap(from_fn(unread::close_if_unread))
                .wrap(from_fn(metrics::measure))
                .configure(admin::configure)
                .configure(routes::configure)
                .configure(openapi::configure)
        };
        let server = HttpServer::new(app)
            .client_request_timeout(request_timeout)
            .on_connect(stalled::close_if_stalled(request_timeout))
            .tcp_nodelay(true)
            .shutdown_timeout(SHUTDOWN_GRACE_S)
            .disable_signals()
            .bind(listen)
            .with_context(|| format!("cannot listen on {listen}"))?;
        let address = server.addrs().first().copied().unwrap_or(listen);
        let server = server.run();
        Ok(Self {
            address,
            control: server.handle(),
            serving: tokio::spawn(server),
            upkeep: Upkeep::start(&services),
            services,
            temporary_folder: None,
        })
    }

    /// On a free loopback port, with a database that is deleted when the scorer stops.
    pub async fn start_temporary() -> anyhow::Result<Self> {
        let folder = TempDir::with_prefix("kinesic-").context("cannot make a temporary folder")?;
        let settings = Settings {
            listen: (Ipv4Addr::LOCALHOST, 0).into(),
            database: DatabaseUrl::Sqlite(folder.path().join("kinesic.db")),
            ..Settings::defaults()?
        };
        Ok(Self {
            temporary_folder: Some(folder),
            ..Self::start(settings).await?
        })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    pub fn has_sites(&self) -> bool {
        !self.services.sites.is_empty()
    }

    pub async fn add_site(&self, name: &str, origins: &[Origin]) -> anyhow::Result<Credentials> {
        sites::add(&self.services.store, name, origins, None).await
    }

    /// Adds an admin of all sites who has no password. Returns the URL that logs them in, once.
    pub async fn add_guest(&self, name: &str) -> anyhow::Result<String> {
        let (store, now_unix_ms) = (&self.services.store, clock::now_unix_ms());
        let guest = NewOperator {
            name: name.into(),
            password_hash: None,
            role: Role::Admin,
            sites: Vec::new(),
            created_unix_ms: now_unix_ms,
        };
        let guest = store
            .add_operator(guest)
            .await?
            .context("the name is taken")?;
        let path = admin::auth::session::link(store, &guest, now_unix_ms).await;
        let path = path.map_err(|cause| anyhow::anyhow!("{cause}"))?;
        Ok(format!("http://{}{path}", self.address))
    }

    /// In force when this returns. `text` must be a valid policy.
    pub async fn apply_policy(&self, site: SiteId, text: &str) -> anyhow::Result<()> {
        (self.services.store)
            .add_policy(site, text, clock::now_unix_ms())
            .await?;
        Ok(self.services.assessor.policies.refresh().await?)
    }

    /// Once `stop` is ready, finishes the requests in progress and saves the live visits.
    pub async fn run_until(mut self, stop: impl Future<Output = ()>) -> anyhow::Result<()> {
        let served = tokio::select! {
            served = &mut self.serving => served,
            () = stop => {
                tracing::info!("stopping");
                self.control.stop(true).await;
                self.serving.await
            }
        };
        let saved = self.upkeep.finish().await;
        self.services.store.close().await;
        drop(self.temporary_folder);
        served?.context("the server failed")?;
        saved.context("cannot save live visits")
    }
}
