//! The command line. Each command has a file here, with its `Args` and a `run` that takes them.
//! `database`, `input`, `output`, `jsonl` and `recordings` hold what several of them share.

mod account;
mod alert;
mod audit;
mod completions;
mod copy;
mod database;
pub(crate) mod demo;
mod doctor;
mod erase;
mod eval;
mod evidence;
mod gym;
mod import;
mod input;
mod intel;
mod jsonl;
mod key;
mod model;
mod output;
mod policy;
mod recordings;
mod score;
mod serve;
mod site;
mod takeover;
mod train;
mod user;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(name = "kinesic", version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scorer and a signup page on this machine, with no set-up
    Demo(demo::Args),
    /// Run the scorer
    Serve(serve::Args),
    /// Add, list, rotate and remove sites
    Site(site::Args),
    /// Check, apply and show a site's policy
    Policy(policy::Args),
    /// Verify the audit ledger, list it, and export checkpoints
    Audit(audit::Args),
    /// Add, list, change and remove the dashboard's users
    User(user::Args),
    /// Delete a visitor's assessments, by email or IP address
    Erase(erase::Args),
    /// Write the database to one file, while it serves
    Backup(copy::BackupArgs),
    /// Copy a database or a backup into an empty database, such as from SQLite to PostgreSQL
    Migrate(copy::MigrateArgs),
    /// Rotate the signing keys
    Key(key::Args),
    /// Check a signed evidence document
    Evidence(evidence::Args),
    /// Show, lift, export and erase an account
    Account(account::Args),
    /// Send a site's alerts to webhooks and mail addresses
    Alert(alert::Args),
    /// Judge recorded traces, and print one JSON verdict a line
    Score(score::Args),
    /// Turn a public corpus of recordings into traces
    Import(import::Args),
    /// Generate bots' form fills as traces
    Gym(gym::Args),
    /// Fit a model on labelled traces, or adjust one to a site's labels
    Train(train::Args),
    /// List, shadow, promote and roll back a site's models, and measure drift
    Model(model::Args),
    /// Measure a model on held-out people and on bots
    Eval(eval::Args),
    /// Update and inspect the data behind IP facts
    Intel(intel::Args),
    /// Check a deployment, and say how to fix what is wrong
    Doctor(doctor::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Demo(args) => demo::run(args),
            Self::Serve(args) => serve::run(args),
            Self::Site(args) => site::run(args),
            Self::Policy(args) => policy::run(args),
            Self::Audit(args) => audit::run(args),
            Self::User(args) => user::run(args),
            Self::Erase(args) => erase::run(args),
            Self::Backup(args) => copy::backup(args),
            Self::Migrate(args) => copy::migrate(args),
            Self::Key(args) => key::run(args),
            Self::Evidence(args) => evidence::run(args),
            Self::Account(args) => account::run(args),
            Self::Alert(args) => alert::run(args),
            Self::Score(args) => score::run(args),
            Self::Import(args) => import::run(args),
            Self::Gym(args) => gym::run(args),
            Self::Train(args) => train::run(args),
            Self::Model(args) => model::run(args),
            Self::Eval(args) => eval::run(args),
            Self::Intel(args) => intel::run(args),
            Self::Doctor(args) => doctor::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}

pub fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
