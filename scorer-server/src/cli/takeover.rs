//! `kinesic train --population-out` and `kinesic eval --takeover`.

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::ensure;
use kinesic_detect::baseline::Population;
use kinesic_lab::progress::Progress;
use kinesic_lab::takeover::{Accounts, render};

use super::recordings::{Bar, Sources, reserve};

pub fn train(sources: &Sources, out: &Path) -> anyhow::Result<ExitCode> {
    let write = reserve(out)?;
    let bar = Bar::new();
    let accounts = sources.read(&bar, |recordings| Accounts::to_fit(recordings))?;
    bar.stage("fitting", 2);
    let bytes = accounts.fit()?.to_bytes();
    bar.advance();
    let figures = accounts.cross_validate()?;
    drop(bar);
    write(&bytes)?;
    eprintln!("Each third of the people, under a fit on the others:\n");
    eprintln!("{}", render(&figures));
    eprintln!(
        "Wrote the population to {} ({} bytes).",
        out.display(),
        bytes.len()
    );
    Ok(ExitCode::SUCCESS)
}

pub fn eval(sources: &Sources) -> anyhow::Result<ExitCode> {
    let bar = Bar::new();
    let accounts = sources.read(&bar, |recordings| Accounts::held_out(recordings))?;
    let figures = accounts.evaluate(&Population::shipped()?);
    drop(bar);
    ensure!(
        !figures.is_empty(),
        "no account was measured: --takeover takes the kmt, sapimouse, monaco or cmu corpus"
    );
    match std::io::stdout().write_all(render(&figures).as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}
