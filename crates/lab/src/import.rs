//! Turns public recordings into traces. Only what was recorded is converted: no event is invented.

mod aalto;
mod cmu;
mod delbot;
mod keyboard;
mod kmt;
pub(crate) mod layout;
mod monaco;
mod sapimouse;
mod table;
mod traced;

pub use traced::TraceCorpus;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::trace::{EventType, Label, START_MS, Trace, TraceEvent};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Corpus {
    Kmt,
    Sapimouse,
    Delbot,
    Monaco,
    Aalto,
    Cmu,
}

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct ImportError {
    pub path: PathBuf,
    pub cause: String,
}

pub type Traces = Box<dyn Iterator<Item = Result<Trace, ImportError>>>;

/// One file's traces, and the causes of what could not be read.
type Found = Box<dyn Iterator<Item = Result<Trace, String>>>;

impl Corpus {
    pub const ALL: [Self; 6] = [
        Self::Kmt,
        Self::Sapimouse,
        Self::Delbot,
        Self::Monaco,
        Self::Aalto,
        Self::Cmu,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Kmt => "kmt",
            Self::Sapimouse => "sapimouse",
            Self::Delbot => "delbot",
            Self::Monaco => "monaco",
            Self::Aalto => "aalto",
            Self::Cmu => "cmu",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|corpus| corpus.name() == name)
    }

    /// The traces in one file, or in every file under a folder, in the order of their paths.
    /// A bad file or row yields an error, and the rest still follows.
    pub fn traces(self, path: &Path) -> impl Iterator<Item = Result<Trace, ImportError>> + use<> {
        let ending = match self {
            Self::Kmt => ".json",
            Self::Sapimouse | Self::Monaco | Self::Cmu => ".csv",
            Self::Delbot => ".txt",
            Self::Aalto => "_keystrokes.txt",
        };
        read_all(path, ending, move |file| self.read(file))
    }

    fn read(self, file: &Path) -> Result<Found, String> {
        match self {
            Self::Kmt => kmt::read(file),
            Self::Sapimouse => sapimouse::read(file),
            Self::Delbot => delbot::read(file),
            Self::Monaco => monaco::read(file),
            Self::Aalto => aalto::read(file),
            Self::Cmu => cmu::read(file),
        }
    }

    /// None of the recordings says when its page loaded, so all start at the same time.
    fn trace(self, person: &str, visit: &str, mut events: Vec<TraceEvent>) -> Trace {
        events.sort_by(|a, b| a.t.total_cmp(&b.t));
        let origin = events.first().map_or(0.0, |event| event.t);
        for event in &mut events {
            event.t = ((event.t - origin + START_MS) * 100.0).round() / 100.0;
        }
        let person = format!("{}/{person}", self.name());
        Trace {
            id: format!("{person}/{visit}").into(),
            label: Some(Label::Human),
            person: Some(person),
            events,
            ..Trace::default()
        }
    }
}

/// The traces of every corpus in a folder of them, one stream for each.
pub fn corpora_in(root: &Path) -> Vec<Traces> {
    let published = Corpus::ALL.into_iter().filter_map(|corpus| {
        let path = Some(root.join(corpus.name())).filter(|path| path.is_dir())?;
        Some(Box::new(corpus.traces(&path)) as Traces)
    });
    let traced = (TraceCorpus::ALL.into_iter())
        .filter_map(|corpus| Some(Box::new(corpus.traces(&corpus.find_in(root)?)) as Traces));
    published.chain(traced).collect()
}

/// The name of every corpus, in whatever format.
pub fn names() -> impl Iterator<Item = &'static str> {
    (Corpus::ALL.map(Corpus::name).into_iter()).chain(TraceCorpus::ALL.map(TraceCorpus::name))
}

fn read_all<Read: Fn(&Path) -> Result<Found, String>>(
    root: &Path,
    ending: &str,
    read: Read,
) -> impl Iterator<Item = Result<Trace, ImportError>> + use<Read> {
    files(root, ending)
        .into_iter()
        .flat_map(move |(path, listed)| {
            let found = listed.and_then(|()| read(&path)).and_then(not_empty);
            let found = found.unwrap_or_else(|cause| Box::new([Err(cause)].into_iter()));
            found.map(move |trace| {
                trace.map_err(|cause| ImportError {
                    path: path.clone(),
                    cause,
                })
            })
        })
}

fn files(root: &Path, ending: &str) -> Vec<(PathBuf, Result<(), String>)> {
    let walk = walkdir::WalkDir::new(root)
        .follow_links(true)
        .sort_by_file_name();
    let name = |entry: &walkdir::DirEntry| entry.file_name().to_string_lossy().to_lowercase();
    let mut files = Vec::new();
    for entry in walk
        .into_iter()
        .filter_entry(|e| e.depth() == 0 || !name(e).starts_with('.'))
    {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry)
                if entry.depth() == 0 || name(&entry).trim_end_matches(".gz").ends_with(ending) =>
            {
                files.push((entry.into_path(), Ok(())));
            }
            Ok(_) => {}
            Err(error) => {
                let cause = error.io_error().map_or(error.to_string(), describe);
                files.push((error.path().unwrap_or(root).into(), Err(cause)));
            }
        }
    }
    if files.is_empty() {
        files.push((root.into(), Err(format!("it holds no *{ending} file"))));
    }
    files
}

fn not_empty(found: Found) -> Result<Found, String> {
    let mut found = found.peekable();
    found.peek().ok_or("it holds no recording")?;
    Ok(Box::new(found))
}

fn pointer(t: f64, kind: EventType, device: &str, position: Option<(f64, f64)>) -> TraceEvent {
    // Scaling leaves dust such as 99.99999999999999 on what were whole pixels.
    let px = |px: f64| ((px * 1e3).round() / 1e3) as f32;
    TraceEvent {
        x: position.map(|(x, _)| px(x)),
        y: position.map(|(_, y)| px(y)),
        pointer_type: Some(device.into()),
        ..TraceEvent::new(t, kind)
    }
}

/// The file's name without its extensions.
fn stem(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next().unwrap_or_default().into()
}

/// The name of the folder that holds the file.
fn folder(file: &Path) -> String {
    let file = std::path::absolute(file).unwrap_or_default();
    let name = file.parent().and_then(Path::file_name).unwrap_or_default();
    name.to_string_lossy().into()
}

fn describe(error: impl Display) -> String {
    error.to_string()
}
