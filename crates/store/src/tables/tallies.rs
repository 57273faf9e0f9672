//! The `tallies` table. The kinds and the names under them are a stored format.

use std::collections::BTreeMap;

use kinesic_detect::Decision;
use kinesic_wire::SiteId;

use crate::sealed::Sealed;
use crate::sql::{ROWS_PER_DELETE, Row, Tx, insert_rows, sql};
use crate::tally::bound_us;
use crate::{Decisions, Label, Named, Result, Store, Tallied, Tallies};

pub const HOUR_MS: u64 = 3_600_000;

const DECISION: &str = "decision";
const REASON: &str = "reason";
/// Named `{decision} {label}`.
const LABEL: &str = "label";
const TOOK: &str = "took_us";
/// Named `{given} {ruled}`.
const SHADOW: &str = "shadow";
/// Named `{decision} {variant} {test}`.
const VARIANT: &str = "variant";

/// By site, hour, kind and name.
type Changes = BTreeMap<(u32, u64, &'static str, String), i64>;

impl Store {
    /// Of the hours that begin at or after the time.
    pub async fn tallies(&self, site: SiteId, since_unix_ms: u64) -> Result<Tallies> {
        let text = "SELECT kind, name, CAST(sum(total) AS BIGINT) AS total FROM tallies
                    WHERE site = $1 AND hour_unix_ms >= $2 GROUP BY name, kind";
        let mut tallies = Tallies::default();
        for row in sql(text)
            .bind(site)
            .bind(since_unix_ms)
            .all(&self.db)
            .await?
        {
            let (kind, name): (String, String) = (row.get("kind")?, row.get("name")?);
            // What a later version counts is passed over.
            let _ = take(&mut tallies, &kind, &name, row.get("total")?);
        }
        Ok(tallies)
    }

    /// By the hour's start. An hour with no assessment is left out.
    pub async fn hourly_decisions(
        &self,
        site: SiteId,
        since_unix_ms: u64,
    ) -> Result<BTreeMap<u64, Decisions>> {
        let text = "SELECT hour_unix_ms, name, total FROM tallies
                    WHERE site = $1 AND hour_unix_ms >= $2 AND kind = $3";
        let query = sql(text).bind(site).bind(since_unix_ms).bind(DECISION);
        let mut hours = BTreeMap::<_, Decisions>::new();
        for row in query.all(&self.db).await? {
            let (decision, total) = (row.get::<String>("name")?, row.get("total")?);
            let hour = hours.entry(row.get("hour_unix_ms")?).or_default();
            hour.extend(Decision::named(&decision).map(|it| (it, total)));
        }
        Ok(hours)
    }

    /// How long the cases that reviewers decided last had been open, in milliseconds.
    pub async fn review_waits_ms(
        &self,
        site: SiteId,
        since_unix_ms: u64,
        limit: u32,
    ) -> Result<Vec<u64>> {
        let text = "SELECT closed_unix_ms - opened_unix_ms AS wait FROM review_cases
                    WHERE site = $1 AND closed_by = 'review' AND closed_unix_ms >= $2
                    ORDER BY closed_unix_ms DESC LIMIT $3";
        let query = sql(text).bind(site).bind(since_unix_ms).bind(limit);
        // Replicas' clocks may differ.
        let wait = |row: &Row| Ok(row.get::<i64>("wait")?.try_into().unwrap_or(0));
        query.all(&self.db).await?.iter().map(wait).collect()
    }

    /// The end of the latest hour, up to the time, in which the reason was given.
    pub(super) async fn reason_ends(
        &self,
        site: SiteId,
        reason: &str,
        until_unix_ms: u64,
    ) -> Result<Option<u64>> {
        let text = "SELECT hour_unix_ms FROM tallies
                    WHERE site = $1 AND hour_unix_ms <= $2 AND kind = $3 AND name = $4
                    ORDER BY hour_unix_ms DESC LIMIT 1";
        let query = sql(text).bind(site).bind(until_unix_ms).bind(REASON);
        let row = query.bind(reason).optional(&self.db).await?;
        let end = |row: Row| Ok(row.get::<u64>("hour_unix_ms")?.saturating_add(HOUR_MS));
        row.map(end).transpose()
    }

    /// The hours that ended before the time.
    pub(crate) async fn expire_tallies(&self, before_unix_ms: u64) -> Result<()> {
        let text = "DELETE FROM tallies WHERE (site, hour_unix_ms, kind, name) IN
                    (SELECT site, hour_unix_ms, kind, name FROM tallies
                     WHERE site IN (SELECT id FROM sites) AND hour_unix_ms < $1 LIMIT $2)";
        let query = sql(text).bind(before_unix_ms.saturating_sub(HOUR_MS));
        query.bind(ROWS_PER_DELETE).run_until_done(&self.db).await
    }
}

pub async fn add(tx: &mut Tx, assessments: &[(&Sealed, &Tallied)]) -> Result<()> {
    let mut changes = Changes::new();
    for (sealed, tallied) in assessments {
        for (kind, name) in names(sealed, tallied) {
            let key = (sealed.site.0, hour(sealed.time_unix_ms), kind, name);
            *changes.entry(key).or_default() += 1;
        }
    }
    write(tx, changes).await
}

/// Before an assessment's label changes, and under the lock of `outcomes`.
pub async fn relabel(tx: &mut Tx, site: SiteId, id: &str, label: Label) -> Result<()> {
    let text = "SELECT a.time_unix_ms, a.decision, o.label FROM assessments a
                LEFT JOIN outcomes o ON o.site = a.site AND o.assessment = a.id
                WHERE a.site = $1 AND a.id = $2 AND a.decision IS NOT NULL
                    AND a.site IN (SELECT id FROM sites)";
    let Some(row) = sql(text).bind(site).bind(id).optional(&mut *tx).await? else {
        return Ok(());
    };
    let (hour, decision) = (
        hour(row.get("time_unix_ms")?),
        row.get::<String>("decision")?,
    );
    let mut changes = Changes::new();
    for (label, change) in [(row.named::<Label>("label")?, -1), (Some(label), 1)] {
        if let Some(label) = label {
            let name = format!("{decision} {}", label.name());
            *changes.entry((site.0, hour, LABEL, name)).or_default() += change;
        }
    }
    write(tx, changes).await
}

/// Counts the labels of a database whose assessments have only now been counted.
pub async fn add_all_labels(tx: &mut Tx) -> Result<()> {
    let text = "INSERT INTO tallies
                SELECT a.site, a.time_unix_ms / $1 * $1, $2, a.decision || ' ' || o.label, count(*)
                FROM outcomes o JOIN assessments a ON a.site = o.site AND a.id = o.assessment
                WHERE o.label IS NOT NULL AND a.decision IS NOT NULL GROUP BY 1, 2, 4";
    sql(text).bind(HOUR_MS).bind(LABEL).run(tx).await.map(drop)
}

fn names(sealed: &Sealed, tallied: &Tallied) -> Vec<(&'static str, String)> {
    let Some(given) = sealed.decision.as_deref() else {
        return Vec::new();
    };
    let ruled = tallied.shadow.map_or(given, |it| it.name());
    let variant = |(test, variant): &(_, _)| (VARIANT, format!("{ruled} {variant} {test}"));
    let reasons = sealed.reasons.split_whitespace();
    (reasons.map(|code| (REASON, code.into())))
        .chain([(DECISION, given.into())])
        .chain(tallied.took.map(|it| (TOOK, bound_us(it).to_string())))
        .chain(tallied.shadow.map(|_| (SHADOW, format!("{given} {ruled}"))))
        .chain(tallied.variant.as_ref().map(variant))
        .collect()
}

fn take(tallies: &mut Tallies, kind: &str, name: &str, total: i64) -> Option<()> {
    let total = u64::try_from(total).ok().filter(|it| *it > 0)?;
    let (first, rest) = name.split_once(' ').unwrap_or((name, ""));
    let count = |decisions: &mut Decisions, name| {
        *decisions.entry(Decision::named(name)?).or_default() += total;
        Some(())
    };
    match kind {
        DECISION => count(&mut tallies.decisions, name)?,
        REASON => tallies.reasons.extend([(name.into(), total)]),
        LABEL => (tallies.labels).push((Decision::named(first)?, Label::named(rest)?, total)),
        TOOK => tallies.took_us.extend([(name.parse().ok()?, total)]),
        SHADOW => {
            count(&mut tallies.shadow_given, first)?;
            count(&mut tallies.shadow_ruled, rest)?;
        }
        VARIANT => {
            let (variant, test) = rest.split_once(' ')?;
            let decisions = tallies.variants.entry((test.into(), variant.into()));
            count(decisions.or_default(), first)?;
        }
        _ => {}
    }
    Some(())
}

async fn write(tx: &mut Tx, changes: Changes) -> Result<()> {
    let rows = (changes.into_iter()).map(|((site, hour, kind, name), total)| {
        [
            site.into(),
            hour.into(),
            kind.into(),
            name.into(),
            total.into(),
        ]
    });
    let before = "INSERT INTO tallies (site, hour_unix_ms, kind, name, total)";
    let after = "ON CONFLICT (site, hour_unix_ms, kind, name)
                 DO UPDATE SET total = tallies.total + excluded.total";
    insert_rows(tx, before, rows.collect(), after)
        .await
        .map(drop)
}

fn hour(unix_ms: u64) -> u64 {
    unix_ms - unix_ms % HOUR_MS
}
