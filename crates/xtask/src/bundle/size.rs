//! What a page downloads, against its budget.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

const LOADER: &str = "kinesic.js";
/// What every page downloads.
pub const ALWAYS: [&str; 3] = [LOADER, "runtime.js", "core.wasm"];
/// What only some pages download.
pub const ON_REQUEST: [&str; 8] = [
    "compat.js",
    "fallback.js",
    "device.js",
    "navigation.js",
    "signing.js",
    "work.js",
    "inspector.js",
    "inspector.wasm",
];

const MAX_LOADER_GZIP_BYTES: u64 = 4_000;
const MAX_TOTAL_GZIP_BYTES: u64 = 34_000;

pub fn report(dist: &Path) -> Result<()> {
    let print = |label: &str, names: &[&str]| -> Result<u64> {
        let [plain, gzip, zopfli, brotli] = measure(dist, names)?;
        println!("{label:<16}{plain:>8}{gzip:>8}{zopfli:>8}{brotli:>8}");
        Ok(gzip)
    };
    println!("bytes              plain    gzip  zopfli  brotli");
    for name in ALWAYS {
        print(name, &[name])?;
    }
    let total_gzip = print("every page", &ALWAYS)?;
    for name in ON_REQUEST {
        print(name, &[name])?;
    }
    let [_, loader_gzip, ..] = measure(dist, &[LOADER])?;
    ensure!(
        loader_gzip <= MAX_LOADER_GZIP_BYTES,
        "the loader is over {MAX_LOADER_GZIP_BYTES} bytes gzipped"
    );
    ensure!(
        total_gzip <= MAX_TOTAL_GZIP_BYTES,
        "the bundle is over {MAX_TOTAL_GZIP_BYTES} bytes gzipped"
    );
    Ok(())
}

/// The files' bytes: plain, gzipped as a proxy would, and in the two forms that the scorer serves.
fn measure(dist: &Path, names: &[&str]) -> Result<[u64; 4]> {
    let [mut plain, mut gzip, mut zopfli, mut brotli] = [0; 4];
    for name in names {
        let bytes = fs::read(dist.join(name))?;
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&bytes)?;
        plain += bytes.len() as u64;
        gzip += encoder.finish()?.len() as u64;
        zopfli += fs::metadata(dist.join(format!("{name}.gz")))?.len();
        brotli += fs::metadata(dist.join(format!("{name}.br")))?.len();
    }
    Ok([plain, gzip, zopfli, brotli])
}
