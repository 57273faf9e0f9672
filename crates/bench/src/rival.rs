//! The yardstick for signups: the `motion-attestation` server, given the same visitors.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::NamedTempFile;

use crate::cost::Cost;
use crate::http::{Connection, Request};
use crate::process::Server;
use crate::script;
use crate::traffic::measure_other;

/// It remembers nothing of a visitor, so they can come again.
const VISITORS: usize = 1000;

pub struct Rival {
    server: Server,
    /// What its own collector made of each visitor, as JSON.
    collected: Vec<String>,
    pub challenges: Cost,
    pub verifications: Cost,
}

impl Rival {
    /// Returns once Node has compiled the server's code.
    pub fn start(warm_up: usize) -> Result<Self> {
        let mut rival = Self {
            collected: collect(VISITORS.min(warm_up))?,
            server: Server::start(&mut node("server"))?,
            challenges: Cost::default(),
            verifications: Cost::default(),
        };
        rival.sign_up(warm_up)?;
        (rival.challenges, rival.verifications) = Default::default();
        Ok(rival)
    }

    pub fn sign_up(&mut self, count: usize) -> Result<()> {
        let empty = |path| Request::post(path, &[], b"");
        (Connection::open(self.server.address)?.send(&empty("/forget"))?).ok()?;
        let requests = vec![empty("/interactions/init"); count];
        let challenges = measure_other(&self.server, &requests, &mut self.challenges)?;

        let now_ms = SystemTime::now().duration_since(UNIX_EPOCH)?.as_millis();
        let mut requests = Vec::new();
        for (reply, data) in (challenges.replies.iter()).zip(self.collected.iter().cycle()) {
            let challenge: Value = serde_json::from_slice(reply.ok()?)?;
            let id = challenge.get("challengeId").context("no challenge")?;
            let body = format!(r#"{{"cid":{id},"ts":{now_ms},"d":{data}}}"#);
            let json = [("Content-Type", "application/json")];
            requests.push(Request::post(
                "/interactions/verify",
                &json,
                body.as_bytes(),
            ));
        }
        for reply in measure_other(&self.server, &requests, &mut self.verifications)?.replies {
            let verdict: Value = serde_json::from_slice(&reply.body)?;
            ensure!(verdict.get("score").is_some(), "not scored: {verdict}");
        }
        Ok(())
    }
}

fn collect(visitors: usize) -> Result<Vec<String>> {
    let file = NamedTempFile::new()?;
    let mut traces = BufWriter::new(&file);
    for visitor in 0..visitors {
        serde_json::to_writer(&mut traces, &script::trace(visitor))?;
        writeln!(traces)?;
    }
    traces.flush()?;
    let output = node("collector").stdin(File::open(&file)?).output();
    let output = output.context("cannot run node")?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "its collector failed: {errors}");
    let lines = str::from_utf8(&output.stdout)?.lines();
    Ok(lines.map(String::from).collect())
}

fn node(script: &str) -> Command {
    let mut node = Command::new("node");
    node.args(["--import", "tsx", &format!("tests/bench/rival/{script}.ts")]);
    node.current_dir(crate::root());
    node
}
