//! Corpora that are traces already: a `.jsonl` file or a folder of them, under the corpus's name.

use std::path::{Path, PathBuf};

use super::{Found, ImportError, describe, read_all};
use crate::text::Lines;
use crate::trace::{Label, Trace};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TraceCorpus {
    Agents,
    Bioident,
    Mobikey,
    MonacoPhone,
    Swipe,
    Neuroqwerty,
    /// What `cargo xtask corpus` writes.
    Tools,
}

impl TraceCorpus {
    pub const ALL: [Self; 7] = [
        Self::Agents,
        Self::Bioident,
        Self::Mobikey,
        Self::MonacoPhone,
        Self::Swipe,
        Self::Neuroqwerty,
        Self::Tools,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Agents => "agents",
            Self::Bioident => "bioident",
            Self::Mobikey => "mobikey",
            Self::MonacoPhone => "monaco_phone",
            Self::Swipe => "swipe",
            Self::Neuroqwerty => "neuroqwerty",
            Self::Tools => "tools",
        }
    }

    /// Its file or folder in a folder of corpora.
    pub fn find_in(self, root: &Path) -> Option<PathBuf> {
        let names = ["", ".jsonl", ".jsonl.gz"].map(|ending| format!("{}{ending}", self.name()));
        (names.iter().map(|name| root.join(name))).find(|path| path.exists())
    }

    /// As [`super::Corpus::traces`]. Each `person` starts with the corpus's name.
    pub fn traces(self, path: &Path) -> impl Iterator<Item = Result<Trace, ImportError>> + use<> {
        read_all(path, ".jsonl", move |file| self.read(file))
    }

    fn read(self, file: &Path) -> Result<Found, String> {
        let lines = Lines::open(file).map_err(describe)?;
        Ok(Box::new(lines.map(move |line| {
            let line = line.map_err(describe)?;
            let mut trace = Trace::from_line(&line.text)
                .map_err(|error| format!("line {}: {error}", line.number))?;
            trace.person = Some(format!("{}/{}", self.name(), self.person(&trace)));
            Ok(trace)
        })))
    }

    fn person(self, trace: &Trace) -> &str {
        let person = trace.person.as_deref().unwrap_or("unknown");
        match (self, trace.label) {
            // A bot's person is its program, and this corpus numbers each run of one.
            (Self::Agents, Some(Label::Bot)) => {
                person.rsplit_once('-').map_or(person, |(name, _)| name)
            }
            (Self::Tools, _) => person.trim_start_matches("tools/"),
            _ => person,
        }
    }
}
