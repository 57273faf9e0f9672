//! A tab's page views, from the collector to the account that the tab is tied to.

use kinesic_detect::account::{PageView, Reading};
use kinesic_engine::tab;
use kinesic_wire::{Journey, PastView, Tie};

use super::{Intake, claim};
use crate::clock;
use crate::http::Problem;

impl Intake {
    /// False if the tab is nobody's, and then nothing of it is kept.
    pub async fn accept_journey(&self, origin: Option<&str>, body: &[u8]) -> Result<bool, Problem> {
        let mut journey =
            Journey::decode(body).map_err(|refusal| Problem::refused("report", refusal))?;
        let (site, _) = self.site_of_page(&journey.sitekey, origin).await?;
        let now_unix_ms = clock::now_unix_ms();
        let tie = self
            .store
            .tab_tie(site.id, journey.tab, now_unix_ms)
            .await?;
        let claimed = match &journey.tie {
            Tie::Claimed(claim) => claim::account(claim, &site.secret_hash, now_unix_ms).map(Some),
            Tie::Unchanged | Tie::Ended => Ok(None),
        };
        let valid = claimed.as_ref().ok().cloned().flatten();
        let (change, account) =
            tab::after_report(tie.as_ref(), &journey.tie, valid.as_deref(), now_unix_ms);
        if let Some(change) = change {
            self.store.change_tab(site.id, journey.tab, &change).await?;
        }
        claimed?;
        let Some(account) = account else {
            return Ok(false);
        };
        journey.views.retain(tab::is_credible);
        if !journey.views.is_empty() {
            let views = (journey.views.into_iter()).map(|past| page_view(past, now_unix_ms));
            (self.accounts.add_page_views(site.id, account, views)).await?;
        }
        Ok(true)
    }
}

/// With its id as an event.
fn page_view(past: PastView, now_unix_ms: u64) -> (String, PageView) {
    let view = past.view;
    let measured = view.hidden_ms.zip(view.scrolling);
    let reading = measured.map(|(hidden_ms, scrolling)| Reading {
        visible_ms: view.duration_ms.saturating_sub(hidden_ms),
        hidden_ms,
        depth_percent: scrolling.depth_percent,
        scroll_steps: scrolling.steps,
        step_spread: scrolling.step_spread,
        steps_back: scrolling.steps_back,
    });
    let view = PageView {
        unix_ms: now_unix_ms.saturating_sub(past.age_ms.into()),
        path: view.path,
        reading,
    };
    (format!("{:016x}", u64::from_be_bytes(past.id)), view)
}
