//! `kinesic audit verify|checkpoint|entries`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Context;
use clap::builder::FalseyValueParser;
use kinesic_store::{Audit, AuditResult, Checkpoint, Written};
use serde_json::{Value, json};

use super::input;
use crate::clock;
use crate::settings::{Database, Flags};

#[derive(clap::Args)]
#[command(mut_args(|arg| arg.global(true)))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// Print JSON
    #[arg(long, env = "KINESIC_JSON", value_parser = FalseyValueParser::new())]
    json: bool,
    #[command(flatten)]
    database: Flags<Database>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Check the ledger and the assessments that it covers; exit 0 only if they are whole
    Verify {
        /// Also require all that this exported checkpoint signed
        #[arg(long, value_name = "FILE", env = "KINESIC_CHECKPOINT")]
        checkpoint: Option<PathBuf>,
        /// Trust the checkpoint's public key, for an auditor who has no key to the database
        #[arg(long, requires = "checkpoint")]
        #[arg(env = "KINESIC_WITHOUT_KEY", value_parser = FalseyValueParser::new())]
        without_key: bool,
    },
    /// Print a signed checkpoint of the newest entry, to keep away from the database
    Checkpoint,
    /// Print the entries, one JSON object a line
    Entries {
        /// Start after the entry with this number
        #[arg(long, value_name = "N", env = "KINESIC_AFTER", default_value_t = 0)]
        after: u64,
    },
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let Database { url, key } = args.database.resolve()?;
    let key = match args.action {
        Action::Verify { without_key, .. } => Some(&key).filter(|_| !without_key),
        Action::Checkpoint => Some(&key),
        Action::Entries { .. } => None,
    };
    actix_web::rt::System::new().block_on(async {
        let audit = Audit::open(&url, key).await;
        let audit = audit.with_context(|| format!("cannot audit the database {url}"))?;
        let status = perform(args.action, &audit, args.json).await;
        audit.close().await;
        status
    })
}

async fn perform(action: Action, audit: &Audit, json: bool) -> anyhow::Result<ExitCode> {
    match action {
        Action::Verify { checkpoint, .. } => {
            let exported = checkpoint.as_deref().map(read_checkpoint).transpose()?;
            let finding = audit.verify(exported.as_ref()).await;
            return report(&finding.context("cannot verify the ledger")?, json);
        }
        Action::Checkpoint => writeln!(io::stdout(), "{}", audit.checkpoint().await?)?,
        Action::Entries { after } => list(audit, after).await?,
    }
    Ok(ExitCode::SUCCESS)
}

fn report(finding: &AuditResult, as_json: bool) -> anyhow::Result<ExitCode> {
    let (status, json, text) = match finding {
        AuditResult::Whole(totals) => {
            let (entries, checkpoints) = (totals.entries, totals.checkpoints);
            let (assessments, started) =
                (totals.assessments, clock::rfc3339(totals.started_unix_ms));
            let text = format!(
                "The ledger is whole.\nstarted      {started}\nentries      {entries}\n\
                 checkpoints  {checkpoints}\nassessments  {assessments}"
            );
            let json = json!({
                "whole": true, "started": started, "entries": entries,
                "checkpoints": checkpoints, "assessments": assessments,
            });
            (ExitCode::SUCCESS, json, text)
        }
        AuditResult::Broken(fault) => (
            ExitCode::FAILURE,
            json!({ "whole": false, "entry": fault.entry, "cause": fault.cause }),
            format!("The ledger is broken at {fault}."),
        ),
    };
    let printed = if as_json { json.to_string() } else { text };
    writeln!(io::stdout(), "{printed}").context("cannot print the result")?;
    Ok(status)
}

async fn list(audit: &Audit, mut after: u64) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout());
    loop {
        let entries = audit.entries_after(after).await?;
        let Some(last) = entries.last() else {
            return Ok(());
        };
        after = last.number;
        let printed = (entries.iter()).try_for_each(|entry| writeln!(out, "{}", describe(entry)));
        match printed.and_then(|()| out.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(()),
            printed => printed.context("cannot print the entries")?,
        }
    }
}

fn describe(entry: &Written) -> Value {
    json!({
        "number": entry.number,
        "time": clock::rfc3339(entry.time_unix_ms),
        "kind": entry.kind,
        "site": entry.site.map(|site| site.0),
        "subject": entry.subject,
        "detail": serde_json::from_str::<Value>(&entry.detail).ok(),
    })
}

fn read_checkpoint(path: &Path) -> anyhow::Result<Checkpoint> {
    input::read_text(path)
        .and_then(|text| text.parse::<Checkpoint>().map_err(anyhow::Error::msg))
        .with_context(|| format!("cannot use the checkpoint {}", path.display()))
}
