//! A site's labelled assessments, as the trainer takes them.

use kinesic_lab::train::adapt::Labelled;
use kinesic_store::{Assessment, Label, Named, Result, Store};
use kinesic_wire::SiteId;

use crate::replay::Answer;

const MAX_PER_LABEL: u32 = 5000;

pub async fn read(store: &Store, site: SiteId) -> Result<Vec<Labelled>> {
    let mut visits = Vec::new();
    for &label in Label::ALL {
        for id in store.labelled(site, label, MAX_PER_LABEL).await? {
            let assessment = store.assessment(site, &id).await?;
            visits.extend(assessment.and_then(|it| labelled(it, label)));
        }
    }
    Ok(visits)
}

fn labelled(assessment: Assessment, label: Label) -> Option<Labelled> {
    let records = super::behaviour(&assessment)?;
    let facts = Answer::of(&assessment)
        .map(|it| it.facts())
        .unwrap_or_default();
    let mailbox = facts.email.as_ref().and_then(|it| it.canonical.clone());
    let owners = [assessment.account, mailbox.or(assessment.email)];
    Some(Labelled {
        time_unix_ms: assessment.time_unix_ms,
        is_fraud: label == Label::Fraud,
        owners: owners.into_iter().flatten().collect(),
        records,
        facts,
    })
}
