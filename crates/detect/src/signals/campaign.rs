//! What ties this visit to those of other accounts.
//!
//! They are one family, so all of them together can challenge a visit and cannot block it.

use crate::Family;
use crate::campaigns::Tie;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

const WEIGHT: f32 = 5.0;

pub const SIGNALS: &[Signal] = &[
    Signal {
        code: "campaign_strokes",
        family: Family::Campaign,
        message: "The pointer repeated strokes that visits of other accounts have made.",
        nature: Nature::Telling,
        weight: WEIGHT,
        measure: |visit| tied_by(visit, Tie::Strokes),
    },
    Signal {
        code: "campaign_mouse",
        family: Family::Campaign,
        message: "The mouse was moved and clicked by the same hand or program as for many other accounts.",
        nature: Nature::Telling,
        weight: WEIGHT,
        measure: |visit| tied_by(visit, Tie::Mouse),
    },
    Signal {
        code: "campaign_keys",
        family: Family::Campaign,
        message: "The keys were typed by the same hand or program as for many other accounts.",
        nature: Nature::Telling,
        weight: WEIGHT,
        measure: |visit| tied_by(visit, Tie::Keys),
    },
    Signal {
        code: "campaign_touch",
        family: Family::Campaign,
        message: "The screen was touched by the same hand or program as for many other accounts.",
        nature: Nature::Telling,
        weight: WEIGHT,
        measure: |visit| tied_by(visit, Tie::Touch),
    },
];

fn tied_by(visit: &Visit<'_>, tie: Tie) -> Option<f32> {
    visit.facts.campaign?.ties.contains(tie).then_some(1.0)
}
