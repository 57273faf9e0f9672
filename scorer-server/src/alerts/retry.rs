//! When a delivery that failed is tried again.

use kinesic_store::{Attempt, Ending};

const MINUTE_S: u64 = 60;
const HOUR_S: u64 = 3600;
const LAST_WAIT_S: u64 = 24 * HOUR_S;
/// After the first attempt, the second, and so on: three days in all.
const WAITS_S: [u64; 11] = [
    5,
    30,
    2 * MINUTE_S,
    10 * MINUTE_S,
    30 * MINUTE_S,
    2 * HOUR_S,
    5 * HOUR_S,
    10 * HOUR_S,
    14 * HOUR_S,
    20 * HOUR_S,
    LAST_WAIT_S,
];
/// However long its backlog, a receiver in trouble costs one attempt in this time.
const LEAST_PAUSE_S: u64 = 5;
const LONGEST_PAUSE_S: u64 = HOUR_S;

pub const LONGEST_PAUSE_MS: u64 = LONGEST_PAUSE_S * 1000;
/// With its jitter.
pub const LONGEST_WAIT_MS: u64 = LAST_WAIT_S * 1100;

/// Why a receiver did not take a message.
#[derive(Debug, Default)]
pub struct Failure {
    /// Stored in clear, so it repeats neither the address nor the receiver's words.
    pub cause: String,
    pub retry_after_s: Option<u64>,
    pub is_gone: bool,
}

impl Failure {
    pub fn new(cause: impl ToString) -> Self {
        Self {
            cause: cause.to_string(),
            ..Self::default()
        }
    }

    /// `jitter` adds up to a tenth to the wait. Without `attempts`, there is no retry.
    pub fn attempt(self, attempts: Option<u32>, now_unix_ms: u64, jitter: u8) -> Attempt {
        let asked_s = self.retry_after_s.unwrap_or_default();
        let pause_s = asked_s.clamp(LEAST_PAUSE_S, LONGEST_PAUSE_S);
        let wait_s = attempts.and_then(|made| WAITS_S.get(made.saturating_sub(1) as usize));
        let ending = match wait_s {
            _ if self.is_gone => Ending::Gone,
            None => Ending::GivenUp,
            Some(wait_s) => {
                let wait_ms = pause_s.max(*wait_s) * (1000 + u64::from(jitter) * 100 / 255);
                Ending::RetryAt {
                    unix_ms: now_unix_ms.saturating_add(wait_ms),
                }
            }
        };
        Attempt {
            time_unix_ms: now_unix_ms,
            ending,
            result: self.cause,
            pause_until_unix_ms: now_unix_ms.saturating_add(pause_s * 1000),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wait_ms(failure: Failure, attempts: u32, jitter: u8) -> Option<u64> {
        match failure.attempt(Some(attempts), 0, jitter).ending {
            Ending::RetryAt { unix_ms } => Some(unix_ms),
            _ => None,
        }
    }

    #[test]
    fn waits_grow_and_end_after_three_days() {
        let waits = Vec::from_iter((1..99).map_while(|made| wait_ms(Failure::default(), made, 0)));
        assert!(waits.is_sorted_by(|earlier, later| earlier < later));
        assert_eq!(waits.iter().sum::<u64>() / 86_400_000, 3);
        assert_eq!(wait_ms(Failure::default(), 1, u8::MAX), Some(5500));
    }

    #[test]
    fn a_receiver_can_ask_for_up_to_an_hour() {
        let asking = |seconds| Failure {
            retry_after_s: Some(seconds),
            ..Failure::default()
        };
        assert_eq!(wait_ms(asking(90), 1, 0), Some(90_000));
        assert_eq!(wait_ms(asking(0), 1, 0), Some(5000));
        assert_eq!(wait_ms(asking(u64::MAX), 1, 0), Some(3_600_000));
    }
}
