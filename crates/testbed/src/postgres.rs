//! A PostgreSQL cluster of its own.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::daemon::output;
use crate::{Certificate, Daemon, Frozen, free_port, wait_until};

/// PostgreSQL refuses to run as root.
const NOBODY: u32 = 65_534;

pub struct Postgres {
    daemon: Option<Daemon>,
    folder: TempDir,
    user: Option<u32>,
    port: u16,
    databases: AtomicU32,
    /// It takes connections with and without TLS.
    pub certificate: Certificate,
}

impl Postgres {
    pub fn start() -> Result<Self> {
        let folder = TempDir::with_prefix("kinesic-postgres-")?;
        let user = (folder.path().metadata()?.uid() == 0).then_some(NOBODY);
        let certificate = Certificate::make(folder.path())?;
        let mut initdb = Command::new(program("initdb"));
        if let Some(user) = user {
            for path in [folder.path(), &certificate.key] {
                chown(path, Some(user), Some(user))?;
            }
            initdb.uid(user).gid(user);
        }
        let options = "-D data -U kinesic -A trust -E UTF8 --no-locale --no-sync";
        output(initdb.args(options.split(' ')).current_dir(&folder))?;
        let mut postgres = Self {
            daemon: None,
            folder,
            user,
            port: free_port()?,
            databases: AtomicU32::new(0),
            certificate,
        };
        postgres.resume()?;
        Ok(postgres)
    }

    /// The URL of an empty database, in a cluster that all of this process's tests share.
    pub fn shared_database() -> Result<String> {
        static SHARED: Mutex<Option<Postgres>> = Mutex::new(None);
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        let cluster = shared.take().map_or_else(Self::start, Ok)?;
        shared.insert(cluster).new_database()
    }

    /// The URL of an empty database.
    pub fn new_database(&self) -> Result<String> {
        let name = format!("kinesic{}", self.databases.fetch_add(1, Ordering::Relaxed));
        Self::execute(&self.url("postgres"), &format!("CREATE DATABASE {name}"))?;
        Ok(self.url(&name))
    }

    /// Returns the rows, a line each, with `|` between columns.
    pub fn execute(url: &str, sql: &str) -> Result<String> {
        output(Command::new(program("psql")).args(["-XAtc", sql, url]))
    }

    /// As a crash would: with no checkpoint, and no word to its clients.
    pub fn stop(&mut self) {
        self.daemon = None;
    }

    pub fn freeze(&self) -> Result<Frozen> {
        let file = fs::read_to_string(self.folder.path().join("data/postmaster.pid"))?;
        Frozen::with_children(file.lines().next().context("no process id")?)
    }

    pub fn resume(&mut self) -> Result<()> {
        let (program, port) = (program("postgres"), self.port.to_string());
        let program = program.to_string_lossy();
        let options = "-D data -h 127.0.0.1 -c unix_socket_directories= -c max_connections=200 \
                       -c ssl=on -c ssl_cert_file=../server.crt -c ssl_key_file=../server.key";
        let mut command = vec![&*program, "-p", &port];
        command.extend(options.split_whitespace());
        let folder = self.folder.path();
        self.daemon = Some(Daemon::start(&command, "QUIT", folder, self.user)?);
        let url = self.url("postgres");
        wait_until("PostgreSQL answers", || Self::execute(&url, "").is_ok())
    }

    fn url(&self, database: &str) -> String {
        format!(
            "postgres://kinesic@127.0.0.1:{}/{database}?sslmode=disable",
            self.port
        )
    }
}

/// Debian keeps the server's programs off the PATH.
fn program(name: &str) -> PathBuf {
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten();
    let paths = (versions.flatten()).map(|version| version.path().join("bin").join(name));
    let newest = paths.filter(|path| path.is_file()).max();
    newest.unwrap_or_else(|| name.into())
}
