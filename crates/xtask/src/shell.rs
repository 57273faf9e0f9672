//! Runs commands from the workspace's root.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    let manifest_dir = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest_dir.ancestors().nth(2).unwrap_or(manifest_dir)
}

pub fn target_dir() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

pub fn command(program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(root());
    let own_node = own_node_dir().join("node_modules/node/bin");
    if own_node.is_dir() {
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = [own_node].into_iter().chain(env::split_paths(&path));
        command.env(
            "PATH",
            env::join_paths(folders).unwrap_or_else(|_| path.clone()),
        );
    }
    // Build scripts watch these, so passing on xtask's own would rebuild their crates.
    for (name, _) in env::vars_os() {
        let describes_xtask =
            |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
        if name.to_str().is_some_and(describes_xtask) {
            command.env_remove(name);
        }
    }
    command
}

/// Through `sudo`, unless this is root already.
pub fn as_root(words: &[&str]) -> Result<Command> {
    let is_root = read(&mut command("id", &["-u"]))? == "0";
    Ok(command(if is_root { "env" } else { "sudo" }, words))
}

/// Node, able to run TypeScript.
pub fn node() -> Command {
    command("node", &["--import", "tsx"])
}

/// Where a newer Node goes when the system's is too old.
pub fn own_node_dir() -> PathBuf {
    target_dir().join("node")
}

pub fn run(command: &mut Command) -> Result<()> {
    let line = command_line(command);
    eprintln!("$ {line}");
    let status = (command.status()).with_context(|| format!("could not start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

/// What the command prints, trimmed.
pub fn read(command: &mut Command) -> Result<String> {
    let line = command_line(command);
    let output = (command.stdin(Stdio::null()).output())
        .with_context(|| format!("could not start `{line}`"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{line}` failed: {errors}");
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

/// The files under `path`, which may be a file itself: sorted, and relative to the root.
pub fn files_under(path: &str) -> Result<Vec<String>> {
    if root().join(path).is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join(path)).with_context(|| format!("reading {path}"))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') && name != "node_modules" {
            files.extend(files_under(&format!("{path}/{name}"))?);
        }
    }
    files.sort();
    Ok(files)
}

fn command_line(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    (words.map(OsStr::to_string_lossy).collect::<Vec<_>>()).join(" ")
}
