//! What the scorer knows beside the visit's own records.

/// The default is what holds for a trace: nothing known.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Facts {
    /// The token was missing, forged, expired or spent.
    pub token_refused: bool,
    /// When this visit's earlier accepted tokens for the same action were made, on the page's clock.
    pub earlier_tokens_ms: Vec<u32>,
    /// Other visits to the site whose behaviour this one repeats.
    pub near_copies: u32,
}
