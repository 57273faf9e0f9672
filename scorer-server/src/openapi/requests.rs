//! The bodies that have no type of their own, since they are read or written field by field.
#![expect(dead_code, reason = "only their schemas are used")]

use std::collections::BTreeMap;

use serde_json::Value;
use utoipa::ToSchema;

use super::values::{Amount, Id, Ip, Label, Latitude, LinkValue, Longitude, Metres, StepUp};

/// Lengths are in bytes of UTF-8, after trimming.
#[derive(ToSchema)]
pub struct AssessRequest {
    /// The form's `kinesic-token` field, or the result of `kinesic.token(action)`.
    token: Option<String>,
    /// Send it: without it a token made for any action is accepted and selects that action's
    /// policy, and all such calls are counted together.
    #[schema(max_length = 64, pattern = r"^[^\x00]*$")]
    action: Option<String>,
    /// The visitor's address. A port, brackets and IPv4-mapped IPv6 are understood.
    ip: Option<Ip>,
    /// Need not be a valid address.
    #[schema(max_length = 1024, pattern = r"^[^\x00]*$")]
    email: Option<String>,
    /// Your id for the account.
    account: Option<Id>,
    /// The headers of the visitor's request; a value may be a list. Leave out `Cookie` and
    /// `Authorization`.
    headers: Option<BTreeMap<String, Value>>,
    /// The country given in the form, as two letters (ISO 3166-1). Other text counts as absent.
    country: Option<String>,
    /// Up to 16 keys that accounts may share, by name: `{"payment": "fp_1a2b"}`. A value is a
    /// string, a number or a list.
    links: Option<BTreeMap<String, LinkValue>>,
    /// What is being signed. Rules can read it, and the assessment gets an evidence document.
    transaction: Option<TransactionRequest>,
    /// Where the device says that it is, for the account's baseline.
    location: Option<LocationRequest>,
}

#[derive(ToSchema)]
struct TransactionRequest {
    /// Your id for it.
    id: Option<Id>,
    /// In whole units of the currency, such as 1200.50. A string of digits is read too.
    value: Option<Amount>,
    /// Three letters (ISO 4217).
    #[schema(pattern = r"^\s*([A-Za-z]{3})?\s*$")]
    currency: Option<String>,
    /// Your name for its kind, such as `lease`.
    #[schema(max_length = 256, pattern = r"^[^\x00]*$")]
    document_type: Option<String>,
    /// Your id for whoever approves it.
    approver: Option<Id>,
}

#[derive(ToSchema)]
struct LocationRequest {
    /// In degrees.
    latitude: Latitude,
    /// In degrees.
    longitude: Longitude,
    /// In metres, as the browser's Geolocation API gives it.
    accuracy: Option<Metres>,
}

/// At least one field is needed.
#[derive(ToSchema)]
pub struct OutcomeRequest {
    /// How your own check ended.
    step_up: Option<StepUp>,
    /// What the visitor turned out to be. `false_positive` is legitimate, and stopped.
    label: Option<Label>,
}

/// At least one field is needed.
#[derive(ToSchema)]
pub struct AppealRequest {
    /// What the visitor says, for the reviewer. Up to 4,000 bytes.
    message: Option<String>,
}

#[derive(ToSchema)]
pub struct LookupRequest {
    /// An address to look up.
    ip: Option<Ip>,
    /// An address to look up. It need not be valid.
    email: Option<String>,
}

#[derive(ToSchema)]
pub struct SiteverifyRequest {
    /// The site's secret.
    secret: Option<String>,
    /// The token.
    response: Option<String>,
    /// The visitor's address.
    remoteip: Option<String>,
    /// For hCaptcha: must be the secret's.
    sitekey: Option<String>,
    /// For Turnstile: a retry with it gets the first reply.
    idempotency_key: Option<String>,
}

#[derive(ToSchema)]
pub struct Siteverified {
    /// Whether to let the form through. For reCAPTCHA, only whether the token is valid.
    success: bool,
    /// In the vendor's words.
    #[schema(rename = "error-codes")]
    error_codes: Vec<String>,
    /// When the token was made.
    #[schema(format = DateTime)]
    challenge_ts: Option<String>,
    /// Of the page that made the token.
    hostname: Option<String>,
    /// What the token was made for.
    action: Option<String>,
    /// Always empty.
    cdata: Option<String>,
    /// For reCAPTCHA 1 is a person, and for hCaptcha a bot.
    #[schema(minimum = 0, maximum = 1)]
    score: Option<f64>,
    /// True for a test site, and otherwise absent.
    test: Option<bool>,
}
