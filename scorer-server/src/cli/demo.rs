//! `kinesic demo`.

pub mod traffic;

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::process::ExitCode;

use anyhow::Context;
use kinesic_demo_site::Kinesic;
use tracing::level_filters::LevelFilter;

use crate::scorer::Scorer;
use crate::{logging, shutdown};

const USUAL_PORT: u16 = 8700;
const POLICY: &str = r#"format = 1
proof_of_work = true

[takeover]
enabled = true

[[rules]]
name = "large and doubtful"
when = "risk > 60 && transaction.value > 50000"
tag = "senior_approver"
"#;

#[derive(clap::Args)]
pub struct Args {
    /// The demo site's port [default: 8700, or any free one]
    #[arg(long, env = "KINESIC_DEMO_PORT")]
    port: Option<u16>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    logging::start(LevelFilter::WARN);
    actix_web::rt::System::new().block_on(serve(listen(args.port)?))?;
    Ok(ExitCode::SUCCESS)
}

fn listen(port: Option<u16>) -> anyhow::Result<TcpListener> {
    let bind = |port| {
        TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .with_context(|| format!("cannot listen on port {port}"))
    };
    port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)
}

async fn serve(listener: TcpListener) -> anyhow::Result<()> {
    let stop = shutdown::requested()?;
    let url = format!("http://{}", listener.local_addr()?);
    let scorer = Scorer::start_temporary().await?;
    // The first site is the one at which the dashboard opens.
    let traffic = traffic::start(&scorer).await?;
    let origin = url.parse().map_err(anyhow::Error::msg)?;
    let keys = scorer.add_site("demo", &[origin]).await?;
    scorer.apply_policy(keys.site.id, POLICY).await?;
    let scorer_url = format!("http://{}", scorer.address());
    let kinesic = Kinesic::new(scorer_url, keys.site.sitekey, &keys.secret);
    let site = kinesic_demo_site::serve(listener, kinesic)?;
    let control = site.handle();
    actix_web::rt::spawn(site);

    let login = scorer.add_guest("demo").await?;
    eprintln!("This link logs you in to the dashboard, once:\n{login}\n");
    eprintln!("Open this address in a browser. Ctrl-C stops the demo and deletes its data.");
    writeln!(io::stdout(), "{url}/").context("cannot print the address")?;
    let stopped = async {
        stop.await;
        traffic.abort();
        // Not gracefully: an open tab's idle connection would delay the exit.
        control.stop(false).await;
    };
    scorer.run_until(stopped).await
}
