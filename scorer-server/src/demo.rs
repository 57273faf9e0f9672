//! The traffic with which `kinesic demo` fills the dashboard. It is made up, and then scored like
//! any other. Its labels are known by construction.

mod aftermath;
pub mod visit;
mod visitors;

use std::time::Instant;

use actix_web::web::Data;
use anyhow::{Context, anyhow};
use kinesic_lab::dice::Dice;
use kinesic_store::{NewOperator, OperatorId, Role, Site};
use serde_json::json;

use crate::assess::{AssessRequest, assess};
use crate::clock;
use crate::state::State;
use visitors::Visitor;

pub const SITE: &str = "generated";
pub const POLICY: &str = r#"format = 1

[takeover]
enabled = true

[actions.checkout]
shadow = true

[experiment]
name = "stricter"
percent = 30

[experiment.b.tiers]
challenge = 40
block = 70
"#;

/// Scores a week of visits, oldest first. It rests as long as it works, to leave room for the
/// demo's own visitor.
pub async fn fill(state: Data<State>, site: Site) -> anyhow::Result<()> {
    let now_unix_ms = clock::now_unix_ms();
    let reviewer = NewOperator {
        name: "generated reviewer".into(),
        password_hash: None,
        role: Role::Reviewer,
        sites: vec![site.id],
        created_unix_ms: now_unix_ms,
    };
    let reviewer = state.store.add_operator(reviewer).await?;
    let mut traffic = Traffic {
        state: &state,
        site: &site,
        reviewer: reviewer.context("the reviewer's name is taken")?.id,
        dice: Dice::new(visitors::SEED, "aftermath"),
        now_unix_ms,
    };
    for visitor in visitors::of_a_week(now_unix_ms) {
        let started = Instant::now();
        traffic.score(&visitor).await?;
        tokio::time::sleep(started.elapsed()).await;
    }
    Ok(())
}

struct Traffic<'a> {
    state: &'a State,
    site: &'a Site,
    reviewer: OperatorId,
    dice: Dice,
    now_unix_ms: u64,
}

impl Traffic<'_> {
    async fn score(&mut self, visitor: &Visitor) -> anyhow::Result<()> {
        let (state, site, at) = (self.state, self.site, visitor.unix_ms);
        let playing = visitor.clone();
        let records = tokio::task::spawn_blocking(move || playing.records()).await?;
        let value = self.dice.scale(10.0, 900.0).round();
        let order =
            json!({ "id": format!("order-{}", visitor.number), "value": value, "currency": "EUR" });
        let body = json!({
            "token": visit::token(state, site.id, visitor.action, records, at).await?,
            "action": visitor.action,
            "ip": visitor.ip(),
            "email": visitor.email(),
            "account": visitor.account(),
            "transaction": (visitor.action == "checkout").then_some(order),
        });
        let request = AssessRequest::parse(body.to_string().as_bytes());
        let reply = async { assess(state, site, &request?, at).await }.await;
        let reply = reply.map_err(|cause| anyhow!("{cause}"))?;
        self.follow(visitor, &serde_json::from_str(&reply)?).await
    }
}
