//! `kinesic policy check|apply|show|history`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow};
use clap::builder::FalseyValueParser;
use kinesic_policy::{MAX_BYTES, Mistake, Policy};
use kinesic_store::{PolicyVersion, Site, Store};
use serde_json::{Value, json};

use super::site::{Output, find};
use crate::clock;
use crate::settings::{Database, Flags};
use crate::state::open_store;

/// What a site has until it applies a policy.
const DEFAULT: &str = "format = 1\n\n[tiers]\nmonitor = 21\nchallenge = 51\nblock = 81\n";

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
    let printed = if json {
        output.json.to_string()
    } else {
        output.text
    };
    writeln!(io::stdout(), "{}", printed.trim_end()).context("cannot print the result")?;
    Ok(ExitCode::SUCCESS)
}

/// The text of a file that holds a valid policy.
fn checked(path: &Path) -> anyhow::Result<String> {
    let name = path.display();
    let bytes = read(path).with_context(|| format!("cannot read {name}"))?;
    let refusal = |mistakes: Vec<Mistake>| {
        let lines: String = mistakes.iter().map(|it| format!("\n  {it}")).collect();
        anyhow!("{name} is not a valid policy{lines}")
    };
    let text = kinesic_policy::decode(&bytes).map_err(|mistake| refusal(vec![mistake]))?;
    Policy::parse(&text).map_err(refusal)?;
    Ok(text)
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

fn with_site(
    (Database { url, key }, name): (Database, Option<String>),
    work: impl AsyncFnOnce(&Store, &Site) -> anyhow::Result<Output>,
) -> anyhow::Result<Output> {
    actix_web::rt::System::new().block_on(async {
        let store = open_store(&url, &key).await?;
        let output = async { work(&store, &choose(&store, name).await?).await }.await;
        store.close().await;
        output
    })
}

async fn choose(store: &Store, name: Option<String>) -> anyhow::Result<Site> {
    match (name, &store.sites().await?[..]) {
        (Some(name), _) => find(store, &name).await,
        (None, [only]) => Ok(only.clone()),
        (None, []) => Err(anyhow!(
            "the database has no site; add one with `kinesic site add`"
        )),
        (None, _) => Err(anyhow!("there are several sites; name one with --site")),
    }
}

/// An unchanged policy makes no new version, so that a deployment can apply it every time.
async fn apply(store: &Store, site: &Site, text: &str) -> anyhow::Result<Output> {
    let newest = newest(store, site).await?;
    let current = store.policy(site.id, newest).await?;
    let changed = current.is_none_or(|current| current.trim_end() != text.trim_end());
    let (version, verb) = match changed {
        true => (
            store
                .add_policy(site.id, text, clock::now_unix_ms())
                .await?,
            "now",
        ),
        false => (newest, "already"),
    };
    Ok(Output {
        json: json!({ "site": site.name, "version": version, "changed": changed }),
        text: format!(
            "{} {verb} has this policy, as version {version}.",
            site.name
        ),
    })
}

async fn show(store: &Store, site: &Site, version: Option<u32>) -> anyhow::Result<Output> {
    let newest = newest(store, site).await?;
    let version = version.unwrap_or(newest);
    let text = match version {
        0 => DEFAULT.into(),
        _ => (store.policy(site.id, version).await?).with_context(|| {
            format!(
                "{} has no version {version}; its newest is {newest}",
                site.name
            )
        })?,
    };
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

async fn newest(store: &Store, site: &Site) -> anyhow::Result<u32> {
    let versions = store.policy_history(site.id).await?;
    Ok(versions.last().map_or(0, |version| version.number))
}
