//! Finds a Rust that can build its own standard library, which needs that library's source.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{self, command};
use crate::tools;

const DEBIAN_PACKAGES: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];
/// The one on PATH, then Debian's.
const FOLDERS: [&str; 2] = ["", "/usr/bin"];

/// `cargo`, set to use that Rust and a linker for Wasm.
pub fn cargo() -> Result<Command> {
    let find = || FOLDERS.map(Path::new).into_iter().find(|it| has_source(it));
    let advice = "the standard library's source is missing: run `rustup component add rust-src`";
    if find().is_none() {
        tools::apt_install(&DEBIAN_PACKAGES).context(advice)?;
    }
    let folder = find().context(advice)?;
    let mut cargo = command(folder.join("cargo"), &[]);
    cargo.env("RUSTC", folder.join("rustc"));
    cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker()?);
    // `cargo run` points this at its own toolchain's libraries.
    cargo.env_remove("LD_LIBRARY_PATH");
    Ok(cargo)
}

fn has_source(folder: &Path) -> bool {
    ask(&folder.join("rustc"), "sysroot")
        .is_ok_and(|sysroot| sysroot.join("lib/rustlib/src/rust/library/std").exists())
}

/// rustup's Rust comes with a linker. Debian's has it in another package.
fn linker() -> Result<PathBuf> {
    let bundled = ask(Path::new("rustc"), "target-libdir")?.with_file_name("bin/rust-lld");
    if bundled.exists() {
        return Ok(bundled);
    }
    tools::require(&[tools::Tool("wasm-ld", "lld")])?;
    Ok("wasm-ld".into())
}

fn ask(rustc: &Path, what: &str) -> Result<PathBuf> {
    let mut rustc = command(rustc, &["--print", what]);
    shell::read(rustc.env_remove("LD_LIBRARY_PATH")).map(PathBuf::from)
}
