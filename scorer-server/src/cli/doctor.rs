//! `kinesic doctor URL`: checks a deployment from outside, and says how to fix what it finds.

mod collector;
mod diagnosis;
mod origins;
mod probe;
mod scorer;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use clap::builder::FalseyValueParser;
use url::Url;

use crate::sites::Origin;
use diagnosis::{Diagnosis, Level};
use probe::Probe;

#[derive(clap::Args)]
pub struct Args {
    /// The scorer's address as pages use it, such as https://example.com/kinesic
    #[arg(env = "KINESIC_URL", value_parser = probe::parse_base)]
    url: Url,
    /// The pages' data-sitekey
    #[arg(long, env = "KINESIC_SITEKEY")]
    sitekey: Option<String>,
    /// Where the site's pages are; repeat for more
    #[arg(long = "origin", value_name = "URL", env = "KINESIC_ORIGIN")]
    #[arg(value_delimiter = ',')]
    origins: Vec<Origin>,
    /// The site's secret, which also yields its sitekey and origins
    #[arg(long, env = "KINESIC_SECRET", hide_env_values = true)]
    secret: Option<String>,
    /// Print JSON
    #[arg(long, env = "KINESIC_JSON", value_parser = FalseyValueParser::new())]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let findings = actix_web::rt::System::new().block_on(examine(&args))?;
    let printed = match args.json {
        true => serde_json::to_string(&findings)?,
        false => Vec::from_iter(findings.iter().map(Diagnosis::to_string)).join("\n"),
    };
    writeln!(io::stdout(), "{printed}").context("cannot print the result")?;
    let failed = findings.iter().any(|it| it.level == Level::Fail);
    Ok(ExitCode::from(u8::from(failed)))
}

async fn examine(args: &Args) -> anyhow::Result<Vec<Diagnosis>> {
    let probe = Probe::new(args.url.clone())?;
    let contact = match scorer::reach(&probe).await {
        Ok(contact) => contact,
        Err(finding) => return Ok(vec![finding]),
    };
    let mut findings = vec![scorer::reached(&probe), scorer::database(&probe).await];
    findings.extend(collector::check(&probe, &contact.status.build).await);
    findings.extend(origins::check(&probe, args).await);
    findings.extend([contact.proxy(), contact.clock(), contact.ip_data()]);
    Ok(findings)
}
