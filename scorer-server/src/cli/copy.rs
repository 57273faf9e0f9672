//! `kinesic backup` and `kinesic migrate`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow, ensure};
use kinesic_store::{Audit, AuditResult, DatabaseUrl, Store};
use tempfile::TempDir;

use super::database::with_existing_store;
use crate::settings::{Database, Flags};

#[derive(clap::Args)]
pub struct BackupArgs {
    /// The SQLite file to write, which must not exist
    #[arg(env = "KINESIC_BACKUP_FILE")]
    file: PathBuf,
    #[command(flatten)]
    database: Flags<Database>,
}

#[derive(clap::Args)]
pub struct MigrateArgs {
    /// The empty database to copy into: postgres://… or sqlite://PATH
    #[arg(
        long,
        value_name = "URL",
        env = "KINESIC_MIGRATE_TO",
        hide_env_values = true
    )]
    to: String,
    /// The database to copy, if not that of --database
    #[arg(
        long,
        value_name = "URL",
        env = "KINESIC_MIGRATE_FROM",
        hide_env_values = true
    )]
    from: Option<String>,
    #[command(flatten)]
    database: Flags<Database>,
}

pub fn backup(BackupArgs { file, database }: BackupArgs) -> anyhow::Result<ExitCode> {
    let source = database.resolve()?;
    let named = file.display();
    ensure!(
        !file.exists(),
        "{named} exists, and a backup replaces nothing"
    );
    let is_old = actix_web::rt::System::new().block_on(kinesic_store::needs_upgrade(&source.url));
    ensure!(
        !is_old.with_context(|| format!("cannot read the database {}", source.url))?,
        "the database is from an earlier version, and opening it would upgrade it; back it up with \
         that version, or stop the scorer and copy its files"
    );
    // Made beside its place and then linked, so that a file of this name is always a whole backup.
    let folder = file.parent().filter(|it| !it.as_os_str().is_empty());
    let folder = TempDir::with_prefix_in(".kinesic-backup-", folder.unwrap_or(Path::new(".")))
        .with_context(|| format!("cannot write {named}"))?;
    let draft = folder.path().join("draft.db");
    let target = DatabaseUrl::Sqlite(draft.clone());
    let (rows, finding) =
        with_existing_store(&source, async |store| copy(store, &source, &target).await)?;
    let placed = tempfile::TempPath::try_from_path(draft)?.persist_noclobber(&file);
    placed.with_context(|| format!("cannot write {named}"))?;
    println!("Wrote {rows} rows to {named}.");
    println!("It is encrypted, and does not hold the key: keep a copy of that elsewhere.");
    status(finding)
}

pub fn migrate(args: MigrateArgs) -> anyhow::Result<ExitCode> {
    // Parsed here, because clap would repeat a URL with its password.
    let url = |flag, text: &str| text.parse().map_err(|cause| anyhow!("{flag}: {cause}"));
    let mut source = args.database.resolve()?;
    if let Some(from) = &args.from {
        source.url = url("--from", from)?;
    }
    let target = url("--to", &args.to)?;
    with_existing_store(&source, async |store| {
        let (rows, finding) = copy(store, &source, &target).await?;
        println!("Copied {rows} rows to {target}.");
        match store
            .hand_key_over(&source.url, &source.key, &target)
            .await?
        {
            Some(file) => println!("Its key is in {}. Every replica needs it.", file.display()),
            None => println!("It has the same key. Every replica needs it."),
        }
        status(finding)
    })
}

/// The number of rows, and what an audit of the copy finds.
async fn copy(
    store: &Store,
    Database { url, key }: &Database,
    target: &DatabaseUrl,
) -> anyhow::Result<(u64, AuditResult)> {
    let rows = store.copy_to(target).await;
    let rows = rows.with_context(|| format!("cannot copy {url} to {target}"))?;
    let audit = Audit::open(target, Some(&store.key(url, key).await?)).await?;
    let finding = audit.verify(None).await;
    audit.close().await;
    Ok((rows, finding?))
}

fn status(finding: AuditResult) -> anyhow::Result<ExitCode> {
    ensure!(
        matches!(finding, AuditResult::Whole(_)),
        "the copy is kept, but its ledger is not whole; run `kinesic audit verify` on the original"
    );
    Ok(ExitCode::SUCCESS)
}
