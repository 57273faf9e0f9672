//! The names under which earlier releases offered items. Each is re-exported at its old path.

pub mod dice {
    pub use crate::rng::SeededRng as Dice;
}

pub(crate) mod train {
    pub use crate::train::TrainingSet as Lessons;
}
