//! `kinesic alert add|list|remove|test|deliveries|redeliver`.

use std::process::ExitCode;

use anyhow::{Context, anyhow, ensure};
use clap::builder::{FalseyValueParser, PossibleValuesParser};
use kinesic_detect::Decision;
use kinesic_store::{
    AlertKind, Delivery, DeliveryStatus, Destination, Ending, MAX_DESTINATIONS, Named,
    NewDestination, Site, Store,
};
use serde_json::{Value, json};

use super::database::with_site;
use super::output::Output;
use crate::alerts::{Sender, destinations};
use crate::clock;
use crate::settings::{AlertCommandSettings, AlertSettings, Flags};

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
    settings: Flags<AlertCommandSettings>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Add a webhook or a mail address; a webhook's secret is printed once
    Add {
        /// A URL or a mail address
        address: String,
        /// A kind of alert to send; repeat for more [default: all]
        #[arg(
            long = "kind",
            value_name = "KIND",
            env = "KINESIC_KIND",
            value_delimiter = ','
        )]
        #[arg(value_parser = PossibleValuesParser::new(AlertKind::choices().map(Named::name)))]
        kinds: Vec<String>,
        /// The mildest decision that counts as high risk
        #[arg(
            long,
            value_name = "DECISION",
            env = "KINESIC_THRESHOLD",
            default_value = "monitor"
        )]
        #[arg(value_parser = PossibleValuesParser::new(Destination::THRESHOLDS.map(Decision::name)))]
        threshold: String,
    },
    /// List the site's destinations
    List,
    /// Delete a destination, and what still waits for it
    Remove {
        /// The destination's id
        id: String,
    },
    /// Send a test alert now, and say how it went
    Test {
        /// The destination's id
        id: String,
    },
    /// List the latest deliveries
    Deliveries {
        /// Only those with this status
        #[arg(long, env = "KINESIC_STATUS")]
        #[arg(value_parser = PossibleValuesParser::new(DeliveryStatus::ALL.iter().map(|it| it.name())))]
        status: Option<String>,
    },
    /// Have the scorer send a delivery again
    Redeliver {
        /// The delivery's id, or `failed` for all that failed or wait for a retry
        id: String,
    },
}

const LISTED_DELIVERIES: u32 = 100;

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let settings = args.settings.resolve()?;
    let output = with_site((settings.database, args.site), async |store, site| {
        perform(args.action, store, site, &settings.alerts).await
    })?;
    output.print(args.json)
}

async fn perform(
    action: Action,
    store: &Store,
    site: &Site,
    settings: &AlertSettings,
) -> anyhow::Result<Output> {
    match action {
        Action::Add {
            address,
            kinds,
            threshold,
        } => {
            let is_chosen =
                |kind: &AlertKind| kinds.is_empty() || kinds.contains(&kind.name().into());
            let new = NewDestination {
                site: site.id,
                target: destinations::parse(&address, settings).map_err(|cause| anyhow!(cause))?,
                kinds: AlertKind::choices().filter(is_chosen).collect(),
                threshold: Decision::named(&threshold).context("no such decision")?,
                created_unix_ms: clock::now_unix_ms(),
            };
            let added = store.add_destination(new, None).await?;
            let full = || format!("a site has at most {MAX_DESTINATIONS} destinations");
            Ok(added_destination(&added.with_context(full)?))
        }
        Action::List => {
            let all = store.destinations(site.id).await?;
            Ok(list(&all, destination, "No destinations."))
        }
        Action::Remove { id } => {
            let to = of_site(store, site, &id).await?;
            store.remove_destination(site.id, &to.id, None).await?;
            let text = format!("Removed {}.", to.id);
            Ok(Output {
                text,
                ..destination(&to)
            })
        }
        Action::Test { id } => test(store, site, &id, settings).await,
        Action::Deliveries { status } => {
            let status = status.as_deref().and_then(DeliveryStatus::named);
            let all = (store.deliveries(site.id, status, None, LISTED_DELIVERIES)).await?;
            Ok(list(&all, delivery, "No deliveries."))
        }
        Action::Redeliver { id } => redeliver(store, site, id.trim()).await,
    }
}

async fn of_site(store: &Store, site: &Site, id: &str) -> anyhow::Result<Destination> {
    let found = store.destination(id.trim()).await?;
    (found.filter(|found| found.site == site.id))
        .with_context(|| format!("{} has no destination with the id {id:?}", site.name))
}

async fn test(
    store: &Store,
    site: &Site,
    id: &str,
    settings: &AlertSettings,
) -> anyhow::Result<Output> {
    let to = of_site(store, site, id).await?;
    let attempt = Sender::new(settings)?.test(store, site, &to).await?;
    let result = attempt.result;
    ensure!(
        attempt.ending == Ending::Delivered,
        "the test was not delivered: {result}"
    );
    Ok(Output {
        text: format!("Delivered: {result}."),
        json: json!({ "result": result }),
    })
}

async fn redeliver(store: &Store, site: &Site, id: &str) -> anyhow::Result<Output> {
    let now_unix_ms = clock::now_unix_ms();
    let count = if id == "failed" {
        store.redeliver_failed(site.id, now_unix_ms).await?
    } else {
        let found = store.redeliver(site.id, id, now_unix_ms).await?;
        ensure!(found, "{} has no delivery with the id {id:?}", site.name);
        1
    };
    Ok(Output {
        text: format!("Queued {count} for the scorer to send."),
        json: json!({ "queued": count }),
    })
}

fn list<T>(items: &[T], show: fn(&T) -> Output, if_none: &str) -> Output {
    let shown = items.iter().map(show).map(|it| (it.json, it.text));
    let (json, lines): (Vec<_>, Vec<_>) = shown.unzip();
    Output {
        json: json.into(),
        text: match items {
            [] => if_none.into(),
            _ => lines.join("\n"),
        },
    }
}

fn added_destination(to: &Destination) -> Output {
    let mut output = destination(to);
    if let (Some(secret), Value::Object(json)) =
        (destinations::secret(&to.target), &mut output.json)
    {
        output.text +=
            &format!("\n\nsecret  {secret}\n\nGive it to the receiver. It is not shown again.");
        json.insert("secret".into(), secret.into());
    }
    output
}

fn destination(to: &Destination) -> Output {
    let (address, threshold) = (destinations::address(&to.target), to.threshold.name());
    let kinds = Vec::from_iter(to.kinds.iter().map(|kind| kind.name()));
    let chosen = match kinds.len() == AlertKind::choices().count() {
        true => "all kinds".into(),
        false => kinds.join(","),
    };
    let gone = to.gone_unix_ms.map_or("", |_| "  (off: it answered 410)");
    Output {
        text: format!("{}  {address}  {chosen}  from {threshold}{gone}", to.id),
        json: json!({
            "id": to.id,
            "channel": to.target.channel().name(),
            "address": address,
            "kinds": kinds,
            "threshold": threshold,
            "created": clock::rfc3339(to.created_unix_ms),
            "gone": to.gone_unix_ms.map(clock::rfc3339),
        }),
    }
}

fn delivery(it: &Delivery) -> Output {
    let (kind, status) = (it.kind.name(), it.status.name());
    let created = clock::rfc3339(it.created_unix_ms);
    let result = it.result.as_deref().unwrap_or_default();
    let is_pending = it.status == DeliveryStatus::Pending;
    Output {
        text: format!("{}  {created}  {kind:21}  {status:9}  {result}", it.id),
        json: json!({
            "id": it.id,
            "destination": it.destination,
            "kind": kind,
            "alerts": it.alerts,
            "created": created,
            "status": status,
            "attempts": it.attempts,
            "next_attempt": is_pending.then(|| clock::rfc3339(it.due_unix_ms)),
            "result": it.result,
        }),
    }
}
