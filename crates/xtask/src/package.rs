//! The Debian package, and the proof that it and `cargo install` work away from the checkout.

mod deb;

use std::path::Path;

use anyhow::Result;

use crate::shell::{self, command, root};
use crate::tools::{self, Tool};

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Release,
    /// Quick to build, for trying the packaging itself.
    Debug,
}

pub fn deb(profile: Profile) -> Result<()> {
    let (name, folder) = profile.name_and_folder();
    let build = ["build", "--locked", "-p", "kinesic", "--profile", name];
    shell::run(&mut command("cargo", &build))?;
    let package = deb::build(&shell::target_dir().join(folder).join("kinesic"))?;
    println!("{}", package.display());
    Ok(())
}

/// The package is made of the binary that `cargo install` built, which saves a second build.
pub fn check(profile: Profile) -> Result<()> {
    tools::require(&[
        Tool("curl", "curl"),
        Tool("lintian", "lintian"),
        Tool("shellcheck", "shellcheck"),
        Tool("systemd-analyze", "systemd"),
    ])?;
    let mut scripts = shell::files_under("packaging")?;
    scripts.retain(|file| file.ends_with(".sh") || file.contains("/post"));
    shell::run(command("shellcheck", &[]).args(scripts))?;

    let installed = shell::target_dir().join("installed");
    install_from_git(profile, &installed)?;
    let program = installed.join("bin/kinesic");
    shell::run(command("sh", &["packaging/check-demo.sh"]).arg(&program))?;

    let package = deb::build(&program)?;
    shell::run(command("lintian", &["--fail-on", "error,warning"]).arg(&package))?;
    let check_install = ["sh", "packaging/check-install.sh"];
    shell::run(shell::as_root(&check_install)?.arg(&package))?;
    println!("{}", package.display());
    Ok(())
}

/// Takes the last commit, as a user would.
fn install_from_git(profile: Profile, into: &Path) -> Result<()> {
    let (name, target) = (
        profile.name_and_folder().0,
        shell::target_dir().join("installing"),
    );
    // Cargo would take the crates that it built from another commit for this one's.
    let clean = ["clean", "--workspace", "--profile", name, "--target-dir"];
    shell::run(command("cargo", &clean).arg(&target))?;
    let url = format!("file://{}", root().display());
    let install = ["install", "--locked", "--git", &url, "kinesic", "--force"];
    let mut cargo = command("cargo", &install);
    cargo.args(["--profile", name, "--target-dir"]).arg(target);
    shell::run(cargo.arg("--root").arg(into))
}

impl Profile {
    fn name_and_folder(self) -> (&'static str, &'static str) {
        match self {
            Self::Release => ("release", "release"),
            Self::Debug => ("dev", "debug"),
        }
    }
}
