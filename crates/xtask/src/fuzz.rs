//! Long runs of cargo-fuzz and schemathesis. The tests make short, seeded ones.

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{self, command};
use crate::tools::{self, Tool};
use crate::{checks, python};

const API: &str = "api";
const TIMEOUT_S: u32 = 20;

pub fn run(flags: &[&str]) -> Result<()> {
    let (mut names, mut seconds, mut profile) = (Vec::new(), 60_u32, None);
    let mut flags = flags.iter().copied();
    while let Some(flag) = flags.next() {
        match flag {
            "--debug" => profile = Some("--dev"),
            "--seconds" => {
                let given = flags.next().and_then(|it| it.parse().ok());
                seconds = (given.filter(|it| *it > 0)).context("--seconds takes 1 or more")?;
            }
            name => names.push(name.to_owned()),
        }
    }
    let known = targets()?;
    if let Some(name) = names.iter().find(|name| !known.contains(name)) {
        bail!("`{name}` is not one of {}", known.join(", "));
    }
    let mut failed = Vec::new();
    for name in if names.is_empty() { known } else { names } {
        let ran = match &*name {
            API => schemathesis(seconds),
            _ => libfuzzer(&name, seconds, profile),
        };
        if let Err(error) = ran {
            eprintln!("error: {error:#}");
            failed.push(name);
        }
    }
    ensure!(failed.is_empty(), "these failed: {}", failed.join(", "));
    Ok(())
}

fn targets() -> Result<Vec<String>> {
    let files = shell::files_under("fuzz/fuzz_targets")?;
    let names = (files.iter()).filter_map(|file| file.rsplit('/').next()?.strip_suffix(".rs"));
    Ok(names.chain([API]).map(String::from).collect())
}

/// Kinesic has no `unsafe`, so it needs no sanitizer, and so no nightly compiler.
fn libfuzzer(name: &str, seconds: u32, profile: Option<&str>) -> Result<()> {
    tools::require(&[Tool("c++", "g++")])?;
    if shell::read(&mut command("cargo", &["fuzz", "--version"])).is_err() {
        let install = ["install", "--debug", "--locked", "cargo-fuzz@^0.13"];
        shell::run(&mut command("cargo", &install))?;
    }
    let run = ["fuzz", "run", "--sanitizer=none", "--features=libfuzzer"];
    let limits = [
        format!("-max_total_time={seconds}"),
        format!("-timeout={TIMEOUT_S}"),
        "-max_len=16384".into(),
    ];
    let mut cargo = command("cargo", &run);
    shell::run(cargo.args(profile).args([name, "--"]).args(limits))
}

fn schemathesis(seconds: u32) -> Result<()> {
    let mut node = checks::node_with_scorer()?;
    node.env("KINESIC_SCHEMATHESIS", python::install_schemathesis()?);
    node.env("KINESIC_FUZZ_SECONDS", seconds.to_string());
    shell::run(node.args(["--test", "--test-reporter=spec", "tests/api/schema.test.ts"]))
}
