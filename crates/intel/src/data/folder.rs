//! The files on disk. A data file never changes once written, and the manifest names those in
//! force, so replacing the manifest swaps all of them at once.

use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::sources::is_file_name;
use super::{DataError, Source};

const MANIFEST_VERSION: u32 = 1;

/// Where IP data is kept. Nothing is created before the first update.
#[derive(Debug, Clone)]
pub struct DataFolder(PathBuf);

/// A source whose file passed its checks and is in force.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Installed {
    #[serde(flatten)]
    pub source: Source,
    pub fetched_at: Timestamp,
    /// Rows, or the nodes of a database's search tree.
    pub entries: usize,
    pub(super) file: String,
    pub(super) open_ended: bool,
}

impl Installed {
    pub fn age(&self) -> Duration {
        let age = Timestamp::now().duration_since(self.fetched_at);
        age.try_into().unwrap_or_default()
    }
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
    sources: Vec<Installed>,
}

impl DataFolder {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Empty before the first update.
    pub fn installed(&self) -> Result<Vec<Installed>, DataError> {
        let path = self.manifest_path();
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            read => read.map_err(DataError::io(&path))?,
        };
        let invalid = |problem| {
            DataError::invalid(
                &path,
                format!("{problem}; delete it and run `kinesic intel update`"),
            )
        };
        let manifest: Manifest =
            serde_json::from_slice(&bytes).map_err(|error| invalid(error.to_string()))?;
        if manifest.version != MANIFEST_VERSION {
            return Err(invalid("another release of Kinesic wrote it".into()));
        }
        if !manifest
            .sources
            .iter()
            .all(|source| is_file_name(&source.file))
        {
            return Err(invalid("it names a file outside the folder".into()));
        }
        Ok(manifest.sources)
    }

    pub(super) fn read(&self, installed: &Installed) -> Result<Vec<u8>, DataError> {
        let path = self.file_path(&installed.file);
        fs::read(&path).map_err(DataError::io(&path))
    }

    /// Keeps other updates out for as long as the returned file is open.
    pub(super) fn lock(&self) -> Result<File, DataError> {
        fs::create_dir_all(self.file_path("")).map_err(DataError::io(&self.0))?;
        let path = self.0.join("update.lock");
        let file = File::create(&path).map_err(DataError::io(&path))?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => Err(DataError::Busy(self.0.clone())),
            Err(TryLockError::Error(error)) => Err(DataError::io(&path)(error)),
        }
    }

    /// Writes a file that is not yet in force, and returns its name.
    pub(super) fn stage(&self, source: &Source, bytes: &[u8]) -> Result<String, DataError> {
        let name = format!("{}-{}", Timestamp::now().as_microsecond(), source.name);
        write_durably(&self.file_path(&name), bytes)?;
        Ok(name)
    }

    /// Puts exactly these sources in force.
    pub(super) fn commit(&self, sources: Vec<Installed>) -> Result<(), DataError> {
        let manifest = Manifest {
            version: MANIFEST_VERSION,
            sources,
        };
        let (path, draft) = (self.manifest_path(), self.0.join("manifest.new"));
        let json = serde_json::to_vec_pretty(&manifest)
            .map_err(|error| DataError::invalid(&path, error))?;
        write_durably(&draft, &json)?;
        fs::rename(&draft, &path).map_err(DataError::io(&path))?;
        self.sweep(&manifest.sources);
        Ok(())
    }

    /// What cannot be deleted now goes at the next update.
    fn sweep(&self, in_force: &[Installed]) {
        for entry in fs::read_dir(self.file_path(""))
            .into_iter()
            .flatten()
            .flatten()
        {
            let name = entry.file_name().to_string_lossy().into_owned();
            let staged = |(stamp, _): (&str, _)| stamp.len() == 16 && stamp.parse::<u64>().is_ok();
            if name.split_once('-').is_some_and(staged) && in_force.iter().all(|s| s.file != name) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn manifest_path(&self) -> PathBuf {
        self.0.join("manifest.json")
    }

    fn file_path(&self, name: &str) -> PathBuf {
        self.0.join("files").join(name)
    }
}

fn write_durably(path: &Path, bytes: &[u8]) -> Result<(), DataError> {
    let write = |mut file: File| file.write_all(bytes).and_then(|()| file.sync_all());
    File::create(path)
        .and_then(write)
        .map_err(DataError::io(path))
}
