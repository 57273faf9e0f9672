//! What replicas share through Redis. All of it can be lost: the database is the record.

mod counters;
mod feed;
mod jobs;
mod link;
mod rate;
mod url;
mod visits;

pub use counters::RedisCounters;
pub use feed::Feed;
pub use jobs::{Job, Jobs};
pub use link::Redis;
pub use url::RedisUrl;
pub use visits::RedisVisits;
