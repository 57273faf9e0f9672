//! Estimates a stored verdict under other weights.

use kinesic_detect::combine::tuned_verdict;
use kinesic_detect::signals::{self, Finding};
use kinesic_detect::visit::Visit;
use kinesic_detect::{Facts, Model, Tuning, Verdict};
use kinesic_wire::VisitRecords;

/// The signals are measured again. Some needed what is no longer known, such as headers or other
/// accounts: those that the verdict names share the evidence that their family now lacks.
pub fn reweigh(
    stored: &Verdict,
    records: &VisitRecords,
    facts: &Facts,
    model: &Model,
    [old, new]: [&Tuning; 2],
) -> Verdict {
    let visit = Visit::new(records, facts, model);
    let mut findings = signals::measure(&visit);
    let measured = tuned_verdict(&visit, &findings, old);
    let names = |verdict: &Verdict, code| verdict.reasons.iter().any(|it| it.code == code);
    let lost = signals::all().filter(|it| names(stored, it.code) && !names(&measured, it.code));
    let lost = Vec::from_iter(lost);
    for &signal in &lost {
        let evidence = |it: &Verdict| {
            it.families
                .get(&signal.family)
                .map_or(0.0, |it| it.evidence)
        };
        let sharing = lost.iter().filter(|it| it.family == signal.family).count();
        let share = (evidence(stored) - evidence(&measured)) as f32 / sharing as f32;
        let strength = share / (model.weight(signal) * old.factor(signal));
        if strength.is_finite() && strength > 0.0 {
            findings.push(Finding { signal, strength });
        }
    }
    // Only the difference is taken, so that what cannot be measured again changes nothing.
    let [before, after] = [old, new].map(|tuning| tuned_verdict(&visit, &findings, tuning));
    let risk = stored
        .risk
        .saturating_add(after.risk)
        .saturating_sub(before.risk);
    Verdict {
        risk: risk.min(100),
        ..after
    }
}
