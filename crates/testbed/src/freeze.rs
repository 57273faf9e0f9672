//! A server that keeps its connections open and answers nothing, as one behind a broken link does.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::daemon::output;

/// The server goes on when this is dropped.
#[must_use]
pub struct Frozen(Vec<String>);

impl Frozen {
    /// The process first, so that it starts no more children.
    pub(crate) fn with_children(pid: &str) -> Result<Self> {
        let mut frozen = Self(vec![pid.into()]);
        signal("STOP", pid)?;
        for child in children(pid)? {
            // One that has just ended needs no signal.
            if signal("STOP", &child).is_ok() {
                frozen.0.push(child);
            }
        }
        Ok(frozen)
    }
}

impl Drop for Frozen {
    fn drop(&mut self) {
        for pid in &self.0 {
            let _ = signal("CONT", pid);
        }
    }
}

fn signal(name: &str, pid: &str) -> Result<()> {
    output(Command::new("sh").args(["-c", r#"kill -s "$0" "$1""#, name, pid])).map(drop)
}

fn children(parent: &str) -> Result<Vec<String>> {
    let line = format!("PPid:\t{parent}");
    let is_child = |process: &fs::DirEntry| {
        let status = fs::read_to_string(process.path().join("status"));
        status.is_ok_and(|status| status.lines().any(|it| it == line))
    };
    let children = fs::read_dir("/proc")?.flatten().filter(is_child);
    Ok(Vec::from_iter(
        children.map(|it| it.file_name().display().to_string()),
    ))
}
