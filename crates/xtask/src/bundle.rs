//! Builds the collector's bundle and the demo's scripts, committed so that users need only stable Rust.

mod compile;
mod size;
mod sources;
mod toolchain;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::{shell, tools};

const HASH_FILE: &str = "sources.sha256";

pub fn rebuild() -> Result<()> {
    demo_scripts(&[])?;
    build_into(&committed())
}

pub fn check() -> Result<()> {
    ensure_fresh()?;
    demo_scripts(&["--check"])?;
    build_into(&shell::target_dir().join("bundle/dist"))
}

pub fn report_committed_size() -> Result<()> {
    size::report(&committed())
}

fn build_into(dist: &Path) -> Result<()> {
    tools::require_node_modules()?;
    let generated = shell::target_dir().join("bundle/generated");
    let hash = sources::hash()?;
    compile::modules_and_bindings(&generated)?;
    fs::create_dir_all(dist)?;
    shell::run((shell::node().arg("collector-wasm/build/index.ts")).args([&generated, dist]))?;
    fs::write(dist.join(HASH_FILE), hash)?;
    size::report(dist)
}

fn demo_scripts(flags: &[&str]) -> Result<()> {
    tools::require_node_modules()?;
    shell::run(shell::node().arg("demo-site/build.ts").args(flags))
}

fn ensure_fresh() -> Result<()> {
    ensure!(
        fs::read_to_string(committed().join(HASH_FILE))? == sources::hash()?,
        "collector-wasm/dist is older than its sources: run `cargo xtask bundle` and commit it"
    );
    Ok(())
}

fn committed() -> PathBuf {
    shell::root().join("collector-wasm/dist")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_committed_bundle_was_built_from_these_sources() {
        ensure_fresh().unwrap();
    }

    #[test]
    fn the_committed_bundle_is_within_its_budget() {
        report_committed_size().unwrap();
    }

    #[test]
    fn the_committed_bundle_holds_no_path_of_the_machine_that_built_it() {
        for name in size::ALWAYS.into_iter().chain(size::ON_REQUEST) {
            let bytes = fs::read(committed().join(name)).unwrap();
            let text = String::from_utf8_lossy(&bytes);
            for path in [
                ".rs", ".cargo", "/rustc/", "/home/", "/root/", "/tmp/", "/usr/",
            ] {
                assert!(!text.contains(path), "{name} holds {path}");
            }
        }
    }
}
