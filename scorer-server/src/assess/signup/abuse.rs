//! How labels change the abuse history of an address and a mail domain.

use std::convert::identity;

use kinesic_intel::{EmailFacts, IpFacts};
use kinesic_store::{Assessment, Sighting};
use kinesic_wire::VisitRecords;
use serde_json::Value;

use super::environment;
use super::identifiers::{Device, Identifiers, NO_ACTION};
use crate::clock;
use crate::http::Problem;
use crate::state::State;

/// Adds an assessment that the site has labelled as abuse to its address's and domain's history.
pub async fn report_abuse(state: &State, assessment: &Assessment) -> Result<(), Problem> {
    amend(state, assessment, identity).await
}

/// Takes its visitor out of both again, whether a block or a label put them there.
pub async fn withdraw_abuse(state: &State, assessment: &Assessment) -> Result<(), Problem> {
    amend(state, assessment, Sighting::withdrawal).await
}

async fn amend(
    state: &State,
    assessment: &Assessment,
    change: fn(Sighting) -> Sighting,
) -> Result<(), Problem> {
    // Without a valid token it was never counted, and anyone could have named the address.
    let reply: Value = serde_json::from_str(&assessment.reply).map_err(Problem::internal)?;
    if reply.pointer("/token/valid") != Some(&Value::Bool(true)) {
        return Ok(());
    }
    let address = assessment.ip.as_deref().and_then(|text| text.parse().ok());
    let email = assessment.email.as_deref();
    let browser = (VisitRecords::decode(&assessment.records).ok()).and_then(|it| environment(&it));
    let now_unix_ms = clock::now_unix_ms();
    // A label that is taken back and given again counts again.
    let report = format!("{}/{now_unix_ms}", assessment.id);
    // The record does not say whether the request or only the token named its action.
    let named = assessment.action.as_deref().filter(|it| *it != NO_ACTION);
    for action in [named, Some(NO_ACTION)].into_iter().flatten() {
        let hasher = state.hasher.of_site(assessment.site);
        let device = browser.as_ref().map(|it| Device::of(it, &hasher));
        let abuser = Identifiers::new(hasher, action, &report, now_unix_ms)
            .with_ip(address.map(IpFacts::unknown).as_ref())
            .with_email(email.zip(email.map(EmailFacts::offline).as_ref()))
            .with_account(assessment.account.as_deref())
            .with_browser(device.as_ref(), browser.as_ref())
            .as_abuser();
        let sighting = change(abuser);
        state.store.add_sighting(&sighting).await?;
        state.counters.add(&sighting).await?;
    }
    Ok(())
}
