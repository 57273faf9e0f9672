//! A server that cannot outlive the process that started it.

use std::net::{Ipv4Addr, TcpListener};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

const PATIENCE: Duration = Duration::from_secs(90);

/// The shell ends the server when its own input closes, which even a killed test does. The line
/// that a drop sends first tells it that someone is left to remove the folder.
const KEEPER: &str = r#"signal=$1 folder=$2; shift 2; "$@" & read -r _; orphan=$?
kill -s "$signal" $!; wait; [ $orphan = 0 ] || rm -r "$folder""#;

pub struct Daemon(Child);

impl Daemon {
    /// `signal` ends it. Its output goes to `log` in `folder`.
    pub fn start(command: &[&str], signal: &str, folder: &Path, user: Option<u32>) -> Result<Self> {
        let log = fs::File::create(folder.join("log"))?;
        let mut keeper = Command::new("sh");
        keeper.args(["-c", KEEPER, "sh", signal]).arg(folder);
        keeper.args(command).current_dir(folder);
        if let Some(user) = user {
            keeper.uid(user).gid(user);
        }
        keeper.stdin(Stdio::piped()).stdout(log.try_clone()?);
        Ok(Self(keeper.stderr(log).spawn()?))
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        if let Some(mut input) = self.0.stdin.take() {
            let _ = std::io::Write::write_all(&mut input, b"\n");
        }
        let _ = self.0.wait();
    }
}

pub fn free_port() -> Result<u16> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    Ok(listener.local_addr()?.port())
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) -> Result<()> {
    let started = Instant::now();
    while !holds() {
        ensure!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(25));
    }
    Ok(())
}

/// What the command printed, if it succeeded.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = (command.output())
        .with_context(|| format!("cannot run {program}; `cargo xtask test` installs it"))?;
    let error = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program} failed: {error}");
    Ok(String::from_utf8(output.stdout)?.trim().into())
}
