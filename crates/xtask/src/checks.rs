//! Tests and lints.

use anyhow::{Result, ensure};

use crate::shell::{self, command};
use crate::{licences, python, tools};

pub fn test_rust() -> Result<()> {
    tools::require_servers()?;
    let test = || command("cargo", &["test", "--workspace", "--locked"]);
    shell::run(&mut test())?;
    tools::require_node_modules()?;
    shell::run(test().args(["--test", "intel", "--", "--ignored"]))?;
    shell::run((test().args(["--test", "store"])).env("KINESIC_TEST_STORE", "postgres"))
}

pub fn test_end_to_end(name: &str) -> Result<()> {
    let mut files = shell::files_under("tests")?;
    files.retain(|file| file.ends_with(".test.ts") && file.contains(name));
    ensure!(!files.is_empty(), "no test file has `{name}` in its path");
    let needs_nginx =
        |file: &String| file.starts_with("tests/pages/") || file.starts_with("tests/admin/");
    if files.iter().any(needs_nginx) {
        tools::require(tools::PAGES)?;
    }
    let mut node = node_with_scorer()?;
    if files.iter().any(|file| file.contains("python")) {
        node.env("KINESIC_PYTHON", python::install_client()?);
    }
    if files.iter().any(|file| file.starts_with("tests/api/")) {
        node.env("KINESIC_SCHEMATHESIS", python::install_schemathesis()?);
    }
    // One file at a time: recordings are played in real time, and a second browser would blur it.
    node.args(["--test", "--test-concurrency=1", "--test-reporter=spec"]);
    shell::run(node.args(files))
}

/// Node, with a browser installed and a fresh dev build of `kinesic` for it to start.
pub fn node_with_scorer() -> Result<std::process::Command> {
    tools::require(tools::BROWSER)?;
    tools::require_node_modules()?;
    // The same selection as the Rust tests, so that both share one build of every dependency.
    let build = ["build", "--workspace", "--locked", "--bins", "--tests"];
    shell::run(&mut command("cargo", &build))?;
    let mut node = shell::node();
    node.env("KINESIC_BIN", shell::target_dir().join("debug/kinesic"));
    Ok(node)
}

pub fn lint() -> Result<()> {
    shell::run(&mut command("cargo", &["fmt", "--all", "--check"]))?;
    tools::require_node_modules()?;
    shell::run(&mut command("npm", &["run", "--silent", "lint"]))?;
    python::lint()?;
    licences::check()?;
    let clippy = ["clippy", "--workspace", "--all-targets", "--locked"];
    let flags = ["--features=kinesic-fuzz/targets", "--", "--deny=warnings"];
    shell::run(command("cargo", &clippy).args(flags))
}
