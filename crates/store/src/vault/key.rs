//! The key, and the file that holds it.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use hex::FromHex;

use crate::DatabaseUrl;

const MAX_FILE_BYTES: u64 = 4096;
const FORM: &str = "a key is 64 hexadecimal digits, as `openssl rand -hex 32` prints";

#[derive(Clone, PartialEq, Eq)]
pub struct MasterKey([u8; 32]);

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum KeySource {
    /// Beside a SQLite file; for PostgreSQL, in the user's state folder.
    #[default]
    Usual,
    File(PathBuf),
    Given(MasterKey),
}

#[derive(Debug, Clone, thiserror::Error)]
pub enum KeyError {
    #[error(
        "it is encrypted, and its key file {0} is missing. Restore that file, or pass the key with \
         --key-file or KINESIC_KEY; every replica needs the same one. If the key is lost, nothing \
         can read this database again: start a new one"
    )]
    Lost(PathBuf),
    #[error(
        "it is encrypted with another key than the one in {0}. Pass the key that it was made with, \
         by --key-file or KINESIC_KEY; every replica needs the same one"
    )]
    Wrong(String),
    #[error("cannot use the key file {0}: {1}")]
    Unusable(PathBuf, String),
    #[error("there is no home folder to keep its key in; pass --key-file or KINESIC_KEY")]
    Homeless,
}

impl MasterKey {
    pub(super) fn bytes(&self) -> &[u8; 32] {
        &self.0
    }
}

impl FromStr for MasterKey {
    /// Never repeats the text.
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        FromHex::from_hex(text.trim()).map(Self).or(Err(FORM))
    }
}

impl fmt::Debug for MasterKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("MasterKey(..)")
    }
}

impl KeySource {
    /// For a database that has a key, and where that was found. It never makes one.
    pub(super) fn existing(
        &self,
        url: &DatabaseUrl,
        salt: &[u8],
    ) -> Result<(MasterKey, String), KeyError> {
        if let Self::Given(key) = self {
            return Ok((key.clone(), "KINESIC_KEY".into()));
        }
        let own = self.own_path(url, salt).ok().filter(|path| path.exists());
        let path = own.map_or_else(|| self.path(url), Ok)?;
        match read(&path) {
            Ok(key) => Ok((key, path.display().to_string())),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(KeyError::Lost(path)),
            Err(error) => Err(KeyError::Unusable(path, error.to_string())),
        }
    }

    /// For a database that has none yet.
    pub(super) fn existing_or_new(
        &self,
        url: &DatabaseUrl,
        salt: &[u8],
    ) -> Result<MasterKey, KeyError> {
        match self.existing(url, salt) {
            Err(KeyError::Lost(path)) => (super::random().map(MasterKey))
                .and_then(|key| write_new(&path, &key))
                .map_err(|error| KeyError::Unusable(path, error.to_string())),
            found => Ok(found?.0),
        }
    }

    /// Puts a copied database's key where it will be found with no flag, and says where.
    pub(super) fn keep(
        key: &MasterKey,
        url: &DatabaseUrl,
        salt: &[u8],
    ) -> Result<PathBuf, KeyError> {
        let path = Self::Usual.own_path(url, salt)?;
        match write_new(&path, key) {
            Ok(kept) if kept == *key => Ok(path),
            Ok(_) => Err(KeyError::Wrong(path.display().to_string())),
            Err(error) => Err(KeyError::Unusable(path, error.to_string())),
        }
    }

    /// A machine's PostgreSQL databases share a key file, but one that was copied brings its own.
    fn own_path(&self, url: &DatabaseUrl, salt: &[u8]) -> Result<PathBuf, KeyError> {
        let path = self.path(url)?;
        Ok(match (self, url) {
            (Self::Usual, DatabaseUrl::Postgres(_)) => {
                path.with_file_name(format!("postgres-{}.key", hex::encode(salt)))
            }
            _ => path,
        })
    }

    fn path(&self, url: &DatabaseUrl) -> Result<PathBuf, KeyError> {
        match (self, url) {
            (Self::File(path), _) => Ok(path.clone()),
            (_, DatabaseUrl::Sqlite(path)) => {
                // SQLite follows links too, so every name of a database finds one key.
                let path = fs::canonicalize(path).unwrap_or_else(|_| path.clone());
                Ok(path.with_added_extension("key"))
            }
            _ => Ok(state_folder()?.join("kinesic").join("postgres.key")),
        }
    }
}

fn state_folder() -> Result<PathBuf, KeyError> {
    let named = ["XDG_STATE_HOME", "LOCALAPPDATA"].map(std::env::var_os);
    (named.into_iter().flatten().map(PathBuf::from))
        .chain(std::env::home_dir().map(|home| home.join(".local").join("state")))
        .find(|folder| folder.is_absolute())
        .ok_or(KeyError::Homeless)
}

fn read(path: &Path) -> io::Result<MasterKey> {
    let mut bytes = Vec::new();
    (File::open(path)?.take(MAX_FILE_BYTES)).read_to_end(&mut bytes)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    text.parse().map_err(io::Error::other)
}

/// The file appears whole, for its owner only, and is on the disk before anything is sealed. If
/// another process is first, its key stands.
fn write_new(path: &Path, key: &MasterKey) -> io::Result<MasterKey> {
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(file, "{}", hex::encode(key.0))?;
    file.as_file().sync_all()?;
    match file.persist_noclobber(path) {
        Ok(_) => tracing::info!(file = %path.display(), "made the database's key; back it up"),
        Err(lost) if lost.error.kind() == ErrorKind::AlreadyExists => {}
        Err(failed) => return Err(failed.error),
    }
    #[cfg(unix)]
    File::open(folder)?.sync_all()?;
    read(path)
}
