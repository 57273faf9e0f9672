//! Values that are stored and shown by name.

use kinesic_detect::account::State;

/// One of a few values, each with a name that is both stored and public.
pub trait Named: Copy + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.name() == name)
    }
}

impl Named for State {
    const ALL: &[Self] = &State::ALL;

    fn name(self) -> &'static str {
        State::name(self)
    }
}
