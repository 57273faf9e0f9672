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
        let tied = Ok(tie.as_ref().map(|it| it.account.clone()));
        let (change, account) = match &journey.tie {
            Tie::Unchanged => (None, tied),
            Tie::Ended => (tab::untie(tie.as_ref()), tied),
            Tie::Claimed(claim) => match claim::account(claim, &site.secret_hash, now_unix_ms) {
                Ok(id) => (tab::tie(tie.as_ref(), &id, now_unix_ms), Ok(Some(id))),
                // It may have been meant for someone new.
                Err(problem) => (tab::untie(tie.as_ref()), Err(problem)),
            },
        };
        if let Some(change) = change {
            self.store.change_tab(site.id, journey.tab, &change).await?;
        }
        let Some(account) = account? else {
            return Ok(false);
        };
        // The page says how old a view is, and an account's age earns it trust.
        (journey.views).retain(|past| u64::from(past.age_ms) <= tab::TIE_LIFE_MS);
        if !journey.views.is_empty() {
            let views = (journey.views.into_iter()).map(|past| page_view(past, now_unix_ms));
            (self.accounts.add_page_views(site.id, &account, views)).await?;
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
