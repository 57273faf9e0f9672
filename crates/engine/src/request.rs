//! What a site's backend asks to have assessed.

#[cfg(feature = "openapi")]
pub mod schema;

use std::net::IpAddr;

use kinesic_detect::baseline::Coordinates;
use kinesic_detect::facts::{Headers, LinkKind, Transaction};

/// Lengths are in bytes of UTF-8, after trimming.
// Not `Debug`, so that the token cannot slip into a log.
#[derive(Default)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct AssessRequest {
    /// The form's `kinesic-token` field, or the result of `kinesic.token(action)`.
    pub token: Option<String>,
    /// Send it: without it a token made for any action is accepted and selects that action's
    /// policy, and all such calls are counted together.
    #[cfg_attr(feature = "openapi", schema(max_length = 64, pattern = r"^[^\x00]*$"))]
    pub action: Option<String>,
    /// The visitor's address. A port, brackets and IPv4-mapped IPv6 are understood.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Ip>))]
    pub ip: Option<IpAddr>,
    /// Need not be a valid address.
    #[cfg_attr(
        feature = "openapi",
        schema(max_length = 1024, pattern = r"^[^\x00]*$")
    )]
    pub email: Option<String>,
    /// Your id for the account.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Id>))]
    pub account: Option<String>,
    /// The headers of the visitor's request; a value may be a list. Leave out `Cookie` and
    /// `Authorization`.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<BTreeMap<String, Value>>))]
    pub headers: Option<Headers>,
    /// The country given in the form, as two letters (ISO 3166-1). Other text counts as absent.
    pub country: Option<String>,
    /// Up to 16 keys that accounts may share, by name: `{"payment": "fp_1a2b"}`. A value is a
    /// string, a number or a list.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<BTreeMap<String, schema::LinkValue>>))]
    pub links: Vec<Link>,
    /// What is being signed. Rules can read it, and the assessment gets an evidence document.
    pub transaction: Option<TransactionRequest>,
    /// Where the device says that it is, for the account's baseline.
    pub location: Option<LocationRequest>,
}

/// Not `Debug`, so that the value cannot slip into a log.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub name: String,
    pub value: String,
}

#[derive(Clone, Default)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct TransactionRequest {
    /// Your id for it.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Id>))]
    pub id: Option<String>,
    /// In whole units of the currency, such as 1200.50. A string of digits is read too.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Amount>))]
    pub value: Option<f64>,
    /// Three letters (ISO 4217).
    #[cfg_attr(feature = "openapi", schema(pattern = r"^\s*([A-Za-z]{3})?\s*$"))]
    pub currency: Option<String>,
    /// Your name for its kind, such as `lease`.
    #[cfg_attr(feature = "openapi", schema(max_length = 256, pattern = r"^[^\x00]*$"))]
    pub document_type: Option<String>,
    /// Your id for whoever approves it.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Id>))]
    pub approver: Option<String>,
}

#[derive(Clone, Copy)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct LocationRequest {
    /// In degrees.
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Latitude))]
    pub latitude: f64,
    /// In degrees.
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Longitude))]
    pub longitude: f64,
    /// In metres, as the browser's Geolocation API gives it.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Metres>))]
    pub accuracy: Option<f64>,
}

impl Link {
    pub(crate) fn kind(&self) -> LinkKind {
        match self.name.as_str() {
            "payment" | "card" => LinkKind::Payment,
            "promo" | "coupon" | "referral" => LinkKind::Promo,
            _ => LinkKind::Address,
        }
    }
}

impl From<TransactionRequest> for Transaction {
    fn from(sent: TransactionRequest) -> Self {
        Self {
            id: sent.id,
            value: sent.value,
            currency: sent.currency.map(|code| code.to_ascii_uppercase()),
            document_type: sent.document_type,
            approver: sent.approver,
        }
    }
}

impl From<LocationRequest> for Coordinates {
    fn from(sent: LocationRequest) -> Self {
        Self {
            latitude: sent.latitude,
            longitude: sent.longitude,
            accuracy_km: sent.accuracy.map(|metres| (metres / 1000.0) as f32),
        }
    }
}
