//! A site's policy, kept as its author wrote it.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PolicyVersion {
    /// From 1, for each site.
    pub number: u32,
    pub applied_unix_ms: u64,
}
