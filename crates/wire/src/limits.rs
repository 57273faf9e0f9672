//! The protocol's bounds. Honest collectors stay inside them; the scorer refuses the rest.

pub const MAX_TICKET_REQUEST_BYTES: usize = 256;
pub const MAX_BATCH_BYTES: usize = 16 * 1024;
pub const MAX_TOKEN_CHARS: usize = 2048;
pub const MAX_ACTION_BYTES: usize = 64;

/// A visit that outgrows either bound forgets its oldest records, pointer movement first.
pub const MAX_VISIT_RECORDS: usize = 512;
pub const MAX_VISIT_BYTES: usize = 32 * 1024;

pub const MAX_PATH_STEPS: usize = 96;
pub const MAX_RUN_KEYS: usize = 32;
/// For the user agent and the other strings of the environment.
pub const MAX_TEXT_BYTES: usize = 256;
pub const MAX_PAGE_PATH_BYTES: usize = 128;
/// Later placements of a signature are counted, and not timed.
pub const MAX_PLACEMENTS: usize = 16;

pub const MAX_JOURNEY_BYTES: usize = 8 * 1024;
pub const MAX_JOURNEY_VIEWS: usize = 24;

pub const TOKEN_LIFE_MS: u64 = 300_000;
pub const TICKET_LIFE_MS: u64 = 7 * DAY_MS;
/// The collector asks for a new ticket this long before the old one ends.
pub const TICKET_RENEWAL_MS: u64 = DAY_MS;

/// The scorer keeps a silent visit's records at least this long.
pub const VISIT_IDLE_MS: u64 = 30 * 60_000;

/// Activity before the ticket was issued has no witness. This much is believed, because the
/// collector takes a while to load on a slow network.
pub const UNWITNESSED_MS: u32 = 10_000;
/// How far a page's clock may run ahead of the scorer's, on top of 1% for drift.
pub const CLOCK_SLACK_MS: u64 = 2_000;

const DAY_MS: u64 = 86_400_000;
