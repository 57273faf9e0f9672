//! Lays the package's files out under `target/deb`, and lets debhelper do the rest.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::licences;
use crate::shell::{self, command, root};
use crate::tools::{self, Tool};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const MAINTAINER: &str = "The Kinesic authors <maintainers@kinesic.example>";
const DOCS: &str = "root/usr/share/doc/kinesic";

const COPIED: [(&str, &str); 5] = [
    ("LICENSE", "debian/copyright"),
    ("README.md", "root/usr/share/doc/kinesic/manual/README.md"),
    ("packaging/kinesic.1", "root/usr/share/man/man1/kinesic.1"),
    ("packaging/kinesic.sh", "root/usr/bin/kinesic"),
    ("packaging/kinesic.toml", "root/etc/kinesic/kinesic.toml"),
];

const COMPLETIONS: [(&str, &str); 3] = [
    ("bash", "bash-completion/completions/kinesic"),
    ("fish", "fish/vendor_completions.d/kinesic.fish"),
    ("zsh", "zsh/vendor-completions/_kinesic"),
];

/// Returns the package's path.
pub fn build(program: &Path) -> Result<PathBuf> {
    tools::require(&[Tool("dh", "debhelper"), Tool("make", "make")])?;
    let folder = shell::target_dir().join("deb");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let source = folder.join("kinesic");
    lay_out(&source, program)?;
    let flags = ["--build=binary", "--no-sign", "--no-check-builddeps"];
    shell::run(command("dpkg-buildpackage", &flags).current_dir(&source))?;
    fs::remove_dir_all(source)?;
    let architecture = shell::read(&mut command("dpkg", &["--print-architecture"]))?;
    Ok(folder.join(format!("kinesic_{VERSION}_{architecture}.deb")))
}

fn lay_out(source: &Path, program: &Path) -> Result<()> {
    let place = |path: &str| -> Result<PathBuf> {
        let path = source.join(path);
        fs::create_dir_all(path.with_file_name(""))?;
        Ok(path)
    };
    fs::copy(program, place("root/usr/libexec/kinesic/kinesic")?)?;
    for (from, to) in COPIED {
        fs::copy(root().join(from), place(to)?)?;
    }
    for file in shell::files_under("packaging/debian")? {
        let to = file.trim_start_matches("packaging/");
        fs::copy(root().join(&file), place(to)?)?;
    }
    for file in shell::files_under("docs")? {
        fs::copy(root().join(&file), place(&format!("{DOCS}/manual/{file}"))?)?;
    }
    for (name, path) in COMPLETIONS {
        let script = shell::read(&mut command(program, &["completions", name]))?;
        fs::write(place(&format!("root/usr/share/{path}"))?, script + "\n")?;
    }
    let notices = place(&format!("{DOCS}/third-party-notices"))?;
    fs::write(notices, licences::notices()?)?;
    Ok(fs::write(place("debian/changelog")?, changelog()?)?)
}

/// Dated by the last commit, which debhelper then stamps on every file.
fn changelog() -> Result<String> {
    let last = |format| shell::read(&mut command("git", &["log", "-1", format]));
    let (commit, date) = (last("--format=%h")?, last("--format=%cD")?);
    Ok(format!(
        "kinesic ({VERSION}) unstable; urgency=medium\n\n  * Built from commit {commit}.\n\n -- {MAINTAINER}  {date}\n"
    ))
}
