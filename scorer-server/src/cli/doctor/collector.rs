//! Whether the collector's files arrive as a browser needs them.

use super::diagnosis::{Check, Diagnosis};
use super::probe::{Probe, Reply};

const SCRIPT: Check = Check("script");
const WASM: Check = Check("wasm");

const PASS_ON: &str = "Have the proxy pass all of /v1/ on unchanged, even .js and .wasm files.";

pub async fn check(probe: &Probe, build: &str) -> [Diagnosis; 2] {
    [scripts(probe, build).await, wasm(probe, build).await]
        .map(|found| found.unwrap_or_else(|failure| failure))
}

async fn scripts(probe: &Probe, build: &str) -> Result<Diagnosis, Diagnosis> {
    let loader = script(probe, "v1/kinesic.js").await?;
    script(probe, &format!("v1/collector/{build}/runtime.js")).await?;
    if !String::from_utf8_lossy(&loader.body).contains(build) {
        let fix = "Purge the cache in front of the scorer, and keep the scorer's Cache-Control.";
        return Ok(SCRIPT.warn("v1/kinesic.js is not of the scorer's build.", fix));
    }
    Ok(SCRIPT.ok("The loader and the runtime are served."))
}

async fn script(probe: &Probe, path: &str) -> Result<Reply, Diagnosis> {
    let reply = fetch(SCRIPT, probe, path).await?;
    let kind = reply.header("content-type");
    match kind.to_lowercase().contains("javascript") {
        true => Ok(reply),
        false => Err(SCRIPT.fail(format!("{path} has the type {kind:?}."), PASS_ON)),
    }
}

async fn wasm(probe: &Probe, build: &str) -> Result<Diagnosis, Diagnosis> {
    let path = format!("v1/collector/{build}/core.wasm");
    let reply = fetch(WASM, probe, &path).await?;
    if !reply.body.starts_with(b"\0asm") {
        return Err(WASM.fail(format!("{path} is not a Wasm module."), PASS_ON));
    }
    Ok(match reply.header("content-type").as_str() {
        "application/wasm" => WASM.ok("It is served as application/wasm."),
        kind => WASM.warn(
            format!("It is served as {kind:?}, so it starts later."),
            "Have the proxy keep the scorer's Content-Type, application/wasm.",
        ),
    })
}

async fn fetch(check: Check, probe: &Probe, path: &str) -> Result<Reply, Diagnosis> {
    let message = match probe.get(path).await {
        Ok(reply) if reply.status.is_success() => return Ok(reply),
        Ok(reply) => format!("{path} answers {}.", reply.status),
        Err(cause) => format!("No answer for {path}: {cause}."),
    };
    Err(check.fail(message, PASS_ON))
}
