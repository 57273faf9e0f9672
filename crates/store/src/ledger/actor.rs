//! Which operator an entry is due to.

use super::{Entry, kind};
use crate::OperatorId;

tokio::task_local! {
    static OPERATOR: OperatorId;
}

/// Each entry that `work` appends gets an `operator`, so no change can forget to name its author.
pub async fn acting_as<T>(operator: OperatorId, work: impl Future<Output = T>) -> T {
    OPERATOR.scope(operator, work).await
}

/// An outcome's entry must say exactly what its row says. Its review's entry names the operator.
pub fn name_in(entry: Entry) -> Entry {
    match OPERATOR.try_get() {
        Ok(operator) if entry.kind != kind::OUTCOME => entry.number("operator", operator),
        _ => entry,
    }
}
