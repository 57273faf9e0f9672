//! Compiles the collector to the smallest module that Safari 15 runs.
//!
//! The standard library is built too: the ready-made one uses newer Wasm features, and its panic
//! messages would bring in the formatting code and the builder's paths.

use std::path::Path;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use super::toolchain;
use crate::shell;

/// Each package, and the name of its module in the bundle.
const MODULES: [(&str, &str); 2] = [
    ("kinesic-collector", "core"),
    ("kinesic-inspector", "inspector"),
];
pub const TARGET: &str = "wasm32-unknown-unknown";

const PROFILE: [&str; 4] = [
    "opt-level='z'",
    "lto=true",
    "codegen-units=1",
    "panic='abort'",
];
const RUSTFLAGS: [&str; 8] = [
    "-Zunstable-options",
    "-Cpanic=immediate-abort",
    "-Zlocation-detail=none",
    "-Ctarget-cpu=mvp",
    "-Ctarget-feature=+bulk-memory,+mutable-globals,+nontrapping-fptoint,+sign-ext",
    "-Cllvm-args=-disable-lsr",
    "-Clink-arg=-zstack-size=65536",
    "--cfg=sha2_backend_soft=\"compact\"",
];
/// For the last crate of each module, where all of its machine code is made.
const CODEGEN_FLAGS: &[&str] = &[
    // One `memory.copy` or `memory.fill` is shorter than a row of loads and stores.
    "-Cllvm-args=-max-store-memcpy=1",
    "-Cllvm-args=-max-store-memmove=1",
    "-Cllvm-args=-max-store-memset=1",
    // A `select` is shorter than a branch, and so is computing a value twice.
    "-Cllvm-args=-phi-node-folding-threshold=16",
    "-Cllvm-args=-two-entry-phi-node-folding-threshold=32",
    "-Cllvm-args=-enable-pre=false",
    "-Cllvm-args=-enable-load-pre=false",
];
/// The curve's crate insists on inlining its long multiplications. These inline only what is short.
const CURVE_FLAGS: &[&str] = &["-Zinline-llvm=no", "-Zinline-mir=yes"];
/// Otherwise the key and the signature each get a copy of SHA-512's padding.
const WIRE_FLAGS: &[&str] = &["-Zshare-generics=no"];

pub fn modules_and_bindings(generated: &Path) -> Result<()> {
    // Apart from the workspace's builds, which may use another compiler.
    let target_dir = shell::target_dir().join("bundle");
    for (package, name) in MODULES {
        compile(package, &target_dir)?;
        let module = format!("{TARGET}/release/{}.wasm", package.replace('-', "_"));
        Bindgen::new()
            .input_path(target_dir.join(module))
            .out_name(name)
            .bundler(true)?
            .typescript(true)
            .generate(generated)?;
    }
    Ok(())
}

/// One at a time, or the core would get the features that only the inspector needs.
fn compile(package: &str, target_dir: &Path) -> Result<()> {
    let mut cargo = toolchain::cargo()?;
    cargo.args(["build", "--release", "--target", TARGET]);
    cargo.args(["--package", package]);
    cargo.args([
        "-Zbuild-std=std,panic_abort",
        "-Zbuild-std-features=optimize_for_size",
        "-Zprofile-rustflags",
    ]);
    cargo.args(PROFILE.map(|setting| format!("--config=profile.release.{setting}")));
    cargo.arg(flags_for(package, CODEGEN_FLAGS));
    cargo.arg(flags_for("curve25519-dalek", CURVE_FLAGS));
    cargo.arg(flags_for("kinesic-wire", WIRE_FLAGS));
    cargo.env("CARGO_TARGET_DIR", target_dir);
    cargo.env("CARGO_ENCODED_RUSTFLAGS", RUSTFLAGS.join("\x1f"));
    shell::run(cargo.env("RUSTC_BOOTSTRAP", "1").env("RUSTC_WRAPPER", ""))
}

fn flags_for(package: &str, flags: &[&str]) -> String {
    format!("--config=profile.release.package.{package}.rustflags={flags:?}")
}

pub fn package_flags() -> [String; 2] {
    MODULES.map(|(package, _)| format!("--package={package}"))
}
