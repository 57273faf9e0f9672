//! The plain words for what the models saw. Each stands for a group of inputs.

use crate::Family;
use crate::signals::Cause;

pub const ALL: &[(Family, &Cause)] = &[
    (Family::Pointer, &OUTLINE),
    (Family::Pointer, &TEXTURE),
    (Family::Pointer, &SPEED),
    (Family::Pointer, &ENDS),
    (Family::Pointer, &SAMENESS),
    (Family::Pointer, &OUTLIER),
    (Family::Typing, &INTERVALS),
    (Family::Typing, &HOLDS),
    (Family::Typing, &OVERLAP),
    (Family::Typing, &TEXT),
    (Family::Typing, &SHIFT),
];

pub const OUTLINE: Cause = Cause {
    code: "pointer_computed_curve",
    message: "The pointer's paths have the outline of computed curves.",
};
pub const TEXTURE: Cause = Cause {
    code: "pointer_unnatural_noise",
    message: "The pointer's small deviations are absent or random, unlike a hand's.",
};
pub const SPEED: Cause = Cause {
    code: "pointer_unnatural_speed",
    message: "The pointer did not speed up and slow down as an arm does.",
};
pub const ENDS: Cause = Cause {
    code: "pointer_no_corrections",
    message: "The pointer started and landed without a hand's small corrections.",
};
pub const SAMENESS: Cause = Cause {
    code: "pointer_strokes_alike",
    message: "The pointer's movements were all made to one pattern.",
};
pub const OUTLIER: Cause = Cause {
    code: "pointer_outlier",
    message: "The pointer's movements lie far outside the range measured on people.",
};
pub const INTERVALS: Cause = Cause {
    code: "typing_random_intervals",
    message: "The intervals between keys lack the bursts and pauses of real typing.",
};
pub const HOLDS: Cause = Cause {
    code: "typing_unnatural_holds",
    message: "The keys were not held as fingers hold them.",
};
pub const OVERLAP: Cause = Cause {
    code: "typing_unnatural_overlap",
    message: "Presses and releases did not interlock as they do at this speed.",
};
pub const TEXT: Cause = Cause {
    code: "typing_ignores_text",
    message: "The timing did not follow words, digits, corrections or the keyboard's layout.",
};
pub const SHIFT: Cause = Cause {
    code: "typing_unnatural_shift",
    message: "Shift was not timed as a finger times it.",
};
