//! A working directory with its own database, and the commands that run in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use kinesic_store::{DatabaseUrl, Store};
use serde::Deserialize;
use tempfile::TempDir;

use super::{ORIGIN, Server};

pub struct Home(TempDir);

#[derive(Deserialize)]
pub struct Site {
    pub sitekey: String,
    pub secret: String,
}

impl Home {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::write(&path, contents).unwrap();
        path
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kinesic"));
        command.args(args).current_dir(self.path()).env_clear();
        command.stdin(Stdio::null());
        command
    }

    /// What a command that must succeed prints.
    pub fn run(&self, args: &[&str]) -> String {
        let output = self.command(args).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn add_site(&self, name: &str) -> Site {
        let printed = self.run(&["site", "add", name, "--origin", ORIGIN, "--json"]);
        serde_json::from_str(&printed).unwrap()
    }

    /// Gives the site `shop` a policy of format 1.
    pub fn apply(&self, policy: &str) -> String {
        self.write("policy.toml", format!("format = 1\n{policy}"));
        self.run(&["policy", "apply", "policy.toml", "--site", "shop"])
    }

    pub fn serve(&self, flags: &[&str]) -> Server {
        let mut command = self.command(&["serve", "--listen", "127.0.0.1:0"]);
        Server::spawn(command.args(flags))
    }

    pub fn with_store<T>(&self, work: impl AsyncFnOnce(&Store) -> T) -> T {
        actix_web::rt::System::new().block_on(async {
            let url = DatabaseUrl::Sqlite(self.path().join("kinesic.db"));
            let store = kinesic_store::open(&url).await.unwrap();
            let value = work(&store).await;
            store.close().await;
            value
        })
    }

    pub fn saved_visits(&self) -> usize {
        self.with_store(async |store| store.saved_visits().await.unwrap().len())
    }
}

/// What a command that must fail cleanly says.
pub fn failure(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(matches!(output.status.code(), Some(1 | 2)), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}
