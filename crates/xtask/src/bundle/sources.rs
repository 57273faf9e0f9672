//! A hash of what goes into the bundle, and of nothing else.

use std::collections::BTreeSet;
use std::fs;

use anyhow::Result;
use sha2::{Digest, Sha256};

use super::compile::{self, TARGET};
use crate::shell::{self, command};

const SOURCES: [&str; 7] = [
    "collector-wasm/browser",
    "collector-wasm/build",
    "collector-wasm/inspector/src",
    "collector-wasm/src",
    "crates/features/src",
    "crates/wire/src",
    "crates/xtask/src/bundle/compile.rs",
];

pub fn hash() -> Result<String> {
    let mut hash = Sha256::new();
    for source in SOURCES {
        for file in shell::files_under(source)? {
            if !file.ends_with("/tests.rs") {
                let text = fs::read_to_string(shell::root().join(&file))?;
                hash.update(format!("{file}\0{}\0", shipped_part(&text)));
            }
        }
    }
    for dependency in dependencies()? {
        hash.update(format!("{dependency}\0"));
    }
    Ok(hex::encode(hash.finalize()))
}

/// The text up to its test module, whatever its line endings.
fn shipped_part(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let end = text.find("\n#[cfg(test)]\nmod tests {");
    (end.and_then(|end| text.get(..end))
        .unwrap_or(&text)
        .trim_end())
    .to_owned()
}

/// Each crate that is linked in, with its version and features.
fn dependencies() -> Result<BTreeSet<String>> {
    let mut tree = command("cargo", &["tree", "--target", TARGET]);
    tree.args(compile::package_flags());
    tree.args([
        "--edges=normal,no-proc-macro",
        "--prefix=none",
        "--no-dedupe",
    ]);
    let listing = shell::read(tree.arg("--format={f} {p}"))?;
    // What follows in brackets is the folder of a crate of our own.
    let lines = listing.lines().filter_map(|line| line.split(" (").next());
    Ok(lines.map(|line| line.trim().to_owned()).collect())
}

#[cfg(test)]
mod tests {
    use super::shipped_part;

    #[test]
    fn tests_and_line_endings_do_not_count_as_changes() {
        let tested = "fn a() {}\r\n\r\n#[cfg(test)]\r\nmod tests {\r\n}\r\n";
        assert_eq!(shipped_part(tested), shipped_part("fn a() {}\n"));
        assert_ne!(shipped_part(tested), shipped_part("fn b() {}\n"));
    }
}
