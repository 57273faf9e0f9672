//! A tab's page views, from the collector to the account that the tab is tied to.

mod claim;
mod ties;

use kinesic_detect::account::{PageView, Reading};
use kinesic_wire::{Journey, PastView, Tie};

use crate::http::Problem;
use crate::state::State;
use crate::{accounts, clock, visit};
pub use ties::Tab;

/// False if the tab is nobody's, and then nothing of it is kept.
pub async fn accept(state: &State, origin: Option<&str>, body: &[u8]) -> Result<bool, Problem> {
    let mut journey =
        Journey::decode(body).map_err(|refusal| Problem::refused("report", refusal))?;
    let (site, _) = visit::site_of_page(state, &journey.sitekey, origin).await?;
    let tab = Tab {
        store: &state.store,
        site: site.id,
        id: journey.tab,
        now_unix_ms: clock::now_unix_ms(),
    };
    let account = match &journey.tie {
        Tie::Unchanged => tab.account().await?,
        Tie::Ended => {
            let account = tab.account().await?;
            tab.untie().await?;
            account
        }
        Tie::Claimed(claim) => match claim::account(claim, &site.secret_hash, tab.now_unix_ms) {
            Ok(account) => tab.tie(&account).await.map(|()| Some(account))?,
            // It may have been meant for someone new.
            Err(problem) => return tab.untie().await.map(|()| Err(problem))?,
        },
    };
    let Some(account) = account else {
        return Ok(false);
    };
    // The page says how old a view is, and an account's age earns it trust.
    (journey.views).retain(|past| u64::from(past.age_ms) <= ties::LIFE_MS);
    if !journey.views.is_empty() {
        let views = (journey.views.into_iter()).map(|past| page_view(past, tab.now_unix_ms));
        accounts::add_page_views(state, site.id, &account, views).await?;
    }
    Ok(true)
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
