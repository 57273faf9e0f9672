//! `kinesic key rotate`.

use std::process::ExitCode;

use clap::builder::FalseyValueParser;
use kinesic_store::Rotation;

use super::database::with_existing_store;
use crate::settings::{Database, Flags};
use crate::{clock, random};

#[derive(clap::Args)]
#[command(mut_args(|arg| arg.global(true)))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    database: Flags<Database>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Replace the signing keys. What the old ones signed stays valid
    Rotate {
        /// How long every replica has to learn the new keys before any uses them
        #[arg(
            long,
            value_name = "SECONDS",
            env = "KINESIC_GRACE",
            default_value_t = 60
        )]
        grace: u32,
        /// After a leak: refuse all earlier tickets at once. Open pages fetch new ones
        #[arg(long, env = "KINESIC_REVOKE", value_parser = FalseyValueParser::new())]
        revoke: bool,
    },
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let database = args.database.resolve()?;
    let Action::Rotate { grace, revoke } = args.action;
    let now_unix_ms = clock::now_unix_ms();
    let rotation = Rotation {
        secret: random::bytes()?,
        now_unix_ms,
        from_unix_ms: now_unix_ms + if revoke { 0 } else { u64::from(grace) * 1000 },
        revoke,
    };
    with_existing_store(&database, async |store| {
        Ok(store.rotate_keys(&rotation).await?)
    })?;
    let from = clock::rfc3339(rotation.from_unix_ms);
    println!("The new keys sign from {from}.");
    Ok(ExitCode::SUCCESS)
}
