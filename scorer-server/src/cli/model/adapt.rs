//! `kinesic train --database`.

use std::path::Path;

use anyhow::ensure;
use kinesic_lab::train::adapt::{self, Backtest, Figures, RECALLS, Report};
use serde_json::json;

use crate::cli::database::with_site;
use crate::cli::output::Output;
use crate::cli::recordings::reserve;
use crate::settings::TrainSettings;
use crate::{clock, learning};

pub fn run(
    settings: TrainSettings,
    site: Option<String>,
    out: Option<&Path>,
    seed: u64,
) -> anyhow::Result<Output> {
    let write = out.map(reserve).transpose()?;
    with_site((settings.database, site), async |store, site| {
        let current = learning::in_force(store, site.id, settings.model.as_deref()).await?;
        let visits = learning::labels::read(store, site.id).await?;
        let (model, report) = adapt::adapt(&current, visits, seed)?;
        let version = model.version();
        ensure!(
            version != current.version(),
            "the labels give no reason to change model {version}; nothing was stored"
        );
        let stored = serde_json::to_string(&report)?;
        (store.add_model(site.id, &model, &stored, clock::now_unix_ms())).await?;
        if let Some(write) = write {
            write(&model.parameters().to_bytes())?;
        }
        Ok(Output {
            json: json!({ "site": site.name, "version": version, "training": report }),
            text: describe(version, &report),
        })
    })
}

fn describe(version: &str, report: &Report) -> String {
    let backtest = report.backtest.as_ref().map_or_else(
        || {
            "No backtest: it needs both fraud and people, in earlier visits and in later ones.\n"
                .into()
        },
        table,
    );
    format!(
        "Adjusted model {} on {} visits of fraud and {} of people.\n{backtest}\
         Stored model {version}. It judges nothing yet; try it with `kinesic model shadow {version}`.",
        report.parent, report.fraud, report.people
    )
}

fn table(test: &Backtest) -> String {
    let column = |it: &Figures| {
        let precisions = it.precision_at_recall.iter();
        let precisions = precisions.map(|point| format!("{:.3}", point.precision));
        Vec::from_iter(
            precisions.chain([it.fraud_stopped, it.people_stopped].map(|it| it.to_string())),
        )
    };
    let recalls = RECALLS.map(|recall| format!("Precision at recall {recall:.2}"));
    let names = recalls.into_iter().chain([
        format!("Fraud stopped, of {}", test.fraud),
        format!("People stopped, of {}", test.people),
    ]);
    let rows = names.zip(column(&test.current)).zip(column(&test.adjusted));
    let rows =
        rows.map(|((name, current), adjusted)| format!("  {name:26}{current:>9}{adjusted:>9}\n"));
    let warning = match test.adjusted.people_stopped > test.current.people_stopped {
        true => "Warning: the adjusted model stops more people than the current one.\n",
        false => "",
    };
    format!(
        "Backtest on {} later slices, without {} visits of accounts seen earlier:\n{:>37}{:>9}\n{}{warning}",
        test.slices,
        test.left_out,
        "current",
        "adjusted",
        String::from_iter(rows)
    )
}
