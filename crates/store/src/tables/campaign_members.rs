//! The `campaign_members` table. A member that is found after its verdict waits here for a scorer
//! to look at its account, because its own assessment may still be on its way to the disk.

use std::collections::BTreeMap;

use kinesic_detect::account::Settings;
use kinesic_detect::campaigns::CampaignId;
use kinesic_engine::account::{Amendment, Draft};
use kinesic_engine::campaign;
use kinesic_engine::record::Header;
use kinesic_wire::SiteId;

use super::{account_updates, campaigns, outcomes};
use crate::sql::{On, Row, Tx, insert_rows, sql};
use crate::{Result, Store, Vault};

const INSERT: &str =
    "INSERT INTO campaign_members (site, assessment, campaign, time_unix_ms, found)";
const UNLESS_KNOWN: &str = "ON CONFLICT (site, assessment) DO NOTHING";
/// Longer than any commit may take. An assessment that is still missing then was erased or refused.
const WAITS_FOR_MS: u64 = 60_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Member {
    pub campaign: CampaignId,
    pub was_found_afterwards: bool,
}

impl Store {
    pub async fn campaign_of(&self, site: SiteId, assessment: &str) -> Result<Option<Member>> {
        find((&self.db).into(), site, assessment).await
    }

    /// How many members came in each step of time, by its start. A step with none is left out.
    pub async fn campaign_growth(
        &self,
        site: SiteId,
        id: CampaignId,
        step_ms: u64,
    ) -> Result<BTreeMap<u64, u64>> {
        let text =
            "SELECT time_unix_ms / $3 * $3 AS start, count(*) AS members FROM campaign_members
                    WHERE site = $1 AND campaign = $2 AND found <> 'waiting' GROUP BY 1";
        let query = sql(text).bind(site).bind(id.to_string()).bind(step_ms);
        let read = |row: &Row| Ok((row.get("start")?, row.get("members")?));
        query.all(&self.db).await?.iter().map(read).collect()
    }

    /// Waiting members whose assessments are stored, each as its site and its id. Forgets those
    /// whose assessments never came.
    pub async fn waiting_members(
        &self,
        now_unix_ms: u64,
        limit: u32,
    ) -> Result<Vec<(SiteId, String)>> {
        let text = "SELECT m.site, m.assessment, m.time_unix_ms, a.id FROM campaign_members m
                    LEFT JOIN assessments a ON a.site = m.site AND a.id = m.assessment
                    WHERE m.found = 'waiting' ORDER BY m.time_unix_ms LIMIT $1";
        let mut stored = Vec::new();
        for row in sql(text).bind(limit).all(&self.db).await? {
            let (site, id): (SiteId, String) = (row.get("site")?, row.get("assessment")?);
            if row.get::<Option<String>>("id")?.is_some() {
                stored.push((site, id));
            } else if now_unix_ms.abs_diff(row.get("time_unix_ms")?) > WAITS_FOR_MS {
                self.forget_member(site, &id).await?;
            }
        }
        Ok(stored)
    }

    /// Ends a member's wait, and sends its account to review if the engine says so. Of several
    /// replicas, only one does.
    pub async fn settle_member(
        &self,
        site: SiteId,
        id: &str,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<()> {
        let Some(record) = self.readable_record(site, id).await? else {
            return self.forget_member(site, id).await;
        };
        let text = "UPDATE campaign_members SET found = 'afterwards', time_unix_ms = $3
                    WHERE site = $1 AND assessment = $2 AND found = 'waiting'
                    RETURNING (SELECT status FROM campaigns
                               WHERE site = $1 AND id = campaign_members.campaign) AS status";
        let claim = sql(text)
            .bind(site)
            .bind(id)
            .bind(record.header.time_unix_ms);
        let mut tx = self.db.begin().await?;
        tx.lock(outcomes::LOCK).await?;
        let Some(claimed) = claim.optional(&mut tx).await? else {
            return Ok(());
        };
        let outcome = outcomes::find((&mut tx).into(), site, id).await?;
        if claimed.named("status")? != Some(campaign::Status::Dismissed)
            && campaign::calls_for_review(&record, outcome)
        {
            let (vault, header) = (&self.vault, &record.header);
            let mark = |draft: &mut Draft| draft.amend(Amendment::InCampaign(true));
            account_updates::amend(&mut tx, vault, header, settings, now_unix_ms, mark).await?;
        }
        tx.commit().await
    }

    async fn forget_member(&self, site: SiteId, id: &str) -> Result<()> {
        let delete = sql("DELETE FROM campaign_members WHERE site = $1 AND assessment = $2");
        delete.bind(site).bind(id).run(&self.db).await.map(drop)
    }
}

pub async fn find(on: On<'_>, site: SiteId, assessment: &str) -> Result<Option<Member>> {
    let query = sql("SELECT * FROM campaign_members WHERE site = $1 AND assessment = $2");
    let read = |row: Row| {
        Ok(Member {
            campaign: campaigns::id_in(&row, "campaign")?,
            was_found_afterwards: row.get::<String>("found")? != "at_once",
        })
    };
    let row = query.bind(site).bind(assessment).optional(on).await?;
    row.map(read).transpose()
}

pub async fn add(tx: &mut Tx, assessment: &Header, campaign: CampaignId) -> Result<()> {
    let row = [
        assessment.site.into(),
        assessment.id.as_str().into(),
        campaign.to_string().into(),
        assessment.time_unix_ms.into(),
        "at_once".into(),
    ];
    (insert_rows(tx, INSERT, vec![row], UNLESS_KNOWN).await).map(drop)
}

pub async fn add_earlier(
    tx: &mut Tx,
    site: SiteId,
    campaign: CampaignId,
    ids: &[String],
    now_unix_ms: u64,
) -> Result<()> {
    let row = |id: &String| {
        let campaign = campaign.to_string();
        [
            site.into(),
            id.into(),
            campaign.into(),
            now_unix_ms.into(),
            "waiting".into(),
        ]
    };
    (insert_rows(tx, INSERT, ids.iter().map(row).collect(), UNLESS_KNOWN).await).map(drop)
}

/// Takes the campaign off the accounts of the members that were found afterwards, unless another
/// campaign holds them too.
pub async fn free(
    tx: &mut Tx,
    vault: &Vault,
    site: SiteId,
    campaign: CampaignId,
    settings: &Settings,
    now_unix_ms: u64,
) -> Result<()> {
    let text = "SELECT a.account_hash FROM campaign_members m
                JOIN campaigns c ON c.site = m.site AND c.id = m.campaign
                JOIN assessments a ON a.site = m.site AND a.id = m.assessment
                WHERE m.site = $1 AND m.found = 'afterwards' AND c.status <> 'dismissed'
                AND a.account_hash IS NOT NULL
                GROUP BY a.account_hash HAVING min(m.campaign) = $2 AND max(m.campaign) = $2";
    let rows = (sql(text)
        .bind(site)
        .bind(campaign.to_string())
        .all(&mut *tx))
    .await?;
    let keys = rows.iter().map(|row| row.get("account_hash"));
    let keys = keys.collect::<Result<Vec<_>>>()?;
    let free = |draft: &mut Draft| draft.amend(Amendment::InCampaign(false));
    account_updates::amend_all(tx, vault, (site, &keys), settings, now_unix_ms, free).await
}

/// Those of the assessments that these rows name by `site` and `id`.
pub async fn remove(tx: &mut Tx, assessments: &[Row]) -> Result<()> {
    let delete = "DELETE FROM campaign_members
                  WHERE (site, assessment) IN (SELECT column1, column2 FROM (";
    outcomes::delete_of(tx, delete, assessments).await
}
