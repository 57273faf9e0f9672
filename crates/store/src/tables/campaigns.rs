//! The `campaigns` table. Commands and the dashboard change it, and scorers follow its `news`.

use kinesic_detect::account::Settings;
use kinesic_detect::campaigns::{CampaignId, Signature, Tie, Ties};
use kinesic_engine::campaign::{CampaignCase, Source, Status, file};
use kinesic_wire::SiteId;

use super::{Write, alerts, campaign_members, outcomes};
use crate::sql::{Query, Row, Tx, sql};
use crate::{Entry, Named, Result, Store, StoreError, Vault};

/// Held to add or change a campaign: after the locks on accounts and baselines, and before the ledger's.
const LOCK: &str = "campaigns";
/// The `news` of a campaign that was dismissed.
const FORGET: &str = "";

/// What a site's memory has yet to be told of a campaign.
pub struct CampaignNews {
    pub site: SiteId,
    pub id: CampaignId,
    /// To be adopted. With none, the campaign is to be forgotten.
    pub signature: Option<Signature>,
    stored: String,
}

impl Store {
    pub async fn campaign(&self, site: SiteId, id: CampaignId) -> Result<Option<CampaignCase>> {
        select(site, id)
            .optional(&self.db)
            .await?
            .as_ref()
            .map(read)
            .transpose()
    }

    /// Those that were active last come first.
    pub async fn campaigns(&self, site: SiteId, limit: usize) -> Result<Vec<CampaignCase>> {
        let text = "SELECT * FROM campaigns WHERE site = $1 ORDER BY active_unix_ms DESC LIMIT $2";
        let rows = sql(text).bind(site).bind(limit).all(&self.db).await?;
        rows.iter().map(read).collect()
    }

    /// Every site's view of each campaign that formed at one, and was active since that time.
    pub async fn campaigns_active_since(&self, unix_ms: u64) -> Result<Vec<CampaignCase>> {
        let text = "SELECT * FROM campaigns WHERE id IN
                    (SELECT id FROM campaigns WHERE source = 'formed' AND active_unix_ms >= $1)";
        let rows = sql(text).bind(unix_ms).all(&self.db).await?;
        rows.iter().map(read).collect()
    }

    /// Has the site recognise a campaign from elsewhere. An import confirms it, even if the site had
    /// dismissed it. Sharing changes no status.
    pub async fn offer_campaign(
        &self,
        site: SiteId,
        signature: &Signature,
        (source, source_size): (Source, u32),
        now_unix_ms: u64,
    ) -> Result<()> {
        let text = "INSERT INTO campaigns (site, id, source, status, ties, size, source_size,
                                           began_unix_ms, active_unix_ms, news)
                    SELECT id, $2, $3, $4, $5, 0, $6, $7, $7, $8 FROM sites WHERE id = $1
                    ON CONFLICT (site, id) DO UPDATE SET source_size = $6, news = $8,
                        status = CASE $4 WHEN 'open' THEN campaigns.status ELSE $4 END
                    WHERE $4 <> 'open' OR campaigns.status <> 'dismissed'";
        let status = match source {
            Source::Imported => Status::Confirmed,
            Source::Formed | Source::Shared => Status::Open,
        };
        let offer = (sql(text).bind(site).bind(signature.id.to_string()))
            .bind(source.name())
            .bind(status.name())
            .bind(names(signature.ties))
            .bind(source_size)
            .bind(now_unix_ms)
            .bind(file::write(signature).map_err(std::io::Error::from)?);
        let mut tx = self.db.begin().await?;
        tx.lock(LOCK).await?;
        offer.run(&mut tx).await?;
        if source == Source::Imported {
            let entry = entry("campaign_imported", site, signature.id).at(now_unix_ms);
            self.ledger.append(&mut tx, entry).await?;
        }
        tx.commit().await
    }

    /// Dismissing it also frees the accounts that it sent to review. False, with nothing changed, if
    /// the site has no such campaign, or has dismissed it.
    pub async fn decide_campaign(
        &self,
        site: SiteId,
        id: CampaignId,
        status: Status,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<bool> {
        let mut tx = self.db.begin().await?;
        tx.lock(outcomes::LOCK).await?;
        if status == Status::Dismissed {
            campaign_members::free(&mut tx, &self.vault, site, id, settings, now_unix_ms).await?;
        }
        tx.lock(LOCK).await?;
        let text = "UPDATE campaigns SET status = $3, news = coalesce($4, news)
                    WHERE site = $1 AND id = $2 AND status <> 'dismissed'";
        let update = (sql(text)
            .bind(site)
            .bind(id.to_string())
            .bind(status.name()))
        .bind((status == Status::Dismissed).then_some(FORGET));
        if update.run(&mut tx).await? == 0 {
            return Ok(false);
        }
        let entry = entry("campaign_decided", site, id).word("status", status.name());
        self.ledger.append(&mut tx, entry.at(now_unix_ms)).await?;
        tx.commit().await?;
        Ok(true)
    }

    /// News that this version cannot read is left for one that can.
    pub async fn campaign_news(&self) -> Result<Vec<CampaignNews>> {
        let mut all = Vec::new();
        let query = sql("SELECT site, id, news FROM campaigns WHERE news IS NOT NULL");
        for row in query.all(&self.db).await? {
            let stored: String = row.get("news")?;
            if let Ok(signature) = (stored != FORGET).then(|| file::read(&stored)).transpose() {
                all.push(CampaignNews {
                    site: row.get("site")?,
                    id: id_in(&row, "id")?,
                    signature,
                    stored,
                });
            }
        }
        Ok(all)
    }

    /// The memory has been told. `members` are the ids of the earlier assessments that it then found.
    pub async fn settle_campaign_news(
        &self,
        news: &CampaignNews,
        members: &[String],
        now_unix_ms: u64,
    ) -> Result<()> {
        let text = "UPDATE campaigns SET size = size + $3, news = nullif(news, $4)
                    WHERE site = $1 AND id = $2";
        let update = sql(text).bind(news.site).bind(news.id.to_string());
        let mut tx = self.db.begin().await?;
        tx.lock(LOCK).await?;
        (update.bind(members.len()).bind(&news.stored).run(&mut tx)).await?;
        campaign_members::add_earlier(&mut tx, news.site, news.id, members, now_unix_ms).await?;
        tx.commit().await
    }

    /// A site's decision lasts while the campaign is active at any site, which might share it again.
    pub(crate) async fn expire_campaigns(&self, before_unix_ms: u64) -> Result<()> {
        let text = "DELETE FROM campaigns
                    WHERE id NOT IN (SELECT id FROM campaigns WHERE active_unix_ms >= $1)";
        let delete = sql(text).bind(before_unix_ms);
        delete.run(&self.db).await.map(drop)
    }
}

/// Adds each member to its campaign. The first one that a site stores raises the alert.
pub async fn join(tx: &mut Tx, vault: &Vault, stored: &[&Write]) -> Result<()> {
    // A member of a dismissed campaign shows that some replica has missed the news.
    let upsert = "INSERT INTO campaigns (site, id, source, status, ties, size, source_size,
                                         began_unix_ms, active_unix_ms)
                  VALUES ($1, $2, 'formed', 'open', $3, $4, 0, $5, $5)
                  ON CONFLICT (site, id) DO UPDATE SET ties = $3, size = $4, active_unix_ms = $5,
                      news = CASE campaigns.status WHEN 'dismissed' THEN '' ELSE campaigns.news END";
    for write in stored {
        let (assessment, Some(membership)) = (&write.assessment, &write.effects.campaign) else {
            continue;
        };
        let (site, now_unix_ms) = (assessment.site, assessment.time_unix_ms);
        let mut campaign = membership.campaign;
        tx.lock(LOCK).await?;
        match select(site, campaign.id).optional(&mut *tx).await? {
            None => alerts::queue(tx, vault, &[&membership.alert]).await?,
            Some(row) => {
                let known = read(&row)?;
                campaign.ties = campaign.ties.union(known.ties);
                campaign.size = campaign.size.max(known.size);
            }
        }
        let query = sql(upsert).bind(site).bind(campaign.id.to_string());
        let query = query.bind(names(campaign.ties)).bind(campaign.size);
        query.bind(now_unix_ms).run(&mut *tx).await?;
        campaign_members::add(tx, assessment, campaign.id).await?;
        campaign_members::add_earlier(tx, site, campaign.id, &membership.earlier, now_unix_ms)
            .await?;
    }
    Ok(())
}

pub fn id_in(row: &Row, column: &'static str) -> Result<CampaignId> {
    (row.get::<String>(column)?.parse()).map_err(|_| StoreError::Damaged("campaign"))
}

fn select(site: SiteId, id: CampaignId) -> Query {
    (sql("SELECT * FROM campaigns WHERE site = $1 AND id = $2").bind(site)).bind(id.to_string())
}

fn entry(kind: &'static str, site: SiteId, id: CampaignId) -> Entry {
    Entry::new(kind).site(site).with("campaign", id.to_string())
}

fn names(ties: Ties) -> String {
    Vec::from_iter(ties.iter().map(Tie::name)).join(" ")
}

fn read(row: &Row) -> Result<CampaignCase> {
    let (ties, damaged) = (row.get::<String>("ties")?, || {
        StoreError::Damaged("campaign")
    });
    let is_named = |tie: &Tie| ties.split(' ').any(|name| name == tie.name());
    Ok(CampaignCase {
        site: row.get("site")?,
        id: id_in(row, "id")?,
        source: row.named("source")?.ok_or_else(damaged)?,
        status: row.named("status")?.ok_or_else(damaged)?,
        ties: Tie::ALL.into_iter().filter(is_named).collect(),
        size: row.get("size")?,
        source_size: row.get("source_size")?,
        began_unix_ms: row.get("began_unix_ms")?,
        active_unix_ms: row.get("active_unix_ms")?,
    })
}
