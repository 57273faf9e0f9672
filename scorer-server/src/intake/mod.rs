//! What pages send: a visit's request for a ticket, its batches, and a tab's page views.

mod claim;
mod journey;

use std::net::IpAddr;
use std::sync::Arc;

use actix_web::http::StatusCode;
use kinesic_store::{Site, Store, Visits};
use kinesic_wire::{Ack, Ticket, TicketRequest, VisitId, open_batch};

use crate::accounts::Accounts;
use crate::http::Problem;
use crate::http::rate_limit::RateLimit;
use crate::keys::Keys;
use crate::sites::{Directory, FirstVisits};
use crate::{clock, random};

/// What a browser sends as a beacon's origin when the page's referrer policy hides the real one.
const HIDDEN_ORIGIN: &str = "null";

pub struct Intake {
    pub store: Arc<Store>,
    pub sites: Arc<Directory>,
    pub keys: Arc<Keys>,
    pub visits: Arc<Visits>,
    pub accounts: Arc<Accounts>,
    pub first_visits: FirstVisits,
    pub rate_limit: RateLimit,
}

impl Intake {
    pub async fn issue_ticket(
        &self,
        origin: Option<&str>,
        body: &[u8],
    ) -> Result<Vec<u8>, Problem> {
        let request = TicketRequest::decode(body)
            .map_err(|refusal| Problem::refused("ticket request", refusal))?;
        let (site, origin) = self.site_of_page(&request.sitekey, origin).await?;
        Ok(self.keys.get().seal(&Ticket {
            site: site.id,
            origin: origin.into(),
            visit: VisitId(random::bytes().map_err(Problem::internal)?),
            public_key: request.public_key,
            issued_unix_ms: clock::now_unix_ms(),
        }))
    }

    /// The site that `sitekey` names, if it lists the page's origin.
    async fn site_of_page<'a>(
        &self,
        sitekey: &str,
        origin: Option<&'a str>,
    ) -> Result<(Arc<Site>, &'a str), Problem> {
        let origin = origin.ok_or_else(missing_origin)?;
        let Some(site) = self.sites.by_sitekey(sitekey.trim()).await? else {
            let detail = "No site has this sitekey. Compare data-sitekey with `kinesic site list`.";
            return Err(forbidden("unknown_sitekey", detail));
        };
        if !site.origins.iter().any(|listed| listed == origin) {
            let detail = format!(
                "The site does not list the origin {origin:.300}. `kinesic site list` shows its \
             origins; scheme, host and port must all match."
            );
            return Err(forbidden("origin_not_allowed", detail));
        }
        Ok((site, origin))
    }

    pub async fn accept_batch(
        &self,
        origin: Option<&str>,
        network: Option<IpAddr>,
        body: &[u8],
    ) -> Result<Ack, Problem> {
        let now_unix_ms = clock::now_unix_ms();
        let batch = open_batch(body, &self.keys.get(), now_unix_ms)
            .map_err(|refusal| Problem::refused("batch", refusal))?;
        let origin = origin.ok_or_else(missing_origin)?;
        if origin != batch.ticket.origin && origin != HIDDEN_ORIGIN {
            let issued_to = &batch.ticket.origin;
            let detail = format!("The ticket was issued to {issued_to}, not to {origin:.300}.");
            return Err(forbidden("wrong_origin", detail));
        }
        if self.sites.by_id(batch.ticket.site).await?.is_none() {
            return Err(forbidden("unknown_site", "The ticket's site was removed."));
        }
        (self.first_visits).note(&self.store, &batch.ticket, now_unix_ms);
        Ok(self.visits.add(&batch, network, now_unix_ms).await)
    }
}

fn missing_origin() -> Problem {
    let detail =
        "The request has no Origin header. Browsers send one; check that no proxy drops it.";
    forbidden("missing_origin", detail)
}

fn forbidden(code: &'static str, detail: impl Into<String>) -> Problem {
    Problem::new(StatusCode::FORBIDDEN, code, detail)
}
