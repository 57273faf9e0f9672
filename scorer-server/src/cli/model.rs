//! `kinesic model list|shadow|compare|promote|rollback|drift`.

pub mod adapt;
mod reports;

use std::process::ExitCode;

use anyhow::Context;
use clap::builder::FalseyValueParser;
use kinesic_store::{ModelChange, Site, Store};
use serde_json::json;

use super::database::with_site;
use super::output::Output;
use crate::learning;
use crate::settings::{Flags, ModelSettings};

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
    settings: Flags<ModelSettings>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the models that `train --database` made for the site
    List,
    /// Let a model score every assessment, without changing any decision
    Shadow {
        /// From `model list`, or `off`
        version: String,
    },
    /// Compare a model's results in shadow with those of the model in force
    Compare {
        /// From `model list` [default: the one in shadow]
        version: Option<String>,
    },
    /// Put a model in force; running scorers follow within a second
    Promote {
        /// From `model list` [default: the one in shadow]
        version: Option<String>,
    },
    /// Go back to the model that was in force before the last promotion
    Rollback,
    /// Measure how far each feature of recent visits has moved
    Drift,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let settings = args.settings.resolve()?;
    let place = (settings.train.database.clone(), args.site);
    let output = with_site(place, async |store, site| match args.action {
        Action::List => reports::list(store, site).await,
        Action::Shadow { version } if version == "off" => {
            change(store, site, ModelChange::EndShadow).await
        }
        Action::Shadow { version } => change(store, site, ModelChange::Shadow(&version)).await,
        Action::Compare { version } => {
            reports::compare(store, site, &or_shadow(store, site, version).await?).await
        }
        Action::Promote { version } => {
            let version = or_shadow(store, site, version).await?;
            change(store, site, ModelChange::Promote(&version)).await
        }
        Action::Rollback => change(store, site, ModelChange::RollBack).await,
        Action::Drift => reports::drift(store, site, &settings).await,
    });
    output?.print(args.json)
}

async fn or_shadow(store: &Store, site: &Site, version: Option<String>) -> anyhow::Result<String> {
    let version = version.or(store.model_choice(site.id).await?.shadow);
    version.context("no model is in shadow; name a version from `kinesic model list`")
}

async fn change(store: &Store, site: &Site, change: ModelChange<'_>) -> anyhow::Result<Output> {
    if let ModelChange::Shadow(version) | ModelChange::Promote(version) = change {
        learning::stored(store, site.id, version).await?;
    }
    let choice = store.change_models(site.id, change).await??;
    Ok(Output {
        json: json!({ "site": site.name, "in_force": choice.in_force(), "shadow": choice.shadow }),
        text: reports::standing(site, &choice),
    })
}
