//! The traffic with which `kinesic demo` fills the dashboard. It is made up, and then scored like
//! any other. Its labels are known by construction.

mod aftermath;
mod visit;
mod visitors;

use std::sync::Arc;
use std::time::Instant;

use anyhow::Context;
use kinesic_engine::request::{AssessRequest, TransactionRequest};
use kinesic_lab::rng::SeededRng;
use kinesic_store::{NewOperator, OperatorId, Role, Site};
use tokio::task::JoinHandle;

use crate::assess::Assessor;
use crate::clock;
use crate::outcomes::Outcomes;
use crate::scorer::Scorer;
use visitors::Visitor;

const SITE: &str = "generated";
const POLICY: &str = r#"format = 1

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

/// Adds a site, and fills it until that is done or is aborted.
pub async fn start(scorer: &Scorer) -> anyhow::Result<JoinHandle<()>> {
    let site = scorer.add_site(SITE, &[]).await?.site;
    scorer.apply_policy(site.id, POLICY).await?;
    let services = &scorer.services;
    services.dashboard.generated.get_or_init(|| site.id);
    let filling = fill(
        services.assessor.clone(),
        services.dashboard.outcomes.clone(),
        site,
    );
    Ok(actix_web::rt::spawn(async {
        if let Err(cause) = filling.await {
            tracing::warn!("cannot generate the dashboard's traffic: {cause:#}");
        }
    }))
}

/// Scores a week of visits, oldest first. It rests as long as it works, to leave room for the
/// demo's own visitor.
async fn fill(assessor: Arc<Assessor>, outcomes: Arc<Outcomes>, site: Site) -> anyhow::Result<()> {
    let now_unix_ms = clock::now_unix_ms();
    let reviewer = NewOperator {
        name: "generated reviewer".into(),
        password_hash: None,
        role: Role::Reviewer,
        sites: vec![site.id],
        created_unix_ms: now_unix_ms,
    };
    let reviewer = assessor.store.add_operator(reviewer).await?;
    let mut traffic = Traffic {
        assessor: &assessor,
        outcomes: &outcomes,
        site: &site,
        reviewer: reviewer.context("the reviewer's name is taken")?.id,
        rng: SeededRng::new(visitors::SEED, "aftermath"),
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
    assessor: &'a Assessor,
    outcomes: &'a Outcomes,
    site: &'a Site,
    reviewer: OperatorId,
    rng: SeededRng,
    now_unix_ms: u64,
}

impl Traffic<'_> {
    async fn score(&mut self, visitor: &Visitor) -> anyhow::Result<()> {
        let (assessor, site, at) = (self.assessor, self.site, visitor.unix_ms);
        let playing = visitor.clone();
        let records = tokio::task::spawn_blocking(move || playing.records()).await?;
        let order = TransactionRequest {
            id: Some(format!("order-{}", visitor.number)),
            value: Some(self.rng.scale(10.0, 900.0).round()),
            currency: Some("EUR".into()),
            ..TransactionRequest::default()
        };
        let request = AssessRequest {
            token: Some(visit::token(assessor, site.id, visitor.action, records, at).await?),
            action: Some(visitor.action.into()),
            ip: Some(visitor.ip().parse()?),
            email: Some(visitor.email()),
            account: Some(visitor.account()),
            transaction: (visitor.action == "checkout").then_some(order),
            ..AssessRequest::default()
        };
        let record = assessor.assess(site, &request, None, at).await?;
        self.follow(visitor, &record).await
    }
}
