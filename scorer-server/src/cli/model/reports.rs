//! What `kinesic model` prints.

use kinesic_lab::drift::Shift;
use kinesic_lab::train::adapt::Report;
use kinesic_store::{ModelChoice, Site, Store, StoredModel};
use serde_json::{Value, json};

use crate::cli::output::Output;
use crate::learning::comparison::Comparison;
use crate::learning::drift::{self, Drift};
use crate::settings::ModelSettings;
use crate::{clock, learning};

pub fn standing(site: &Site, choice: &ModelChoice) -> String {
    let in_force = (choice.in_force()).unwrap_or("the scorer's own model (built in, or --model)");
    let shadow = choice.shadow.as_deref().unwrap_or("none");
    format!(
        "{} is judged by {in_force}, with {shadow} in shadow.",
        site.name
    )
}

pub async fn list(store: &Store, site: &Site) -> anyhow::Result<Output> {
    let (models, choice) = (
        store.models(site.id).await?,
        store.model_choice(site.id).await?,
    );
    let report = |it: &StoredModel| serde_json::from_str::<Report>(&it.report).ok();
    let entry = |it: &StoredModel| -> Value {
        let created = clock::rfc3339(it.created_unix_ms);
        json!({ "version": it.version, "created": created, "training": report(it) })
    };
    let row = |it: &StoredModel| {
        let origin = report(it).map_or_else(String::new, |it| {
            format!(
                "from {}, on {} of fraud and {} people",
                it.parent, it.fraud, it.people
            )
        });
        format!(
            "{}  {}  {origin}\n",
            it.version,
            clock::rfc3339(it.created_unix_ms)
        )
    };
    Ok(Output {
        json: json!({
            "site": site.name,
            "in_force": choice.in_force(),
            "shadow": choice.shadow,
            "models": Vec::from_iter(models.iter().map(entry)),
        }),
        text: String::from_iter(models.iter().map(row)) + &standing(site, &choice),
    })
}

pub async fn compare(store: &Store, site: &Site, version: &str) -> anyhow::Result<Output> {
    learning::stored(store, site.id, version).await?;
    let comparison = Comparison::of(store, site.id, version).await?;
    let line = |name: &str, cells: [String; 5]| {
        format!(
            "{name:16}{}\n",
            cells.map(|cell| format!("{cell:>16}")).concat()
        )
    };
    let rows =
        (comparison.rows()).map(|(name, counts)| line(name, counts.map(|it| it.to_string())));
    Ok(Output {
        text: line("", Comparison::COLUMNS.map(String::from)) + &rows.concat(),
        json: json!({ "site": site.name, "model": version, "stopped": comparison }),
    })
}

pub async fn drift(store: &Store, site: &Site, settings: &ModelSettings) -> anyhow::Result<Output> {
    let model = learning::in_force(store, site.id, settings.train.model.as_deref()).await?;
    let drift = Drift::measure(store, site.id, model.into(), clock::now_unix_ms()).await?;
    let threshold = settings.drift_threshold;
    let drifted = drift.iter().flat_map(|it| it.drifted(threshold));
    let drifted = Vec::from_iter(drifted.map(|it| &it.feature));
    let row = |it: &Shift| {
        let mark = if it.exceeds(threshold) {
            "  drifted"
        } else {
            ""
        };
        format!(
            "{:34}{:7.3}{:7.3}{:7.3}{mark}\n",
            it.feature, it.psi, it.kl, it.noise
        )
    };
    let text = drift.as_ref().map_or_else(drift::too_few, |drift| {
        let heading = format!("{:34}{:>7}{:>7}{:>7}", "Feature", "PSI", "KL", "Noise");
        format!(
            "{heading}\n{}{}\n{} of {} features are past both a PSI of {threshold} and the noise.",
            String::from_iter(drift.features.iter().map(row)),
            drift.basis(),
            drifted.len(),
            drift.features.len()
        )
    });
    Ok(Output {
        json: json!({ "site": site.name, "threshold": threshold, "drifted": drifted, "drift": drift }),
        text,
    })
}
