//! What a page downloads, against its budget.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

const LOADER: &str = "kinesic.js";
pub const FILES: [&str; 3] = [LOADER, "runtime.js", "core.wasm"];

const MAX_LOADER_GZIP_BYTES: u64 = 3_000;
const MAX_TOTAL_GZIP_BYTES: u64 = 30_000;

pub fn report(dist: &Path) -> Result<()> {
    let bytes = |name: &str, suffix: &str| -> Result<u64> {
        Ok(fs::metadata(dist.join(format!("{name}{suffix}")))?.len())
    };
    let total = |suffix| -> Result<u64> { FILES.iter().map(|name| bytes(name, suffix)).sum() };
    println!("{:<12}{:>8}{:>8}{:>8}", "bytes", "plain", "gzip", "brotli");
    let row = |name, plain, gzip, brotli| println!("{name:<12}{plain:>8}{gzip:>8}{brotli:>8}");
    for name in FILES {
        row(
            name,
            bytes(name, "")?,
            bytes(name, ".gz")?,
            bytes(name, ".br")?,
        );
    }
    row("total", total("")?, total(".gz")?, total(".br")?);
    ensure!(
        bytes(LOADER, ".gz")? <= MAX_LOADER_GZIP_BYTES,
        "the loader is over {MAX_LOADER_GZIP_BYTES} bytes gzipped"
    );
    ensure!(
        total(".gz")? <= MAX_TOTAL_GZIP_BYTES,
        "the bundle is over {MAX_TOTAL_GZIP_BYTES} bytes gzipped"
    );
    Ok(())
}
