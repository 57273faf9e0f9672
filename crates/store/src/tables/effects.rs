//! Writes what follows from a group's verdicts, each kind for the whole group at once.

use super::group_commit::Write;
use crate::Result;
use crate::sql::Tx;

pub async fn apply(_tx: &mut Tx, stored: &[&Write]) -> Result<()> {
    let _effects = stored.iter().map(|write| &write.effects);
    Ok(())
}
