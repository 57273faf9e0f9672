//! Writes what follows from a group's verdicts, each kind for the whole group at once.

use super::group_commit::Write;
use crate::sql::Tx;
use crate::{Result, Vault};

pub async fn apply(tx: &mut Tx, vault: &Vault, stored: &[&Write]) -> Result<()> {
    let effects = || stored.iter().map(|write| &write.effects);
    super::account_updates::assess(tx, vault, stored).await?;
    super::reviews::follow::verdicts(tx, stored).await?;
    super::baselines::learn(tx, vault, stored).await?;
    super::evidence::insert(tx, vault, stored).await?;
    super::tabs::follow(tx, vault, stored).await?;
    super::recent_visits::insert(tx, stored).await?;
    super::shadow_scores::insert(tx, stored).await?;
    let tallied = stored.iter().map(|it| (&it.sealed, &it.effects.tallied));
    super::tallies::add(tx, &Vec::from_iter(tallied)).await?;
    super::alerts::queue(
        tx,
        vault,
        &Vec::from_iter(effects().flat_map(|it| &it.alerts)),
    )
    .await?;
    Ok(())
}
