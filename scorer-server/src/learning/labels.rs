//! A site's labelled assessments, as the trainer takes them.

use kinesic_engine::AssessmentRecord;
use kinesic_lab::train::adapt::Labelled;
use kinesic_store::{Label, Named, Result, Store};
use kinesic_wire::SiteId;

const MAX_PER_LABEL: u32 = 5000;

pub async fn read(store: &Store, site: SiteId) -> Result<Vec<Labelled>> {
    let mut visits = Vec::new();
    for &label in Label::ALL {
        for id in store.labelled(site, label, MAX_PER_LABEL).await? {
            let record = store.assessment_record(site, &id).await?;
            visits.extend(record.and_then(|it| labelled(&it, label)));
        }
    }
    Ok(visits)
}

fn labelled(record: &AssessmentRecord, label: Label) -> Option<Labelled> {
    Some(Labelled {
        time_unix_ms: record.header.time_unix_ms,
        is_fraud: label == Label::Fraud,
        owners: record.owners(),
        records: super::behaviour(record)?,
        facts: record.detector_facts(),
    })
}
