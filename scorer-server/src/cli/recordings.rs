//! What `train` and `eval` share: where the labelled traces come from, and progress bars.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use kinesic_lab::import;
use kinesic_lab::progress::Progress;
use kinesic_lab::recordings::Recording;
use kinesic_lab::text::Lines;
use kinesic_lab::trace::Trace;

use super::jsonl::printable;

#[derive(clap::Args)]
pub struct Sources {
    /// Files of labelled traces, one JSON object a line
    #[arg(value_name = "TRACES")]
    files: Vec<PathBuf>,
    /// A folder of unpacked corpora, each under its name in docs/detection.md
    #[arg(long, value_name = "DIR", env = "KINESIC_CORPUS")]
    corpus: Option<PathBuf>,
    /// The same seed and recordings give the same result
    #[arg(long, env = "KINESIC_SEED", default_value_t = 1)]
    pub seed: u64,
}

type Traces = Box<dyn Iterator<Item = Result<Trace, String>>>;

impl Sources {
    /// Streams the labelled traces to `consume`. Each bad line is named; any makes the whole fail,
    /// since figures from part of the data would pass for the real ones.
    pub fn read<T>(
        &self,
        bar: &Bar,
        consume: impl FnOnce(&mut dyn Iterator<Item = Recording>) -> T,
    ) -> anyhow::Result<T> {
        let mut sources = self.corpora()?;
        for path in &self.files {
            sources.push(file(path)?);
        }
        bar.count("reading traces");
        let (bad, unlabelled) = (Cell::new(0), Cell::new(0));
        let tally = |count: &Cell<usize>| count.set(count.get() + 1);
        let result = consume(&mut sources.into_iter().flatten().filter_map(|trace| {
            bar.advance();
            let trace = trace.inspect_err(|cause| {
                tally(&bad);
                bar.0.suspend(|| eprintln!("error: {}", printable(cause)));
            });
            let recording = Recording::new(trace.ok()?);
            if recording.is_none() {
                tally(&unlabelled);
            }
            recording
        }));
        ensure!(
            bad.get() == 0,
            "{} of the traces could not be read",
            bad.get()
        );
        if unlabelled.get() > 0 {
            bar.0.suspend(|| {
                eprintln!(
                    "warning: {} traces have no `label`, and were passed over",
                    unlabelled.get()
                )
            });
        }
        Ok(result)
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.corpus.is_none()
    }

    /// Whether any was named on the command line, and not by the environment alone.
    pub fn is_explicit(&self) -> bool {
        let inherited = std::env::var_os("KINESIC_CORPUS").map(PathBuf::from);
        !self.files.is_empty() || self.corpus != inherited
    }

    fn corpora(&self) -> anyhow::Result<Vec<Traces>> {
        let Some(root) = &self.corpus else {
            return Ok(Vec::new());
        };
        let described = |traces: import::Traces| -> Traces {
            Box::new(traces.map(|trace| trace.map_err(|error| error.to_string())))
        };
        let corpora = Vec::from_iter(import::corpora_in(root).into_iter().map(described));
        let names = Vec::from_iter(import::names()).join(", ");
        ensure!(
            !corpora.is_empty(),
            "{} holds no unpacked corpus: no folder or .jsonl file named any of {names}",
            root.display()
        );
        Ok(corpora)
    }
}

fn file(path: &Path) -> anyhow::Result<Traces> {
    let name = path.display().to_string();
    let lines = Lines::open(path).with_context(|| format!("cannot read {name}"))?;
    Ok(Box::new(lines.map(move |line| {
        let line = line.map_err(|error| format!("{name}: {error}"))?;
        Trace::from_line(&line.text)
            .map_err(|error| format!("{name}: line {}: {error}", line.number))
    })))
}

/// On standard error, and hidden when that is not a terminal.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let bar = ProgressBar::no_length().with_finish(indicatif::ProgressFinish::AndClear);
        bar.enable_steady_tick(std::time::Duration::from_millis(200));
        Self(bar)
    }

    fn count(&self, name: &str) {
        self.restart(name, "{spinner} {msg}: {human_pos} [{elapsed}]");
    }

    fn restart(&self, name: &str, template: &str) {
        self.0.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        self.0.set_message(name.to_owned());
        self.0.set_position(0);
    }
}

impl Progress for Bar {
    fn stage(&self, name: &str, steps: u64) {
        self.0.set_length(steps);
        self.restart(name, "{spinner} {msg:28} {bar:30} {pos}/{len} [{elapsed}]");
    }

    fn advance(&self) {
        self.0.inc(1);
    }
}

/// Fails now, not after minutes of work, if `path` cannot be written. What is there stays until
/// the returned function has written the whole of its replacement.
pub fn reserve(path: &Path) -> anyhow::Result<impl FnOnce(&[u8]) -> anyhow::Result<()>> {
    let cannot = move || format!("cannot write {}", path.display());
    ensure!(!path.is_dir(), "{}: it is a folder", cannot());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    tempfile::tempfile_in(folder).with_context(cannot)?;
    Ok(move |bytes: &[u8]| {
        let draft = path.with_added_extension("partial");
        std::fs::write(&draft, bytes)
            .and_then(|()| std::fs::rename(&draft, path))
            .with_context(cannot)
    })
}
