//! What earlier releases offered, in terms of what has replaced it.

use tokio::task::JoinHandle;

use crate::cli::demo::traffic;
use crate::scorer::Scorer;

impl Scorer {
    /// Adds a site, and fills it with the demo's traffic until that is done or is aborted.
    pub async fn generate_traffic(&self) -> anyhow::Result<JoinHandle<()>> {
        traffic::start(self).await
    }
}
