//! What is being signed or approved.

use serde::{Deserialize, Serialize, Serializer};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Transaction {
    pub id: Option<String>,
    #[serde(serialize_with = "plainly")]
    pub value: Option<f64>,
    pub currency: Option<String>,
    pub document_type: Option<String>,
    pub approver: Option<String>,
}

impl Transaction {
    /// Every whole number up to here is exact.
    pub const MAX_VALUE: f64 = 1e15;
}

/// `50000`, as it was sent, and not `50000.0`.
fn plainly<S: Serializer>(value: &Option<f64>, to: S) -> Result<S::Ok, S::Error> {
    match value {
        Some(value) if value.fract() == 0.0 => to.serialize_some(&(*value as i64)),
        _ => value.serialize(to),
    }
}
