//! `kinesic policy check|apply|show|history`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow};
use kinesic_policy::{MAX_BYTES, Mistake};
use kinesic_store::{PolicyVersion, Site, Store};
use serde_json::{Value, json};

use super::database::{SiteArgs, with_site};
use super::input;
use super::output::Output;
use crate::clock;
use crate::policies::{self, Applied};

#[derive(clap::Args)]
#[command(mut_args(|arg| arg.global(true)))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    target: SiteArgs,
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
    let Args { action, target } = args;
    let (site, json, database) = (target.site, target.json, target.database);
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
        Action::History => with_site(site()?, async |store, site| history(store, site).await),
    }?;
    output.print(json)
}

/// The text of a file that holds a valid policy.
fn checked(path: &Path) -> anyhow::Result<String> {
    let name = path.display();
    let bytes = input::read(path, MAX_BYTES).with_context(|| format!("cannot read {name}"))?;
    let refusal = |mistakes: Vec<Mistake>| {
        let lines: String = mistakes.iter().map(|it| format!("\n  {it}")).collect();
        anyhow!("{name} is not a valid policy{lines}")
    };
    Ok(policies::read(&bytes).map_err(refusal)?.0)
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
