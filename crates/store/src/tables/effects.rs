//! Writes what follows from a group's verdicts, each kind for the whole group at once.

use super::group_commit::Write;
use crate::Result;
use crate::sql::Tx;

pub async fn apply(tx: &mut Tx, stored: &[&Write]) -> Result<()> {
    let effects = || stored.iter().map(|write| &write.effects);
    super::alerts::queue(tx, &Vec::from_iter(effects().flat_map(|it| &it.alerts))).await?;
    Ok(())
}
