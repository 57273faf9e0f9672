//! A verdict as one number, for a backend that was written for a captcha.

use kinesic_detect::{Decision, Tiers};

/// A score is all that a reCAPTCHA backend judges, so it must carry what the policy decided.
pub fn effective_risk(risk: u8, decision: Decision) -> u8 {
    let tiers = Tiers::default();
    match decision {
        Decision::Allow => risk.min(tiers.monitor - 1),
        // Short of an even score, which `score > 0.5` would refuse.
        Decision::Monitor => risk.clamp(tiers.monitor, tiers.challenge - 2),
        Decision::Challenge => risk.clamp(tiers.challenge, tiers.block - 1),
        Decision::Block => risk.clamp(tiers.block, 100),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_threshold_of_one_half_agrees_with_the_decision_at_any_risk() {
        use Decision::{Allow, Block, Challenge, Monitor};
        for decision in [Allow, Monitor, Challenge, Block] {
            for risk in 0..=100 {
                let effective = effective_risk(risk, decision);
                assert_ne!(effective, 50);
                assert_eq!(effective > 50, decision.stops(), "{decision:?} at {risk}");
            }
        }
        assert_eq!(effective_risk(63, Challenge), 63);
    }
}
