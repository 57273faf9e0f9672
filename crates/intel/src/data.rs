//! The folder of IP data: what belongs in it, how it is replaced, and how a scorer follows it.

mod folder;
mod live;
mod sources;
mod update;

use std::path::{Path, PathBuf};

pub use folder::{DataFolder, Installed};
pub(crate) use live::LiveData;
pub use sources::{Kind, Origin, Source, Sources};
pub use update::Outcome;

#[derive(Debug, thiserror::Error)]
pub enum DataError {
    #[error("{}: {cause}", path.display())]
    Io {
        path: PathBuf,
        cause: std::io::Error,
    },
    #[error("{}: {problem}", path.display())]
    Invalid { path: PathBuf, problem: String },
    #[error("another update of {} is running", .0.display())]
    Busy(PathBuf),
}

impl DataError {
    fn io(path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |cause| Self::Io {
            path: path.into(),
            cause,
        }
    }

    fn invalid(path: &Path, problem: impl ToString) -> Self {
        Self::Invalid {
            path: path.into(),
            problem: problem.to_string(),
        }
    }
}
