//! Commands that read or write one JSON value a line.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Context;
use kinesic_lab::text::{Line, Lines};
use kinesic_lab::trace::Trace;
use serde::Serialize;

/// Prints what `map` makes of each trace in `file`, where `-` is standard input.
pub fn map_traces<T: Serialize>(
    file: &Path,
    mut map: impl FnMut(Trace) -> anyhow::Result<T>,
) -> anyhow::Result<ExitCode> {
    let lines = if file.as_os_str() == "-" {
        Lines::new(io::stdin()).context("cannot read standard input")?
    } else {
        Lines::open(file).with_context(|| format!("cannot read {}", file.display()))?
    };
    let mut lines = lines.peekable();
    if lines.peek().is_none() {
        eprintln!("warning: the input holds no trace");
    }
    let mut map_line = |text: &str| map(Trace::from_line(text)?);
    print(lines.map(|line| {
        let Line { number, text } = line.map_err(|error| error.to_string())?;
        map_line(&text).map_err(|cause| format!("line {number}: {cause}"))
    }))
}

/// Prints values on standard output and errors on standard error, each as it comes. Any error makes
/// the exit status a failure. A reader that has seen enough, such as `head`, ends it quietly.
pub fn print(
    results: impl Iterator<Item = Result<impl Serialize, impl Display>>,
) -> anyhow::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    let mut stdout = io::stdout().lock();
    for result in results {
        match result {
            Ok(value) => {
                let line = serde_json::to_string(&value)? + "\n";
                match stdout.write_all(line.as_bytes()) {
                    Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
                    written => written.context("cannot write the output")?,
                }
            }
            Err(cause) => {
                status = ExitCode::FAILURE;
                // With standard error closed too, only the status is left to tell.
                let _ = writeln!(io::stderr(), "error: {}", printable(&cause.to_string()));
            }
        }
    }
    Ok(status)
}

/// A cause can quote the input, which must not drive the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
