//! Installs what a task needs: from apt on Debian, and from npm. Elsewhere, says what is missing.

use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{self, command, root};

const MIN_NODE_VERSION: u32 = 20;

/// A program, and the Debian package that has it.
pub struct Tool(pub &'static str, pub &'static str);

pub const BROWSER: &[Tool] = &[
    Tool("chromium", "chromium"),
    Tool("Xvfb", "xvfb"),
    Tool("xdotool", "xdotool"),
];

pub const PAGES: &[Tool] = &[
    Tool("firefox-esr", "firefox-esr"),
    Tool("nginx", "nginx"),
    Tool("curl", "curl"),
];

/// What the `testbed` crate starts, and what the fault tests bend a scorer with.
pub fn require_servers() -> Result<()> {
    // Debian keeps the server's programs off the PATH.
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten();
    if !(versions.flatten()).any(|version| version.path().join("bin/initdb").is_file()) {
        require(&[Tool("initdb", "postgresql")])?;
    }
    if cfg!(target_os = "linux") {
        require(&[Tool("faketime", "faketime"), Tool("prlimit", "util-linux")])?;
    }
    require(&[
        Tool("redis-server", "redis-server"),
        Tool("nginx", "nginx"),
        Tool("openssl", "openssl"),
    ])
}

pub fn require(tools: &[Tool]) -> Result<()> {
    let missing = tools.iter().filter(|Tool(program, _)| !is_found(program));
    let (programs, packages): (Vec<_>, Vec<_>) = missing.map(|tool| (tool.0, tool.1)).unzip();
    if programs.is_empty() {
        return Ok(());
    }
    apt_install(&packages).with_context(|| format!("not on PATH: {}", programs.join(", ")))
}

/// Node, and the packages of `package-lock.json`.
pub fn require_node_modules() -> Result<()> {
    require(&[Tool("node", "nodejs"), Tool("npm", "npm")])?;
    if node_version()? < MIN_NODE_VERSION && cfg!(target_os = "linux") {
        // Debian 12's is too old, and npm has the official builds.
        let architecture = shell::read(&mut command("node", &["-p", "process.arch"]))?;
        let package = format!("node@npm:node-linux-{architecture}@{MIN_NODE_VERSION}");
        let mut npm = command(
            "npm",
            &["install", "--ignore-scripts", &package, "--prefix"],
        );
        shell::run(npm.arg(shell::own_node_dir()))?;
    }
    let version = node_version()?;
    ensure!(
        version >= MIN_NODE_VERSION,
        "Node {MIN_NODE_VERSION} or later is needed, and PATH has Node {version}"
    );
    let wanted = fs::read(root().join("package-lock.json"))?;
    let stamp = root().join("node_modules/.installed-lock.json");
    if fs::read(&stamp).ok().as_ref() != Some(&wanted) {
        shell::run(&mut command("npm", &["ci", "--ignore-scripts"]))?;
        fs::write(stamp, wanted)?;
    }
    Ok(())
}

fn node_version() -> Result<u32> {
    let script = "parseInt(process.versions.node)";
    Ok(shell::read(&mut command("node", &["-p", script]))?.parse()?)
}

pub fn apt_install(packages: &[&str]) -> Result<()> {
    if !Path::new("/etc/debian_version").exists() {
        bail!(
            "install what Debian calls {}; only on Debian is that done for you",
            packages.join(", ")
        );
    }
    let apt = |arguments: &[&str]| {
        let quiet = ["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
        shell::run(shell::as_root(&quiet)?.args(arguments))
    };
    apt(&["update"])?;
    apt(&[&["install", "-y", "--no-install-recommends"], packages].concat())
}

/// A variable such as `CHROMIUM` may name the program instead.
fn is_found(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::var_os(program.to_uppercase().replace('-', "_")).is_some()
        || (env::split_paths(&path).chain(["/usr/sbin".into()]))
            .any(|folder| folder.join(program).is_file())
}
