//! A bounded look at a site's assessments. Their ids begin with their time, in 12 hex digits.

use kinesic_wire::SiteId;

use crate::sql::sql;
use crate::{Result, Store};

const SLICES: u64 = 100;

impl Store {
    pub async fn latest_assessment_id(&self, site: SiteId) -> Result<Option<String>> {
        let query = sql("SELECT max(id) AS id FROM assessments WHERE site = $1");
        query.bind(site).one(&self.db).await?.get("id")
    }

    /// The ids of all assessments since a time, oldest first. If there are over `most`, then a
    /// sample that is spread evenly over their time, and `true`.
    pub async fn sample_assessments(
        &self,
        site: SiteId,
        since_unix_ms: u64,
        most: usize,
    ) -> Result<(Vec<String>, bool)> {
        (self.sample_period(site, since_unix_ms..0xffff_ffff_ffff, most)).await
    }

    /// The same, of a period in Unix milliseconds.
    pub async fn sample_period(
        &self,
        site: SiteId,
        period: std::ops::Range<u64>,
        most: usize,
    ) -> Result<(Vec<String>, bool)> {
        let all = (self.ids(site, period.start, period.end, most.saturating_add(1))).await?;
        if all.len() <= most {
            return Ok((all, false));
        }
        let first = time_of(all.first()).unwrap_or(period.start);
        let last = time_of(self.latest_assessment_id(site).await?.as_ref()).unwrap_or(first);
        let last = last.min(period.end.saturating_sub(1));
        let edge = |slice| first + (last.saturating_sub(first) + 1) * slice / SLICES;
        let mut sample = Vec::new();
        for slice in 0..SLICES {
            // What a quiet slice leaves goes to those after it.
            let share = (most - sample.len()).div_ceil((SLICES - slice) as usize);
            sample.extend(self.ids(site, edge(slice), edge(slice + 1), share).await?);
        }
        Ok((sample, true))
    }

    async fn ids(
        &self,
        site: SiteId,
        from_unix_ms: u64,
        to_unix_ms: u64,
        most: usize,
    ) -> Result<Vec<String>> {
        let text = "SELECT id FROM assessments WHERE site = $1 AND id >= $2 AND id < $3
                    ORDER BY id LIMIT $4";
        let [from, to] = [from_unix_ms, to_unix_ms].map(|time| format!("{time:012x}"));
        let query = sql(text).bind(site).bind(from).bind(to).bind(most);
        query
            .all(&self.db)
            .await?
            .iter()
            .map(|row| row.get("id"))
            .collect()
    }
}

fn time_of(id: Option<&String>) -> Option<u64> {
    u64::from_str_radix(id?.get(..12)?, 16).ok()
}
