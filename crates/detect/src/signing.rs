//! Which of a visit's records are of the document that its token is for.

use kinesic_wire::Record;
use kinesic_wire::record::{Review, SignatureStroke};

/// The latest document on a page that may have shown several, one after another.
pub struct Signing<'a> {
    pub review: Option<&'a Review>,
    /// Whether no other document came before it.
    pub is_first: bool,
    pub strokes: Vec<&'a SignatureStroke>,
}

impl<'a> Signing<'a> {
    /// Strokes on an earlier document are left out once a token has been spent on them. Until then
    /// they are of one signing, as in a form of several steps.
    pub fn latest(records: &'a [Record], earlier_tokens_ms: &[u32]) -> Self {
        let mut reviews = records.iter().rev().filter_map(|record| match record {
            Record::Review(review) => Some(review),
            _ => None,
        });
        let review = reviews.next();
        // The first keeps every stroke, since a pad can be in view before its document is.
        let turned_ms = (review.map(|it| it.start_ms))
            .filter(|start_ms| reviews.any(|other| other.start_ms < *start_ms));
        let spent_ms = earlier_tokens_ms.iter().copied().max();
        let since_ms = turned_ms.unwrap_or(0).min(spent_ms.unwrap_or(0));
        let strokes = records.iter().filter_map(|record| match record {
            Record::SignatureStroke(it) if it.start_ms >= since_ms => Some(it),
            _ => None,
        });
        Self {
            review,
            is_first: turned_ms.is_none(),
            strokes: strokes.collect(),
        }
    }
}
