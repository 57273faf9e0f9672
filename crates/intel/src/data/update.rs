//! Fetches sources, checks each, and swaps in those that pass.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use jiff::Timestamp;
use reqwest::Url;

use super::{DataError, DataFolder, Installed, Kind, Origin, Source, Sources};
use crate::http::{self, FetchError};
use crate::parse::{BadFile, MAX_FILE_BYTES, Summary, parse};

const SILENCE_TIMEOUT: Duration = Duration::from_secs(30);
const DOWNLOAD_TIMEOUT: Duration = Duration::from_secs(30 * 60);

/// What an update did with one source.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    /// `skipped` describes each line that could not be read.
    Updated {
        entries: usize,
        skipped: Vec<String>,
    },
    Unchanged,
    /// The file that was in force, if any, stays in force.
    Refused(String),
    /// It is no longer among the sources.
    Removed,
}

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error(transparent)]
    File(#[from] BadFile),
    #[error(transparent)]
    Disk(#[from] DataError),
    #[error(transparent)]
    Stopped(#[from] tokio::task::JoinError),
    #[error("it shrank from {0} entries to {1}; if that is right, use --force")]
    Shrunk(usize, usize),
    #[error("it stops in the middle of a line, so it looks cut; if it is whole, use --force")]
    OpenEnded,
}

impl DataFolder {
    /// Makes the folder hold `sources`. `force` accepts a download that only looks cut or shrunken.
    pub async fn update(
        &self,
        sources: &Sources,
        force: bool,
        mut report: impl FnMut(&str, &Outcome),
    ) -> Result<(), DataError> {
        let _lock = self.lock()?;
        let mut old = self.installed()?;
        let (mut new, mut any_refused) = (Vec::new(), false);
        for source in &sources.0 {
            let previous = old
                .extract_if(.., |old| old.source.name == source.name)
                .next();
            let (installed, outcome) = self.replace(source, previous, force).await;
            report(&source.name, &outcome);
            any_refused |= outcome.is_refused();
            new.extend(installed);
        }
        // A source may be leaving in favour of one that has just failed.
        if any_refused {
            new.append(&mut old);
        }
        self.commit(new)?;
        old.iter()
            .for_each(|gone| report(&gone.source.name, &Outcome::Removed));
        Ok(())
    }

    /// Fetches again, from where it came, each installed source that is at least `max_age` old.
    pub async fn renew(
        &self,
        max_age: Duration,
        mut report: impl FnMut(&str, &Outcome),
    ) -> Result<(), DataError> {
        if self.installed()?.iter().all(|old| old.age() < max_age) {
            return Ok(());
        }
        let _lock = self.lock()?;
        let mut new = Vec::new();
        for old in self.installed()? {
            if old.age() < max_age {
                new.push(old);
                continue;
            }
            let source = old.source.clone();
            let (installed, outcome) = self.replace(&source, Some(old), false).await;
            report(&source.name, &outcome);
            new.extend(installed);
        }
        self.commit(new)
    }

    async fn replace(
        &self,
        source: &Source,
        previous: Option<Installed>,
        force: bool,
    ) -> (Option<Installed>, Outcome) {
        let candidate = Candidate {
            folder: self.clone(),
            source: source.clone(),
            previous: previous.clone(),
            // A local file cannot be cut on its way, and its owner may shorten it at will.
            trusted: force || matches!(source.origin, Origin::Path(_)),
        };
        match candidate.install().await {
            Ok((installed, outcome)) => (Some(installed), outcome),
            Err(refusal) => (previous, Outcome::Refused(refusal.to_string())),
        }
    }
}

struct Candidate {
    folder: DataFolder,
    source: Source,
    previous: Option<Installed>,
    trusted: bool,
}

impl Candidate {
    async fn install(self) -> Result<(Installed, Outcome), Refusal> {
        let bytes = match self.source.origin.clone() {
            Origin::Url(url) => download(&url).await?,
            Origin::Path(path) => tokio::task::spawn_blocking(move || read(&path)).await??,
        };
        tokio::task::spawn_blocking(|| self.stage(bytes)).await?
    }

    fn stage(self, bytes: Vec<u8>) -> Result<(Installed, Outcome), Refusal> {
        let same = |old: &&Installed| {
            old.source.kind == self.source.kind
                && self.folder.read(old).is_ok_and(|old| old == bytes)
        };
        if let Some(old) = self.previous.as_ref().filter(same) {
            let installed = Installed {
                source: self.source,
                fetched_at: Timestamp::now(),
                ..old.clone()
            };
            return Ok((installed, Outcome::Unchanged));
        }
        // A refused file is swept away with the other files that are not in force.
        let file = self.folder.stage(&self.source, &bytes)?;
        let summary = parse(self.source.kind, bytes)?.summary;
        if !self.trusted {
            self.check_whole(&summary)?;
        }
        let installed = Installed {
            source: self.source,
            fetched_at: Timestamp::now(),
            entries: summary.entries,
            file,
            open_ended: summary.open_ended,
        };
        let outcome = Outcome::Updated {
            entries: summary.entries,
            skipped: summary.skipped.iter().map(ToString::to_string).collect(),
        };
        Ok((installed, outcome))
    }

    /// Text has no end mark, so a cut can show only against what the source is usually like.
    fn check_whole(&self, new: &Summary) -> Result<(), Refusal> {
        // Open proxies come and go by the hour.
        let most_shrinkage = if self.source.kind == Kind::Proxy {
            10
        } else {
            2
        };
        match &self.previous {
            Some(old) if new.entries.saturating_mul(most_shrinkage) < old.entries => {
                Err(Refusal::Shrunk(old.entries, new.entries))
            }
            Some(old) if new.open_ended && !old.open_ended => Err(Refusal::OpenEnded),
            None if new.open_ended && self.source.kind == Kind::Geo => Err(Refusal::OpenEnded),
            _ => Ok(()),
        }
    }
}

async fn download(url: &str) -> Result<Vec<u8>, FetchError> {
    let url = Url::parse(url).map_err(|error| FetchError::Request(error.to_string()))?;
    let client = http::client(&url)
        .connect_timeout(SILENCE_TIMEOUT)
        .read_timeout(SILENCE_TIMEOUT)
        .timeout(DOWNLOAD_TIMEOUT)
        .build()?;
    http::body(client.get(url).send().await?, MAX_FILE_BYTES).await
}

fn read(path: &Path) -> Result<Vec<u8>, Refusal> {
    if path.metadata().map_err(DataError::io(path))?.len() > MAX_FILE_BYTES as u64 {
        return Err(BadFile::TooLarge.into());
    }
    Ok(std::fs::read(path).map_err(DataError::io(path))?)
}

impl Outcome {
    pub fn is_refused(&self) -> bool {
        matches!(self, Self::Refused(_))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Updated { entries, skipped } => {
                write!(formatter, "updated, entries: {entries}")?;
                skipped.first().map_or(Ok(()), |first| {
                    write!(
                        formatter,
                        ", lines skipped: {}, the first being {first}",
                        skipped.len()
                    )
                })
            }
            Self::Unchanged => formatter.write_str("unchanged"),
            Self::Refused(cause) => write!(formatter, "refused: {cause}"),
            Self::Removed => formatter.write_str("removed"),
        }
    }
}
