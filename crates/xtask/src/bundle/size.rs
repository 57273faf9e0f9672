//! What a page downloads, against its budget.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

const LOADER: &str = "kinesic.js";
/// What every page downloads.
pub const ALWAYS: [&str; 3] = [LOADER, "runtime.js", "core.wasm"];
/// For a site that opts in to device traits, for a challenged visitor, and for `kinesic.inspect()`.
pub const ON_REQUEST: [&str; 4] = ["device.js", "work.js", "inspector.js", "inspector.wasm"];

const MAX_LOADER_GZIP_BYTES: u64 = 3_000;
const MAX_TOTAL_GZIP_BYTES: u64 = 30_000;

pub fn report(dist: &Path) -> Result<()> {
    let bytes = |name: &str, suffix: &str| -> Result<u64> {
        Ok(fs::metadata(dist.join(format!("{name}{suffix}")))?.len())
    };
    let total = |names: &[&str], suffix| -> Result<u64> {
        names.iter().map(|name| bytes(name, suffix)).sum()
    };
    let row = |label: &str, names: &[&str]| -> Result<()> {
        let (plain, gzip, brotli) = (
            total(names, "")?,
            total(names, ".gz")?,
            total(names, ".br")?,
        );
        println!("{label:<16}{plain:>8}{gzip:>8}{brotli:>8}");
        Ok(())
    };
    println!("{:<16}{:>8}{:>8}{:>8}", "bytes", "plain", "gzip", "brotli");
    ALWAYS.iter().try_for_each(|name| row(name, &[name]))?;
    row("every page", &ALWAYS)?;
    ON_REQUEST.iter().try_for_each(|name| row(name, &[name]))?;
    ensure!(
        bytes(LOADER, ".gz")? <= MAX_LOADER_GZIP_BYTES,
        "the loader is over {MAX_LOADER_GZIP_BYTES} bytes gzipped"
    );
    ensure!(
        total(&ALWAYS, ".gz")? <= MAX_TOTAL_GZIP_BYTES,
        "the bundle is over {MAX_TOTAL_GZIP_BYTES} bytes gzipped"
    );
    Ok(())
}
