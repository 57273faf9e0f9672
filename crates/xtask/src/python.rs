//! The Python client, schemathesis and the published tools, in virtual environments under `target/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::shell::{self, command, root};
use crate::tools::{self, Tool};

const CLIENT: &str = "clients/python";
const PUBLISHED: &str = "crates/lab/published";
const PIP: [&str; 3] = ["pip", "--quiet", "--disable-pip-version-check"];

pub fn lint() -> Result<()> {
    require_environment()?;
    for project in [CLIENT, PUBLISHED] {
        for check in [
            &["ruff", "format", "--check"][..],
            &["ruff", "check"],
            &["mypy"],
        ] {
            shell::run(module(check).current_dir(root().join(project)))?;
        }
    }
    Ok(())
}

/// Drives the published evasion tools' generators. `arguments` name a folder of corpora.
pub fn write_tool_traces(arguments: &[&str]) -> Result<()> {
    let (venv, project) = (folder().join("published"), root().join(PUBLISHED));
    install(&venv, &project.join("requirements.txt"), &["--no-deps"])?;
    let mut python = Command::new(venv.join("bin/python"));
    shell::run(python.arg(project.join("main.py")).args(arguments))
}

/// Builds the wheel and installs it. Returns the interpreter that has it.
pub fn install_client() -> Result<PathBuf> {
    require_environment()?;
    let wheels = folder().join("wheels");
    if wheels.exists() {
        fs::remove_dir_all(&wheels)?;
    }
    let build = ["wheel", ".", "--no-deps", "--no-build-isolation", "-w"];
    shell::run(module(&PIP).args(build).arg(&wheels))?;
    let install = [
        "install",
        "kinesic",
        "--force-reinstall",
        "--no-deps",
        "--no-index",
        "-f",
    ];
    shell::run(module(&PIP).args(install).arg(&wheels))?;
    Ok(interpreter())
}

/// Returns the program. It has an environment of its own, so its pins cannot clash with the client's.
pub fn install_schemathesis() -> Result<PathBuf> {
    let venv = folder().join("schemathesis");
    install(&venv, &root().join("tests/api/requirements.txt"), &[])?;
    Ok(venv.join("bin/schemathesis"))
}

fn require_environment() -> Result<()> {
    let requirements = root().join(CLIENT).join("requirements-dev.txt");
    install(&folder().join("venv"), &requirements, &[])
}

fn install(venv: &Path, requirements: &Path, flags: &[&str]) -> Result<()> {
    let wanted = fs::read(requirements)?;
    let (python, stamp) = (
        venv.join("bin/python"),
        venv.join("installed-requirements.txt"),
    );
    if python.exists() && fs::read(&stamp).ok().as_ref() == Some(&wanted) {
        return Ok(());
    }
    tools::require(&[Tool("python3", "python3")])?;
    if shell::read(&mut command("python3", &["-c", "import ensurepip"])).is_err() {
        tools::apt_install(&["python3-venv"])?;
    }
    shell::run(command("python3", &["-m", "venv", "--clear"]).arg(venv))?;
    let mut pip = command(python, &["-m"]);
    pip.args(PIP).args(["install", "--no-compile", "-r"]);
    shell::run(pip.arg(requirements).args(flags))?;
    Ok(fs::write(stamp, wanted)?)
}

fn module(arguments: &[&str]) -> Command {
    let mut python = command(interpreter(), &["-m"]);
    python.args(arguments).current_dir(root().join(CLIENT));
    python
}

fn interpreter() -> PathBuf {
    folder().join("venv/bin/python")
}

fn folder() -> PathBuf {
    shell::target_dir().join("python")
}
