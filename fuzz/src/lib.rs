//! One [`Target`] for each parser. `fuzz_targets/` hands them to libFuzzer, and `tests/seeded.rs`
//! to a quick mutator with a fixed seed.
//!
//! A target does not stop at the parser: what was accepted goes on to the code that trusts it.

mod files;
mod intel;
mod stored;
mod visit;
mod wire;

use std::path::{Path, PathBuf};
use std::{fs, io};

pub use files::{IMPORT, MODEL, POLICY, TRACE};
pub use intel::{ADDRESS, LIST, SOURCES};
pub use stored::STORED;
pub use wire::{BATCH, JOURNEY, SIGNED, TICKET, TOKEN};

pub const ALL: &[Target] = &[
    ADDRESS, BATCH, IMPORT, JOURNEY, LIST, MODEL, POLICY, SIGNED, SOURCES, STORED, TICKET, TOKEN,
    TRACE,
];

pub struct Target {
    pub name: &'static str,
    /// `Some` if the input was accepted. A fault is a panic.
    pub run: fn(&[u8]) -> Option<()>,
    /// Seeds that would go stale as files.
    generated: fn() -> Vec<Vec<u8>>,
}

impl Target {
    /// Inputs that it accepts: the generated ones, and the files of `seeds/NAME`.
    pub fn seeds(&self) -> io::Result<Vec<Vec<u8>>> {
        let mut paths = Vec::new();
        for entry in fs::read_dir(self.folder("seeds")).into_iter().flatten() {
            paths.push(entry?.path());
        }
        paths.sort();
        let generated = (self.generated)().into_iter().map(Ok);
        generated.chain(paths.iter().map(fs::read)).collect()
    }

    /// Puts the seeds where cargo-fuzz looks for them.
    pub fn sow(&self) -> io::Result<()> {
        let corpus = self.folder("corpus");
        fs::create_dir_all(&corpus)?;
        (self.seeds()?.iter().enumerate())
            .try_for_each(|(n, seed)| fs::write(corpus.join(format!("seed-{n}")), seed))
    }

    fn folder(&self, kind: &str) -> PathBuf {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        root.join(kind).join(self.name)
    }
}

/// All of a file in `fuzz_targets/`.
#[macro_export]
macro_rules! libfuzzer_target {
    ($target:ident) => {
        libfuzzer_sys::fuzz_target!(
            init: if let Err(error) = $crate::$target.sow() {
                eprintln!("cannot write the seeds: {error}");
                std::process::exit(1);
            },
            |input: &[u8]| {
                ($crate::$target.run)(input);
            }
        );
    };
}

/// For the parsers that take a path.
fn as_file(input: &[u8]) -> Option<tempfile::NamedTempFile> {
    let file = tempfile::NamedTempFile::new().ok()?;
    fs::write(&file, input).ok().map(|()| file)
}
