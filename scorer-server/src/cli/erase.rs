//! `kinesic erase`: for a visitor who has no account to be erased by.

use std::process::ExitCode;

use kinesic_store::Personal;

use super::database::{choose_site, with_store};
use crate::settings::{Database, Flags};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    whose: Whose,
    /// The site's name or sitekey; needed if there are several
    #[arg(long, env = "KINESIC_SITE")]
    site: Option<String>,
    #[command(flatten)]
    database: Flags<Database>,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Whose {
    /// The email address that the assessments named
    #[arg(long, env = "KINESIC_ERASE_EMAIL")]
    email: Option<String>,
    /// The IP address that they named, which others may have shared
    #[arg(long, env = "KINESIC_ERASE_IP")]
    ip: Option<std::net::IpAddr>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let database = args.database.resolve()?;
    let (kind, text) = match args.whose.ip {
        Some(ip) => (Personal::Ip, ip.to_string()),
        None => (Personal::Email, args.whose.email.unwrap_or_default()),
    };
    let erased = with_store(&database, async |store| {
        let site = choose_site(store, args.site).await?;
        Ok(store.erase_assessments(site.id, (kind, &text)).await?)
    })?;
    println!("Assessments erased: {erased}");
    Ok(ExitCode::SUCCESS)
}
