//! The collector's side of a visit, without a browser or HTTP, at any time.

use anyhow::Context;
use kinesic_wire::{Now, Outbox, Record, SiteId, Ticket, VisitId, open_batch};

use crate::assess::Assessor;
use crate::random;

/// Sends the records, and returns a token that was made a second after the last of them.
pub async fn token(
    assessor: &Assessor,
    site: SiteId,
    action: &str,
    records: Vec<Record>,
    now_unix_ms: u64,
) -> anyhow::Result<String> {
    let ends = records
        .iter()
        .filter_map(|record| Some(record.span_ms()?.1));
    let page_ms = ends.max().unwrap_or(0).saturating_add(1000);
    let now = Now {
        page_ms,
        wall_ms: page_ms.into(),
    };
    let (mut outbox, keys) = (Outbox::new(random::bytes()?), assessor.keys.get());
    let ticket = Ticket {
        site,
        origin: "https://shop.example".into(),
        visit: VisitId(random::bytes()?),
        public_key: outbox.public_key(),
        issued_unix_ms: now_unix_ms.saturating_sub(now.wall_ms),
    };
    outbox.set_ticket(keys.seal(&ticket), Now::default());
    records.into_iter().for_each(|record| outbox.push(record));
    while outbox.has_news() {
        let batch = outbox.batch(now).context("cannot make a batch")?;
        let batch = open_batch(&batch, &keys, now_unix_ms)?;
        outbox.acknowledge(
            assessor
                .memories
                .visits
                .add(&batch, None, now_unix_ms)
                .await,
            now,
        );
    }
    outbox
        .token(action, Vec::new(), now)
        .context("cannot make a token")
}
