//! A Redis server of its own, which keeps nothing on disk.

use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::daemon::output;
use crate::{Certificate, Daemon, Frozen, free_port, wait_until};

pub struct Redis {
    daemon: Option<Daemon>,
    folder: TempDir,
    port: u16,
    tls_port: u16,
    pub certificate: Certificate,
}

impl Redis {
    pub fn start() -> Result<Self> {
        let folder = TempDir::with_prefix("kinesic-redis-")?;
        let mut redis = Self {
            daemon: None,
            certificate: Certificate::make(folder.path())?,
            folder,
            port: free_port()?,
            tls_port: free_port()?,
        };
        redis.resume()?;
        Ok(redis)
    }

    pub fn url(&self) -> String {
        format!("redis://127.0.0.1:{}", self.port)
    }

    pub fn tls_url(&self) -> String {
        format!("rediss://localhost:{}", self.tls_port)
    }

    /// Returns the answer as `redis-cli` prints it.
    pub fn command(&self, words: &[&str]) -> Result<String> {
        let port = self.port.to_string();
        output(Command::new("redis-cli").args(["-p", &port]).args(words))
    }

    pub fn stop(&mut self) {
        self.daemon = None;
    }

    pub fn freeze(&self) -> Result<Frozen> {
        let info = self.command(&["INFO", "server"])?;
        let pid = info.lines().find_map(|it| it.strip_prefix("process_id:"));
        Frozen::with_children(pid.context("no process id")?.trim())
    }

    /// It comes back empty.
    pub fn resume(&mut self) -> Result<()> {
        let (port, tls_port) = (self.port.to_string(), self.tls_port.to_string());
        let mut command = vec!["redis-server", "--save", ""];
        command.extend(["--port", &port, "--tls-port", &tls_port]);
        let options = "--bind 127.0.0.1 --tls-auth-clients no \
                       --tls-cert-file server.crt --tls-key-file server.key";
        command.extend(options.split_whitespace());
        self.daemon = Some(Daemon::start(&command, "KILL", self.folder.path(), None)?);
        wait_until("Redis answers", || {
            self.command(&["PING"]).is_ok_and(|answer| answer == "PONG")
        })
    }
}
