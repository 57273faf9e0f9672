//! A working directory with its own database, and the commands that run in it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use kinesic_store::{DatabaseUrl, KeySource, Store};
use serde::Deserialize;
use tempfile::TempDir;

use super::{ORIGIN, Server};

pub struct Home {
    folder: TempDir,
    variables: BTreeMap<&'static str, String>,
}

#[derive(Deserialize)]
pub struct Site {
    pub sitekey: String,
    pub secret: String,
}

impl Home {
    pub fn new() -> Self {
        Self {
            folder: TempDir::new().unwrap(),
            variables: BTreeMap::new(),
        }
    }

    /// With this database in place of the SQLite file.
    pub fn on(database: &str) -> Self {
        let home = Self::new();
        let key = home.key_file().display().to_string();
        (home.with("KINESIC_DATABASE", database)).with("KINESIC_KEY_FILE", &key)
    }

    fn key_file(&self) -> PathBuf {
        self.path().join("kinesic.db.key")
    }

    /// Every command gets this variable.
    pub fn with(mut self, name: &'static str, value: &str) -> Self {
        self.variables.insert(name, value.into());
        self
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::write(&path, contents).unwrap();
        path
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kinesic"));
        command.args(args).current_dir(self.path()).env_clear();
        command.envs(&self.variables).stdin(Stdio::null());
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
            let url = match self.variables.get("KINESIC_DATABASE") {
                Some(url) => url.parse().unwrap(),
                None => DatabaseUrl::Sqlite(self.path().join("kinesic.db")),
            };
            let store = kinesic_store::open_with(&url, &KeySource::File(self.key_file()))
                .await
                .unwrap();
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
