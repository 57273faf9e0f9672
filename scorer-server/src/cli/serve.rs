//! `kinesic serve`.

use std::process::ExitCode;

use crate::scorer::Scorer;
use crate::settings::{Flags, Settings};
use crate::{logging, shutdown};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    settings: Flags<Settings>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let settings = args.settings.resolve()?;
    logging::start(settings.log_level);
    actix_web::rt::System::new().block_on(serve(settings))?;
    Ok(ExitCode::SUCCESS)
}

async fn serve(settings: Settings) -> anyhow::Result<()> {
    let stop = shutdown::requested()?;
    let database = settings.database.to_string();
    let scorer = Scorer::start(settings).await?;
    let version = env!("CARGO_PKG_VERSION");
    tracing::info!(address = %scorer.address(), database, version, "listening");
    if !scorer.has_sites() {
        tracing::info!("there is no site yet; add one with `kinesic site add NAME --origin URL`");
    }
    scorer.run_until(stop).await?;
    tracing::info!("stopped");
    Ok(())
}
