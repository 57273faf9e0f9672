//! Records and facts in, verdict out. Pure: no clock and no I/O.
//!
//! [`signals`] holds the checks, one a file. [`dynamics`] turns movement and typing into the inputs
//! of the fitted [`model`]. [`combine`] adds the evidence up.
//! [`campaigns`] compares a visit with the same site's other visits.
//! [`baseline`] asks another question: whether the visitor is the account's owner.

pub mod account;
pub mod baseline;
pub mod campaigns;
pub mod combine;
mod compat;
pub mod copies;
pub mod dynamics;
pub mod facts;
mod findings;
pub mod model;
pub mod places;
pub mod signals;
pub mod signing;
pub mod stats;
mod tuning;
mod verdict;
pub mod visit;

pub use facts::Facts;
pub use findings::Findings;
pub use model::{Model, ModelError};
pub use tuning::{Tiers, Tuning};
pub use verdict::{Decision, Family, FamilyVerdict, Reason, Verdict};

use kinesic_wire::VisitRecords;

pub fn judge(records: &VisitRecords, facts: &Facts, model: &Model) -> Verdict {
    judge_with(records, facts, model, &Tuning::default())
}

pub fn judge_with(
    records: &VisitRecords,
    facts: &Facts,
    model: &Model,
    tuning: &Tuning,
) -> Verdict {
    measure(records, facts, model).verdict(tuning)
}

/// Runs every signal on the visit.
pub fn measure(records: &VisitRecords, facts: &Facts, model: &Model) -> Findings {
    let visit = visit::Visit::new(records, facts, model);
    Findings::new(&visit, &signals::measure(&visit))
}
