//! `kinesic site add|list|rotate|remove`.

use std::process::ExitCode;

use clap::builder::{FalseyValueParser, PossibleValuesParser};
use kinesic_detect::Decision;
use kinesic_store::{Site, Store};
use serde_json::{Value, json};

use super::database::{find_site, with_store};
use super::output::Output;
use crate::clock;
use crate::settings::{Database, Flags};
use crate::sites::{self, Credentials, Origin};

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
    /// Add a site, and print its sitekey and secret
    Add {
        /// A name that no other site has
        #[arg(value_parser = sites::parse_name)]
        name: String,
        /// Where the site's pages are, such as https://example.com; repeat for more
        #[arg(long = "origin", value_name = "URL", env = "KINESIC_ORIGIN")]
        #[arg(required = true, value_delimiter = ',')]
        origins: Vec<Origin>,
        /// Make a test site, whose every valid token gets this decision
        #[arg(long, value_name = "DECISION", env = "KINESIC_ALWAYS")]
        #[arg(value_parser = PossibleValuesParser::new(["allow", "challenge", "block"]))]
        always: Option<String>,
    },
    /// List the sites
    List,
    /// Replace a site's secret; the old one stops working
    Rotate {
        /// The site's name or sitekey
        site: String,
    },
    /// Delete a site and its assessments
    Remove {
        /// The site's name or sitekey
        site: String,
    },
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let database = args.database.resolve()?;
    let output = with_store(&database, async |store| perform(args.action, store).await)?;
    output.print(args.json)
}

async fn perform(action: Action, store: &Store) -> anyhow::Result<Output> {
    Ok(match action {
        Action::Add {
            name,
            origins,
            always,
        } => {
            let always = always.as_deref().and_then(Decision::named);
            credentials(&sites::add(store, &name, &origins, always).await?)
        }
        Action::List => list(&store.sites().await?),
        Action::Rotate { site } => {
            credentials(&sites::rotate(store, find_site(store, &site).await?).await?)
        }
        Action::Remove { site } => {
            let site = find_site(store, &site).await?;
            store.remove_site(site.id).await?;
            Output {
                json: describe(&site),
                text: format!("Removed {} and its assessments.", site.name),
            }
        }
    })
}

fn credentials(Credentials { site, secret }: &Credentials) -> Output {
    Output {
        json: json!({ "sitekey": site.sitekey, "secret": secret }),
        text: format!(
            "site     {}{}\norigins  {}\nsitekey  {}\nsecret   {secret}\n\n\
             Keep the secret on your server. It is not shown again.",
            site.name,
            test_mark(site),
            site.origins.join(" "),
            site.sitekey,
        ),
    }
}

fn list(sites: &[Site]) -> Output {
    let name_chars = sites.iter().map(|site| site.name.chars().count());
    let width = name_chars.max().unwrap_or(0);
    let row = |site: &Site| {
        let origins = site.origins.join(" ");
        format!(
            "{:width$}  {}  {origins}{}",
            site.name,
            site.sitekey,
            test_mark(site)
        )
    };
    Output {
        json: sites.iter().map(describe).collect(),
        text: match sites {
            [] => "No sites. Add one with `kinesic site add NAME --origin URL`.".into(),
            _ => sites.iter().map(row).collect::<Vec<_>>().join("\n"),
        },
    }
}

fn test_mark(site: &Site) -> String {
    let mark = |always: Decision| format!("  (test site: always {})", always.name());
    site.always.map(mark).unwrap_or_default()
}

fn describe(site: &Site) -> Value {
    json!({
        "name": site.name,
        "sitekey": site.sitekey,
        "origins": site.origins,
        "always": site.always,
        "created": clock::rfc3339(site.created_unix_ms),
    })
}
