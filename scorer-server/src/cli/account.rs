//! `kinesic account show|lift|export|erase`.

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, anyhow, ensure};
use clap::builder::PossibleValuesParser;
use kinesic_detect::account::{Settings, State};
use kinesic_store::{Site, Store};
use serde_json::json;

use super::database::{SiteArgs, choose_site, with_store};
use crate::accounts::export::Export;
use crate::accounts::reply::ShownAccount;
use crate::clock;
use crate::policies::Policies;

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
    /// Print an account's state, reasons and history
    Show(Id),
    /// Set aside the evidence against an account, or put it in a state
    Lift {
        #[command(flatten)]
        id: Id,
        /// The new state; trusted also excuses the account's programs from now on
        #[arg(
            long,
            value_name = "STATE",
            env = "KINESIC_TO",
            default_value = "watch"
        )]
        #[arg(value_parser = PossibleValuesParser::new(State::ALL.map(State::name)))]
        to: String,
    },
    /// Print all that is kept of an account, as JSON lines
    Export(Id),
    /// Delete all that is kept of an account
    Erase(Id),
}

#[derive(clap::Args)]
struct Id {
    /// Your id for the account
    #[arg(allow_negative_numbers = true)]
    id: String,
}

/// One account of one site.
struct Subject<'a> {
    store: &'a Arc<Store>,
    site: Site,
    settings: Arc<Settings>,
    id: &'a str,
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let database = args.target.database.resolve()?;
    let (Action::Show(id) | Action::Lift { id, .. } | Action::Export(id) | Action::Erase(id)) =
        &args.action;
    with_store(&database, async |store| {
        let site = choose_site(store, args.target.site).await?;
        let settings = Policies::load(store.clone()).await?.accounts(site.id);
        let subject = Subject {
            store,
            site,
            settings,
            id: id.id.trim(),
            json: args.target.json,
        };
        match &args.action {
            Action::Show(_) => subject.show().await,
            Action::Lift { to, .. } => subject.lift(to).await,
            Action::Export(_) => subject.export().await,
            Action::Erase(_) => subject.erase().await,
        }
    })?;
    Ok(ExitCode::SUCCESS)
}

impl Subject<'_> {
    async fn show(&self) -> anyhow::Result<()> {
        let now = clock::now_unix_ms();
        let account = (self
            .store
            .account(self.site.id, self.id, &self.settings, now))
        .await?;
        let account = ShownAccount::from(account.with_context(|| self.unknown())?);
        print(&match self.json {
            true => format!("{}\n", json!(account)),
            false => describe(&account),
        })
    }

    async fn lift(&self, to: &str) -> anyhow::Result<()> {
        let state = State::named(to).context("there is no such state")?;
        let (site, now) = (self.site.id, clock::now_unix_ms());
        (self
            .store
            .set_account_state(site, self.id, state, &self.settings, now))
        .await?;
        self.show().await
    }

    async fn export(&self) -> anyhow::Result<()> {
        let (store, settings) = (self.store.clone(), self.settings.clone());
        let mut export = Export::new(store, self.site.id, self.id.into(), settings);
        let mut found = false;
        while let Some(page) = export.page().await.map_err(|it| anyhow!("{it}"))? {
            print(&page)?;
            found = true;
        }
        ensure!(found, self.unknown());
        Ok(())
    }

    async fn erase(&self) -> anyhow::Result<()> {
        let found = self.store.erase_account(self.site.id, self.id).await?;
        ensure!(found, self.unknown());
        print(&match self.json {
            true => format!("{}\n", json!({ "id": self.id, "erased": true })),
            false => format!("Erased account {:?}.\n", self.id),
        })
    }

    fn unknown(&self) -> String {
        format!("{} has no account {:?}", self.site.name, self.id)
    }
}

fn describe(account: &ShownAccount) -> String {
    let mut text = format!(
        "{:?}: {}, humanness {:.2}, {} events, {} clean days\n",
        account.id, account.state, account.humanness, account.events, account.clean_days
    );
    for reason in &account.reasons {
        text += &format!("  {:26} {}\n", reason.code, reason.message);
    }
    text += "\nHistory:\n";
    for change in &account.history {
        text += &format!("  {}  {:9}  by {}\n", change.time, change.to, change.by);
    }
    text
}

fn print(text: &str) -> anyhow::Result<()> {
    (io::stdout().write_all(text.as_bytes())).context("cannot print the result")
}
