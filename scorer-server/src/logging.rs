//! One JSON object per line, on standard error.

use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

/// Libraries never log below `warn`: their debug lines can quote requests, secrets included.
pub fn start(level: LevelFilter) {
    let targets = Targets::new()
        .with_default(level.min(LevelFilter::WARN))
        .with_target("kinesic", level);
    let lines = tracing_subscriber::fmt::layer()
        .json()
        .flatten_event(true)
        .with_target(false)
        .log_internal_errors(false)
        .with_writer(std::io::stderr);
    // It fails only if logging has started already.
    let _ = (tracing_subscriber::registry().with(lines).with(targets)).try_init();
}
