//! The names under which earlier releases offered items. Each is re-exported at its old path.

pub(crate) mod account {
    pub use crate::account::{ActivitySummary as Trail, Component as Part, PerComponent as Parts};
}

pub(crate) mod baseline {
    pub use crate::baseline::{
        Dimension as Part, EvidenceWeight as Worth, TakeoverReason as Finding,
        VisitOutcome as Standing,
    };
}

pub(crate) mod dynamics {
    pub use crate::dynamics::Modality as Part;
}
