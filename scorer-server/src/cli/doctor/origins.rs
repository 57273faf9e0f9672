//! Whether the site's secret works, and whether its pages get a ticket.

use kinesic_wire::TicketRequest;
use reqwest::Method;

use super::Args;
use super::diagnosis::{Check, Diagnosis};
use super::probe::{Probe, Reply};
use crate::routes::status::{SiteStatus, Status};

const SECRET: Check = Check("secret");
const ORIGIN: Check = Check("origin");

pub async fn check(probe: &Probe, args: &Args) -> Vec<Diagnosis> {
    let mut sitekey = given(&args.sitekey).map(String::from);
    let mut origins = Vec::from_iter(args.origins.iter().map(ToString::to_string));
    let mut findings = Vec::new();
    if let Some(secret) = given(&args.secret) {
        match site(probe, secret).await {
            Ok(site) => {
                findings.push(judge_site(&site, sitekey.as_deref()));
                sitekey.get_or_insert(site.sitekey);
                if origins.is_empty() {
                    origins = site.origins;
                }
            }
            Err(finding) => findings.push(finding),
        }
    }
    let Some(sitekey) = sitekey.filter(|_| !origins.is_empty()) else {
        let fix = "Set KINESIC_SECRET, or pass --sitekey and --origin.";
        findings.push(ORIGIN.skip("No site was named.", fix));
        return findings;
    };
    for origin in origins {
        findings.push(ask_for_ticket(probe, &sitekey, &origin).await);
    }
    findings
}

fn given(text: &Option<String>) -> Option<&str> {
    Some(text.as_ref()?.trim()).filter(|text| !text.is_empty())
}

async fn site(probe: &Probe, secret: &str) -> Result<SiteStatus, Diagnosis> {
    let request = probe.request(Method::GET, "v1/status").bearer_auth(secret);
    let reply = Reply::to(request).await.map_err(|cause| {
        SECRET.fail(
            format!("It was not checked: {cause}."),
            "Check it for stray characters.",
        )
    })?;
    if reply.problem().as_deref() == Some("bad_secret") {
        let fix = "Check the scorer's --database. `kinesic site rotate` makes a new secret.";
        return Err(SECRET.fail("No site has it.", fix));
    }
    (reply.json().and_then(|status: Status| status.site)).ok_or_else(|| {
        let fix = "Have the proxy pass the Authorization header on.";
        SECRET.fail("It does not reach the scorer.", fix)
    })
}

fn judge_site(site: &SiteStatus, sitekey: Option<&str>) -> Diagnosis {
    if sitekey.is_some_and(|sitekey| sitekey != site.sitekey) {
        let message = format!("It belongs to another sitekey, {}.", site.sitekey);
        return SECRET.fail(message, "Use the sitekey and the secret of one site.");
    }
    match &site.always {
        None => SECRET.ok(format!("It belongs to {}.", site.sitekey)),
        Some(decision) => SECRET.warn(
            format!("It belongs to a test site, which always answers {decision}."),
            "For real visitors, add a site without --always.",
        ),
    }
}

/// Issuing a ticket stores nothing, so this leaves no trace in the site's data.
async fn ask_for_ticket(probe: &Probe, sitekey: &str, origin: &str) -> Diagnosis {
    let body = TicketRequest {
        sitekey: sitekey.into(),
        public_key: [0; 32],
    };
    let request = (probe.request(Method::POST, "v1/ticket")).header("origin", origin);
    let refused =
        |why: &str, fix: &str| ORIGIN.fail(format!("{origin} gets no ticket: {why}."), fix);
    let pass_on = "Have the proxy pass POST /v1/ticket on, with its Origin header.";
    let reply = match Reply::to(request.body(body.encode())).await {
        Ok(reply) => reply,
        Err(cause) => return refused(&cause.to_string(), pass_on),
    };
    let allowed = reply.header("access-control-allow-origin");
    let is_same_origin = probe.base.origin().ascii_serialization() == origin;
    match reply.problem().as_deref() {
        Some("unknown_sitekey" | "too_large") => refused(
            "no site has the sitekey",
            "Compare it with `kinesic site list` on the scorer's --database.",
        ),
        Some("origin_not_allowed") => refused(
            "the site does not list it",
            "Scheme, host and port must match an --origin of `kinesic site add`.",
        ),
        Some("missing_origin") => refused("the Origin header is lost", pass_on),
        _ if !reply.status.is_success() => refused(&reply.status.to_string(), pass_on),
        _ if !is_same_origin && allowed != "*" && allowed != origin => refused(
            &format!("Access-Control-Allow-Origin is {allowed:?}"),
            "The scorer sets it: have the proxy neither add nor remove CORS headers.",
        ),
        _ => ORIGIN.ok(format!("{origin} gets a ticket.")),
    }
}
