//! `kinesic campaign list|confirm|dismiss|export|import`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, ensure};
use kinesic_detect::campaigns::{CampaignId, Signature, Tie};
use kinesic_engine::Named;
use kinesic_engine::campaign::{CampaignCase, Source, Status, file};
use kinesic_store::{Site, Store};
use serde_json::{Value, json};

use super::database::{SiteArgs, with_site};
use super::input;
use super::output::Output;
use crate::clock;
use crate::policies::Policies;

const MOST_LISTED: usize = 1000;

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
    /// List the site's campaigns, those that were active last first
    List,
    /// Say that a campaign is abuse, which allows its export
    Confirm { id: CampaignId },
    /// Stop recognising a campaign, and free the accounts that it sent to review
    Dismiss { id: CampaignId },
    /// Print a confirmed campaign as a file that holds no personal data
    Export { id: CampaignId },
    /// Recognise another deployment's campaign; a running scorer follows within seconds
    Import {
        /// What `campaign export` printed, or - for standard input
        file: PathBuf,
    },
}

pub fn run(Args { action, target }: Args) -> anyhow::Result<ExitCode> {
    let output = with_site(
        (target.database.resolve()?, target.site),
        async |store, site| match action {
            Action::List => list(store, site).await,
            Action::Confirm { id } => decide(store, site, id, Status::Confirmed).await,
            Action::Dismiss { id } => decide(store, site, id, Status::Dismissed).await,
            Action::Export { id } => export(store, site, id).await,
            Action::Import { file } => import(store, site, &read(&file)?).await,
        },
    );
    output?.print(target.json)
}

async fn list(store: &Store, site: &Site) -> anyhow::Result<Output> {
    let cases = store.campaigns(site.id, MOST_LISTED).await?;
    let line = |it: &CampaignCase| {
        let (status, active) = (it.status.name(), clock::rfc3339(it.active_unix_ms));
        let ties = Vec::from_iter(it.ties.iter().map(Tie::name)).join(", ");
        format!(
            "{}  {status:9}  {:>7} visits  {active}  {ties}\n",
            it.id, it.size
        )
    };
    Ok(Output {
        json: cases.iter().map(shown).collect(),
        text: match cases.is_empty() {
            true => "The site has no campaigns.".into(),
            false => cases.iter().map(line).collect(),
        },
    })
}

async fn decide(
    store: &Arc<Store>,
    site: &Site,
    id: CampaignId,
    status: Status,
) -> anyhow::Result<Output> {
    let (settings, now) = (
        Policies::load(store.clone()).await?.accounts(site.id),
        clock::now_unix_ms(),
    );
    (store.decide_campaign(site.id, id, status, &settings, now)).await?;
    let case = find(store, site, id).await?;
    ensure!(
        case.status == status,
        "campaign {id} was dismissed, and is no longer recognised"
    );
    Ok(Output {
        json: shown(&case),
        text: format!("Campaign {id} is {}.", status.name()),
    })
}

async fn export(store: &Store, site: &Site, id: CampaignId) -> anyhow::Result<Output> {
    let status = find(store, site, id).await?.status;
    ensure!(
        status == Status::Confirmed,
        "campaign {id} is {}, and only a confirmed one can be exported: see `kinesic campaign confirm`",
        status.name()
    );
    let snapshot = store.campaign_snapshot(site.id, id).await?;
    let snapshot =
        snapshot.with_context(|| format!("the site no longer remembers campaign {id}"))?;
    let text = file::write(&snapshot.signature)?;
    Ok(Output {
        json: serde_json::from_str(&text)?,
        text,
    })
}

async fn import(store: &Store, site: &Site, signature: &Signature) -> anyhow::Result<Output> {
    let (source, now) = ((Source::Imported, 0), clock::now_unix_ms());
    store
        .offer_campaign(site.id, signature, source, now)
        .await?;
    Ok(Output {
        json: shown(&find(store, site, signature.id).await?),
        text: format!("Campaign {} is imported.", signature.id),
    })
}

fn read(path: &Path) -> anyhow::Result<Signature> {
    let signature = input::read_text(path).and_then(|text| Ok(file::read(&text)?));
    signature.with_context(|| format!("cannot import {}", path.display()))
}

async fn find(store: &Store, site: &Site, id: CampaignId) -> anyhow::Result<CampaignCase> {
    (store.campaign(site.id, id).await?).with_context(|| format!("the site has no campaign {id}"))
}

fn shown(case: &CampaignCase) -> Value {
    json!({
        "id": case.id,
        "status": case.status.name(),
        "source": case.source.name(),
        "ties": case.ties,
        "size": case.size,
        "began": clock::rfc3339(case.began_unix_ms),
        "active": clock::rfc3339(case.active_unix_ms),
    })
}
