//! What earlier releases offered, in terms of what has replaced it. The scorer uses none of it.

use std::sync::Arc;
use std::time::UNIX_EPOCH;

use kinesic_detect::account::{ActivitySummary, Settings};
use kinesic_detect::campaigns::{Arrival, Reference, Sample};
use kinesic_engine::account::Draft;
use kinesic_engine::record::Header;
pub use kinesic_engine::record::Shadow as Shadowed;
use kinesic_engine::tab::TabChange;
use kinesic_wire::record::TabId;
use kinesic_wire::{Record, SiteId};

pub use crate::audit::AuditResult as Finding;
use crate::sealed::Sealed;
use crate::sql::{Row, sql};
use crate::tables::{Write, account_updates, assessments, sightings};
use crate::{
    AccountEffect, Alert, BaselineEffect, CaseKind, Found, Outcome, Personal, RecentBehaviour,
    Recorded, Redis, Result, RetryKey, Review, ReviewCase, Search, ShadowScore, Sighting, Spend,
    Store, TabTie, Tallied, VisitKey, vault,
};

/// An assessment with its reply as text. See [`kinesic_engine::AssessmentRecord`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Assessment {
    pub site: SiteId,
    pub id: String,
    pub time_unix_ms: u64,
    pub action: Option<String>,
    pub ip: Option<String>,
    pub email: Option<String>,
    pub account: Option<String>,
    pub model: String,
    /// The JSON that the caller got.
    pub reply: String,
    /// An encoded [`kinesic_wire::VisitRecords`].
    pub records: Vec<u8>,
    /// No two assessments of a site have the same one.
    pub retry_key: Option<RetryKey>,
}

/// See [`kinesic_engine::Effects`].
#[derive(Debug, Clone, Default)]
pub struct Effects {
    pub alerts: Vec<Alert>,
    pub tallied: Tallied,
    pub review: Option<CaseKind>,
    pub shadow_score: Option<ShadowScore>,
    pub account: Option<AccountEffect>,
    pub baseline: Option<BaselineEffect>,
    pub evidence: Option<String>,
}

impl Assessment {
    pub(crate) fn new(
        it: Header,
        reply: String,
        records: Vec<u8>,
        retry_key: Option<RetryKey>,
    ) -> Self {
        Self {
            site: it.site,
            id: it.id,
            time_unix_ms: it.time_unix_ms,
            action: it.action,
            ip: it.ip,
            email: it.email,
            account: it.account,
            model: it.model,
            reply,
            records,
            retry_key,
        }
    }

    pub(crate) fn header(&self) -> Header {
        Header {
            site: self.site,
            id: self.id.clone(),
            time_unix_ms: self.time_unix_ms,
            action: self.action.clone(),
            ip: self.ip.clone(),
            email: self.email.clone(),
            account: self.account.clone(),
            model: self.model.clone(),
        }
    }
}

impl Store {
    /// See [`Store::commit`].
    pub async fn record(&self, assessment: Assessment, spend: Option<Spend>) -> Result<Recorded> {
        (self.record_with(assessment, spend, Effects::default())).await
    }

    /// See [`Store::commit`].
    pub async fn record_with(
        &self,
        assessment: Assessment,
        spend: Option<Spend>,
        effects: Effects,
    ) -> Result<Recorded> {
        let write = Write {
            assessment: assessment.header(),
            sealed: Sealed::of_reply(&assessment, &self.vault)?,
            effects: kinesic_engine::Effects {
                spend,
                alerts: effects.alerts,
                tallied: effects.tallied,
                review: effects.review,
                shadow_score: effects.shadow_score,
                account: effects.account,
                baseline: effects.baseline,
                evidence: effects.evidence,
                ..Default::default()
            },
        };
        self.commit_write(write).await
    }

    /// See [`Store::assessment_record`].
    pub async fn assessment(&self, site: SiteId, id: &str) -> Result<Option<Assessment>> {
        let sealed = self.sealed_by(site, "id", id).await?;
        sealed.map(|it| it.open_with_reply(&self.vault)).transpose()
    }

    /// See [`Store::first_attempt`].
    pub async fn assessment_by_retry_key(
        &self,
        site: SiteId,
        key: RetryKey,
    ) -> Result<Option<Assessment>> {
        let sealed = self.sealed_by(site, "retry_key", key).await?;
        sealed.map(|it| it.open_with_reply(&self.vault)).transpose()
    }

    /// Those with this address, email or account, newest first, from after the assessment `after`.
    pub async fn assessments_of(
        &self,
        site: SiteId,
        (kind, text): (Personal, &str),
        after: Option<&Assessment>,
        limit: u32,
    ) -> Result<Vec<Assessment>> {
        let query = sql(format!(
            "SELECT * FROM assessments WHERE {} = $1 AND (time_unix_ms, id) < ($2, $3)
             ORDER BY time_unix_ms DESC, id DESC LIMIT $4",
            assessments::hash_column(kind)
        ));
        let query = (query.bind(self.vault.hash(site, kind, text)))
            .bind(after.map_or(u64::MAX, |it| it.time_unix_ms))
            .bind(after.map_or("", |it| &it.id));
        let open = |row: &Row| Sealed::read(row)?.open_with_reply(&self.vault);
        query
            .bind(limit)
            .all(&self.db)
            .await?
            .iter()
            .map(open)
            .collect()
    }

    /// See [`Store::list`].
    pub async fn search(&self, site: SiteId, search: &Search, limit: usize) -> Result<Found> {
        (self.list_as(site, search, limit, |it| it.open_with_reply(&self.vault))).await
    }

    /// As [`Store::report`], but leaves the account and the abuse history alone.
    pub async fn report_outcome(
        &self,
        site: SiteId,
        id: &str,
        outcome: Outcome,
    ) -> Result<Option<Outcome>> {
        let reported = self.commit_report(site, id, outcome, None).await?;
        Ok(reported.map(|it| it.outcome))
    }

    /// As [`Store::resolve_case`], but a label leaves the account and the abuse history alone.
    pub async fn decide_case(&self, case: &ReviewCase, review: Review<'_>) -> Result<bool> {
        Ok(self.resolve_case(case, review, None).await?.is_some())
    }

    /// See [`Store::appeal`].
    pub async fn file_appeal(
        &self,
        assessment: &Assessment,
        message: Option<String>,
        time_unix_ms: u64,
    ) -> Result<()> {
        (self.appeal(&assessment.header(), message, time_unix_ms)).await
    }

    /// See [`ActivitySummary::clear_signup`].
    pub async fn clear_signup(
        &self,
        assessment: &Assessment,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<()> {
        let clear = |summary: &mut ActivitySummary| summary.clear_signup(assessment.time_unix_ms);
        (self.amend_account(assessment, settings, now_unix_ms, clear)).await
    }

    /// Changes the account that the assessment names. `amend` says whether to store the change.
    pub async fn amend_account(
        &self,
        assessment: &Assessment,
        settings: &Settings,
        now_unix_ms: u64,
        amend: impl FnOnce(&mut ActivitySummary) -> bool,
    ) -> Result<()> {
        let (header, mut is_changed) = (assessment.header(), false);
        let change = |draft: &mut Draft| is_changed = amend(&mut draft.summary);
        let mut tx = self.db.begin().await?;
        account_updates::amend(&mut tx, &self.vault, &header, settings, now_unix_ms, change)
            .await?;
        if is_changed {
            tx.commit().await
        } else {
            Ok(())
        }
    }

    /// For one that no token pays for. The others are stored with their [`Spend`].
    pub async fn add_sighting(&self, sighting: &Sighting) -> Result<()> {
        let mut tx = self.db.begin().await?;
        sightings::insert(&mut tx, &[sighting]).await?;
        tx.commit().await
    }

    /// False if the puzzle's proof of work came with another token. `token` is any name for this one:
    /// it may ask again, because a call that failed is retried.
    pub async fn spend_proof(
        &self,
        puzzle: &[u8],
        token: &str,
        expires_unix_ms: u64,
    ) -> Result<bool> {
        let text = "INSERT INTO spent_proofs (puzzle, token, expires_unix_ms) VALUES ($1, $2, $3)
                    ON CONFLICT (puzzle) DO UPDATE SET expires_unix_ms = $3
                    WHERE spent_proofs.token = $2";
        let query = sql(text).bind(puzzle).bind(token).bind(expires_unix_ms);
        Ok(query.run(&self.db).await? > 0)
    }

    /// See [`Store::change_tab`].
    pub async fn tie_tab(&self, site: SiteId, tab: TabId, tie: &TabTie) -> Result<()> {
        (self.change_tab(site, tab, &TabChange::Tie(tie.clone()))).await
    }

    /// See [`Store::change_tab`].
    pub async fn untie_tab(&self, site: SiteId, tab: TabId) -> Result<()> {
        self.change_tab(site, tab, &TabChange::Untie).await
    }
}

impl RecentBehaviour {
    /// Fills its memories from the feed alone. See [`RecentBehaviour::restore`].
    pub async fn shared(redis: Arc<Redis>) -> Self {
        let recent = Self::following(Some(redis));
        recent.catch_up().await;
        recent
    }

    /// How many of the site's other visits these records nearly copy. See
    /// [`RecentBehaviour::look_up`].
    pub async fn near_copies(&self, key: VisitKey, records: &[Record]) -> u32 {
        let Some(sample) = Sample::for_near_copies(records) else {
            return 0;
        };
        let arrival = Arrival {
            reference: Reference(vault::random().unwrap_or_default()),
            time_unix_ms: UNIX_EPOCH.elapsed().map_or(0, |it| it.as_millis() as u64),
            visit: key.visit,
            account: None,
            device: None,
            sample,
        };
        self.look_up(key.site, arrival).await.near_copies
    }
}
