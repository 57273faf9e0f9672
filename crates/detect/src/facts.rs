//! What the scorer knows beside the visit's own records.

mod history;
mod origin;
mod transaction;

pub use history::{History, LinkKind, Marks, Other, Seen, Tally};
pub use origin::{Email, Headers, Network};
pub use transaction::Transaction;

/// The default is what holds for a trace: nothing known.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Facts {
    /// The token was missing, forged, expired or spent.
    pub token_refused: bool,
    /// When this visit's earlier accepted tokens for the same action were made, on the page's clock.
    pub earlier_tokens_ms: Vec<u32>,
    /// How many of those were spent on the same account, for something that a customer does again
    /// and again.
    pub routine_tokens: usize,
    /// The scorer lost some of the visit's records, so that it shows little is not the visitor's doing.
    pub records_lost: bool,
    /// Other visits to the site whose behaviour this one repeats.
    pub near_copies: u32,
    /// The campaign that the visit belongs to.
    pub campaign: Option<crate::campaigns::Campaign>,
    pub network: Option<Network>,
    pub email: Option<Email>,
    pub headers: Option<Headers>,
    /// The country given in the form: ISO 3166-1 alpha-2, in capitals.
    pub claimed_country: Option<String>,
    /// Only a valid token is counted, and has one.
    pub history: Option<History>,
    /// Before this assessment. Only rules read it.
    pub account_state: Option<crate::account::State>,
    /// Only rules read it.
    pub transaction: Option<Transaction>,
    /// `None` unless the account's baseline judged the visit. Only rules read it.
    pub takeover_risk: Option<u8>,
}
