//! How long jobs say where they are.

pub trait Progress: Sync {
    fn stage(&self, name: &str, steps: u64);
    fn advance(&self);
}

/// Says nothing.
impl Progress for () {
    fn stage(&self, _: &str, _: u64) {}
    fn advance(&self) {}
}
