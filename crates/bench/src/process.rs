//! A server on loopback, and what Linux says that it has used.

use std::collections::HashMap;
use std::net::{Ipv4Addr, SocketAddr, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use kinesic_testbed::{free_port, wait_until};

const TICK: Duration = Duration::from_millis(10);
/// Longer than the scorer waits between its saves of live visits.
const QUIET: Duration = Duration::from_millis(250);

pub struct Server {
    child: Child,
    pub address: SocketAddr,
}

impl Server {
    /// The address to listen on becomes the command's last argument.
    pub fn start(command: &mut Command) -> Result<Self> {
        let address = SocketAddr::from((Ipv4Addr::LOCALHOST, free_port()?));
        let program = command.get_program().display().to_string();
        let child = command.arg(address.to_string()).stdin(Stdio::null());
        let child = (child.spawn()).with_context(|| format!("cannot start {program}"))?;
        let mut server = Self { child, address };
        let mut ended = false;
        wait_until("the server listens", || {
            ended = !matches!(server.child.try_wait(), Ok(None));
            ended || TcpStream::connect(address).is_ok()
        })?;
        ensure!(!ended, "{program} ended as it started");
        Ok(server)
    }

    /// User and system time, of all its threads.
    pub fn cpu(&self) -> Result<Duration> {
        let stat = Stat::of(self.child.id()).context("the server has ended")?;
        Ok(stat.cpu)
    }

    /// Waits for the work that it does after replying, so that [`Server::cpu`] includes it.
    pub fn settle(&self) -> Result<()> {
        for _ in 0..240 {
            let before = self.cpu()?;
            thread::sleep(QUIET);
            if self.cpu()? <= before + TICK {
                return Ok(());
            }
        }
        anyhow::bail!("the server stays busy with no requests")
    }

    /// The most that it has had resident.
    pub fn peak_mb(&self) -> Result<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id()))?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        let kib = line.and_then(|line| line.split_whitespace().next());
        Ok(kib.context("no VmHWM")?.parse::<f64>()? * 1024.0 / 1e6)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Of the processes with this name that descend from this one.
pub fn cpu_of_own(name: &str) -> Duration {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let all: HashMap<u32, Stat> = ids.filter_map(|id| Some((id, Stat::of(id)?))).collect();
    let is_own = |stat: &Stat| {
        let line = std::iter::successors(Some(stat), |stat| all.get(&stat.parent));
        line.take(8).any(|stat| stat.parent == std::process::id())
    };
    let own = all.values().filter(|it| it.name == name && is_own(it));
    own.map(|stat| stat.cpu).sum()
}

struct Stat {
    name: String,
    parent: u32,
    /// With that of the children that have ended.
    cpu: Duration,
}

impl Stat {
    fn of(id: u32) -> Option<Self> {
        let text = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        let (name, fields) = text.split_once('(')?.1.rsplit_once(')')?;
        let numbers = || fields.split_whitespace().map(|it| it.parse::<u32>().ok());
        Some(Self {
            name: name.into(),
            parent: numbers().nth(1)??,
            cpu: TICK * numbers().skip(11).take(4).sum::<Option<u32>>()?,
        })
    }
}
