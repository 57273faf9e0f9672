//! Checks of the scorer itself: whether it answers, whom it sees, its clock and its data.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::ops::RangeInclusive;

use kinesic_intel::is_public;

use super::diagnosis::{Check, Diagnosis};
use super::probe::Probe;
use crate::clock;
use crate::routes::status::Status;

const SCORER: Check = Check("scorer");
const DATABASE: Check = Check("database");
const PROXY: Check = Check("proxy");
const CLOCK: Check = Check("clock");
const IP_DATA: Check = Check("ip-data");

const MAX_SKEW_MS: u64 = kinesic_wire::limits::CLOCK_SLACK_MS;
const MAX_DATA_AGE_DAYS: u64 = 7;

/// The scorer's status, beside what this machine knows of the same request.
pub struct Contact {
    pub status: Status,
    during_unix_ms: RangeInclusive<u64>,
    own_address: Option<IpAddr>,
}

pub async fn reach(probe: &Probe) -> Result<Contact, Diagnosis> {
    let url = format!("{}v1/status", probe.base);
    let sent_unix_ms = clock::now_unix_ms();
    let reply = probe.get("v1/status").await.map_err(|cause| {
        let fix =
            "Check that `kinesic serve` runs, its --listen, DNS, the certificate and firewalls.";
        SCORER.fail(format!("No answer from {url}: {cause}."), fix)
    })?;
    let during_unix_ms = sent_unix_ms..=clock::now_unix_ms();
    if reply.status.is_redirection() {
        let message = format!("{url} redirects to {}.", reply.header("location"));
        return Err(SCORER.fail(message, "Use the final address, here and in your pages."));
    }
    let status = reply.json().ok_or_else(|| {
        let fix = match reply.status.is_server_error() {
            true => "Check that `kinesic serve` runs at the address that the proxy passes to.",
            false => "Check the URL. A proxy must pass all of /v1/ on, without its own sub-path.",
        };
        SCORER.fail(
            format!("{url} answers {}, and not as a scorer.", reply.status),
            fix,
        )
    })?;
    Ok(Contact {
        status,
        during_unix_ms,
        own_address: reply.from.and_then(own_address),
    })
}

pub fn reached(probe: &Probe) -> Diagnosis {
    let host = probe.base.host_str().unwrap_or_default();
    let is_local =
        host == "localhost" || kinesic_intel::parse_ip(host).is_ok_and(|ip| ip.is_loopback());
    if probe.base.scheme() == "https" || is_local {
        return SCORER.ok(format!("{} answers.", probe.base));
    }
    let message = format!(
        "{} answers, but HTTPS pages cannot load from plain HTTP.",
        probe.base
    );
    SCORER.warn(message, "Put a proxy with a certificate in front of it.")
}

pub async fn database(probe: &Probe) -> Diagnosis {
    match probe.get("readyz").await {
        Ok(reply) if reply.json() == Some(serde_json::json!({ "status": "ok" })) => {
            DATABASE.ok("It can be read.")
        }
        Ok(reply) if reply.problem().as_deref() == Some("unavailable") => DATABASE.fail(
            "The scorer cannot read it.",
            "The scorer's log has the cause.",
        ),
        _ => DATABASE.skip(
            "/readyz is not served at this address.",
            "Run this against the scorer's own address too.",
        ),
    }
}

impl Contact {
    pub fn proxy(&self) -> Diagnosis {
        let Some(client) = self.status.client else {
            return PROXY.skip("The scorer sees no address.", "Reach it over TCP.");
        };
        if self.status.forwarding_ignored {
            let message = format!("X-Forwarded-For is ignored: every visitor counts as {client}.");
            let fix =
                format!("If that is your proxy, start the scorer with --trusted-proxy {client}.");
            return PROXY.warn(message, fix);
        }
        if is_public(client) || self.own_address == Some(client) {
            return PROXY.ok(format!("The scorer sees this machine as {client}."));
        }
        PROXY.warn(
            format!("The scorer takes {client} for the visitor, and that is not this machine."),
            "Have each proxy append to X-Forwarded-For, and name each in --trusted-proxy.",
        )
    }

    pub fn clock(&self) -> Diagnosis {
        let theirs = self.status.time_unix_ms;
        let ahead_ms = theirs.saturating_sub(*self.during_unix_ms.end());
        let behind_ms = self.during_unix_ms.start().saturating_sub(theirs);
        let (skew_ms, side) = (ahead_ms, "ahead of").max((behind_ms, "behind"));
        if skew_ms <= MAX_SKEW_MS {
            return CLOCK.ok("It agrees with this machine's.");
        }
        CLOCK.warn(
            format!("It is {} s {side} this machine's.", skew_ms / 1000),
            "Turn on NTP on both, and let no cache keep /v1/status.",
        )
    }

    pub fn ip_data(&self) -> Diagnosis {
        let fix =
            "Run `kinesic intel update` with the scorer's --intel-dir. --online keeps it fresh.";
        let Some(days) = self.status.ip_data_age_hours.map(|hours| hours / 24) else {
            return IP_DATA.warn("There is none, so hosting, VPNs and Tor go unnoticed.", fix);
        };
        match days < MAX_DATA_AGE_DAYS {
            true => IP_DATA.ok(format!("All of it is under {MAX_DATA_AGE_DAYS} days old.")),
            false => IP_DATA.warn(format!("The oldest source is {days} days old."), fix),
        }
    }
}

/// Connecting a UDP socket sends nothing: it only asks for the route.
fn own_address(toward: SocketAddr) -> Option<IpAddr> {
    let any: IpAddr = match toward {
        SocketAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
        SocketAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
    };
    let socket = UdpSocket::bind((any, 0)).ok()?;
    socket.connect(toward).ok()?;
    Some(socket.local_addr().ok()?.ip().to_canonical())
}
