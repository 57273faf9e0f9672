//! The real `kinesic serve`, on a new database with one site.

use std::env;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use actix_web::rt::System;
use anyhow::{Context, Result, anyhow, ensure};
use kinesic_store::{DatabaseUrl, KeySource};
use kinesic_testbed::{Postgres, Redis};
use kinesic_wire::TicketKeys;
use serde_json::Value;
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

use crate::process::{Server, cpu_of_own};
use crate::visitor::ORIGIN;
use crate::{Options, ip_data};

pub struct Scorer {
    pub server: Server,
    pub sitekey: String,
    pub bearer: String,
    keys: TicketKeys,
    database: String,
    services: Option<(Postgres, Redis)>,
    _folder: TempDir,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IpData {
    Installed,
    None,
}

impl Scorer {
    pub fn start(options: &Options, ip_data: IpData, flags: &[&str]) -> Result<Self> {
        let folder = TempDir::with_prefix("kinesic-bench-")?;
        let start_services = || anyhow::Ok((Postgres::start()?, Redis::start()?));
        let services = options.replica.then(start_services).transpose()?;
        let database = match &services {
            Some((postgres, _)) => postgres.new_database()?,
            None => format!("sqlite://{}", folder.path().join("kinesic.db").display()),
        };
        let (program, key_file) = (options.scorer()?, folder.path().join("key"));
        let kinesic = |arguments: &[&str]| {
            let mut command = Command::new(&program);
            for (name, _) in env::vars_os() {
                if name.to_string_lossy().starts_with("KINESIC_") {
                    command.env_remove(name);
                }
            }
            command.args(arguments).current_dir(&folder);
            command.env("KINESIC_DATABASE", &database);
            command.env("KINESIC_KEY_FILE", &key_file);
            command
        };
        let site = output(kinesic(&["site", "add", "shop", "--json", "--origin"]).arg(ORIGIN))?;
        let site: Value = serde_json::from_slice(&site)?;
        let text = |name| site.get(name).and_then(Value::as_str).context("no site");
        if ip_data == IpData::Installed {
            let sources = ip_data::write_sources(folder.path())?;
            output(kinesic(&["intel", "update", "--intel-sources"]).arg(sources))?;
        }
        let mut serve = kinesic(&["serve", "--log-level=warn", "--trusted-proxy=127.0.0.1"]);
        serve.envs((services.as_ref()).map(|(_, redis)| ("KINESIC_REDIS", redis.url())));
        Ok(Self {
            server: Server::start(serve.args(flags).arg("--listen"))?,
            sitekey: text("sitekey")?.into(),
            bearer: format!("Bearer {}", text("secret")?),
            keys: ticket_keys(&database, &key_file)?,
            database,
            services,
            _folder: folder,
        })
    }

    /// The same ticket, issued earlier, so that its visit need not be waited out.
    pub fn backdated(&self, ticket: &[u8], by_ms: u32) -> Result<Vec<u8>> {
        let mut ticket = self.keys.open(ticket).map_err(|cause| anyhow!("{cause}"))?;
        ticket.issued_unix_ms -= u64::from(by_ms);
        Ok(self.keys.seal(&ticket))
    }

    /// The scorer's, PostgreSQL's and Redis's.
    pub fn cpu(&self) -> Result<[Duration; 3]> {
        let of = |name| (self.services.as_ref()).map_or(Duration::ZERO, |_| cpu_of_own(name));
        Ok([self.server.cpu()?, of("postgres"), of("redis-server")])
    }

    /// Tables and indexes.
    pub fn stored_bytes(&self) -> Result<i64> {
        if self.services.is_some() {
            let size = "SELECT pg_database_size(current_database())";
            return Ok(Postgres::execute(&self.database, size)?.parse()?);
        }
        let size = "SELECT (page_count - freelist_count) * page_size
                    FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
        System::new().block_on(async {
            let mut sqlite = SqliteConnection::connect(&self.database).await?;
            let bytes = sqlx::query_scalar(size).fetch_one(&mut sqlite).await?;
            sqlite.close().await?;
            Ok(bytes)
        })
    }
}

fn output(command: &mut Command) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let output = (command.output()).with_context(|| format!("cannot run {program}"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program} failed: {errors}");
    Ok(output.stdout)
}

fn ticket_keys(database: &str, key_file: &Path) -> Result<TicketKeys> {
    let url: DatabaseUrl = database.parse().map_err(|cause| anyhow!("{cause}"))?;
    System::new().block_on(async {
        let store = kinesic_store::open_with(&url, &KeySource::File(key_file.into())).await?;
        let keys = store.ticket_keys([0; 32]).await;
        store.close().await;
        Ok(keys?)
    })
}
