//! `cargo xtask`: everything that a contributor or CI runs.

mod bench;
mod bundle;
mod checks;
mod fuzz;
mod licences;
mod package;
mod python;
mod shell;
mod tools;

use std::process::ExitCode;

use anyhow::{Result, bail};

use package::Profile;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  test               run every test, installing what they need
  test rust          only the Rust tests
  test e2e [NAME]    only the end-to-end tests, or those files with NAME in their path
  lint               rustfmt, clippy, Prettier, tsc, ESLint, ruff, mypy and licences
  licences           only the licences of the crates and npm packages
  fuzz [NAME…]       fuzz every parser and the API, or those named; --seconds N each, --debug
  deb [--debug]      build the Debian package
  package [--debug]  check that `cargo install --git` and the Debian package both work
  bundle             rebuild collector-wasm/dist from source
  bundle --check     build it elsewhere, and fail if the committed one is stale
  bench [NAME]       run every benchmark, or the one named
  bench NAME FLAGS   one that loads the scorer; `bench latency --help` lists the flags
  corpus DIR         write the published evasion tools' traces into a folder of corpora
  live [FLAGS]       play bots and people into real browsers, and count who is stopped";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match *arguments.as_slice() {
        ["test"] => checks::test_rust().and_then(|()| checks::test_end_to_end("")),
        ["test", "rust"] => checks::test_rust(),
        ["test", "e2e"] => checks::test_end_to_end(""),
        ["test", "e2e", name] => checks::test_end_to_end(name),
        ["lint"] => checks::lint(),
        ["licences"] => licences::check(),
        ["fuzz", ref flags @ ..] => fuzz::run(flags),
        ["deb"] => package::deb(Profile::Release),
        ["deb", "--debug"] => package::deb(Profile::Debug),
        ["package"] => package::check(Profile::Release),
        ["package", "--debug"] => package::check(Profile::Debug),
        ["bundle"] => bundle::rebuild(),
        ["bundle", "--check"] => bundle::check(),
        ["bench"] => bench::run(None),
        ["bench", name] => bench::run(Some(name)),
        ["bench", name, ref flags @ ..] => bench::load(name, flags),
        ["corpus", ref arguments @ ..] => python::write_tool_traces(arguments),
        ["live", ref flags @ ..] => shell::run(
            checks::node_with_scorer()?
                .arg("tests/live/main.ts")
                .args(flags),
        ),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("unknown command `{}`\n\n{USAGE}", arguments.join(" ")),
    }
}
