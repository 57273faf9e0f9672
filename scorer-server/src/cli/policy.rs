//! `kinesic policy check|apply|show|history`.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow};
use clap::builder::FalseyValueParser;
use kinesic_policy::{MAX_BYTES, Mistake};
use kinesic_store::{PolicyVersion, Site, Store};
use serde_json::{Value, json};

use super::database::with_store;
use super::site::{Output, find};
use crate::clock;
use crate::policies::{self, Applied};
use crate::settings::{Database, Flags};

#[derive(clap::Args)]
#[command(mut_args(|arg| arg.global(true)))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// The site's name or sitekey; needed if there are several
    #[arg(long, env = "KINESIC_SITE")]
    site: Option<String>,
    /// Print JSON
    #[arg(long, env = "KINESIC_JSON", value_parser = FalseyValueParser::new())]
    json: bool,
    #[command(flatten)]
    database: Flags<Database>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Report every mistake in a policy, and change nothing
    Check {
        /// A TOML file, or - for standard input
        file: PathBuf,
    },
    /// Make a policy the site's next version; a running scorer follows within a second
    Apply {
        /// A TOML file, or - for standard input
        file: PathBuf,
    },
    /// Print the site's policy
    Show {
        /// A number from `policy history` [default: the newest]
        version: Option<u32>,
    },
    /// List the versions of the site's policy
    History,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let Args {
        action,
        site,
        json,
        database,
    } = args;
    let site = || Ok::<_, anyhow::Error>((database.resolve()?, site));
    let output = match action {
        Action::Check { file } => checked(&file).map(|_| Output {
            json: json!({ "valid": true }),
            text: "The policy is valid.".into(),
        }),
        Action::Apply { file } => {
            let text = checked(&file).context("nothing was applied")?;
            with_site(site()?, async |store, site| apply(store, site, &text).await)
        }
        Action::Show { version } => with_site(site()?, async |store, site| {
            show(store, site, version).await
        }),
        Action::History => with_site(site()?, history),
    }?;
    output.print(json)
}

/// The text of a file that holds a valid policy.
fn checked(path: &Path) -> anyhow::Result<String> {
    let name = path.display();
    let bytes = read(path).with_context(|| format!("cannot read {name}"))?;
    let refusal = |mistakes: Vec<Mistake>| {
        let lines: String = mistakes.iter().map(|it| format!("\n  {it}")).collect();
        anyhow!("{name} is not a valid policy{lines}")
    };
    Ok(policies::read(&bytes).map_err(refusal)?.0)
}

/// Stops just past the limit.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn with_site(
    (database, name): (Database, Option<String>),
    work: impl AsyncFnOnce(&Store, &Site) -> anyhow::Result<Output>,
) -> anyhow::Result<Output> {
    with_store(&database, async |store| {
        work(store, &choose(store, name).await?).await
    })
}

pub async fn choose(store: &Store, name: Option<String>) -> anyhow::Result<Site> {
    match (name, &store.sites().await?[..]) {
        (Some(name), _) => find(store, &name).await,
        (None, [only]) => Ok(only.clone()),
        (None, []) => Err(anyhow!(
            "the database has no site; add one with `kinesic site add`"
        )),
        (None, _) => Err(anyhow!("there are several sites; name one with --site")),
    }
}

async fn apply(store: &Store, site: &Site, text: &str) -> anyhow::Result<Output> {
    let (version, changed) = match policies::apply(store, site.id, text, None).await? {
        Applied::New(version) => (version, true),
        Applied::Already(version) => (version, false),
        Applied::Overtaken => anyhow::bail!("another policy was applied meanwhile"),
    };
    let verb = if changed { "now" } else { "already" };
    Ok(Output {
        json: json!({ "site": site.name, "version": version, "changed": changed }),
        text: format!(
            "{} {verb} has this policy, as version {version}.",
            site.name
        ),
    })
}

async fn show(store: &Store, site: &Site, version: Option<u32>) -> anyhow::Result<Output> {
    let newest = policies::newest(store, site.id).await?;
    let version = version.unwrap_or(newest);
    let text = (policies::text(store, site.id, version).await?).with_context(|| {
        let name = &site.name;
        format!("{name} has no version {version}; its newest is {newest}")
    })?;
    Ok(Output {
        json: json!({ "site": site.name, "version": version, "text": text }),
        text,
    })
}

async fn history(store: &Store, site: &Site) -> anyhow::Result<Output> {
    let versions = store.policy_history(site.id).await?;
    let applied = |it: &PolicyVersion| clock::rfc3339(it.applied_unix_ms);
    let entry =
        |it: &PolicyVersion| -> Value { json!({ "version": it.number, "applied": applied(it) }) };
    let row = |it: &PolicyVersion| format!("{:>4}  {}\n", it.number, applied(it));
    Ok(Output {
        json: versions.iter().map(entry).collect(),
        text: match versions[..] {
            [] => format!("{} has the default policy, version 0.", site.name),
            _ => versions.iter().map(row).collect(),
        },
    })
}
