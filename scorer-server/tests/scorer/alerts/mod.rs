//! Alerts, from a verdict to a receiver.

mod causes;
mod commands;
mod mail;
pub mod receivers;
mod webhooks;

use serde_json::{Value, json};

use crate::support::{Home, Page, Server, Site};

/// Lets webhooks reach the tests' own receivers.
pub const ALLOW: &str = "--webhook-allow=127.0.0.1";

pub fn alert(home: &Home, args: &[&str]) -> Value {
    let printed = home.run(&[&["alert", "--json", ALLOW], args].concat());
    serde_json::from_str(&printed).unwrap()
}

/// Returns the destination's id.
pub fn add(home: &Home, args: &[&str]) -> String {
    let added = alert(home, &[&["add"], args].concat());
    added["id"].as_str().unwrap().into()
}

/// A visit that shows nothing, which the default tiers challenge.
fn submit(server: &Server, site: &Site, account: &str) -> Value {
    let token = Page::open(server, site).token();
    let request = json!({ "token": token, "action": "signup", "account": account });
    server.assess_with(site, request)
}
