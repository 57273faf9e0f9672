//! Bounds how many requests one caller has unanswered, so that a slow flood cannot take all the
//! memory and connections.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use actix_web::http::{StatusCode, header};

use super::Problem;

pub struct InFlight<K> {
    most: usize,
    counts: Mutex<HashMap<K, usize>>,
}

/// Given back when it is dropped.
#[must_use]
pub struct Place<'a, K: Hash + Eq + Copy>(&'a InFlight<K>, K);

impl<K: Hash + Eq + Copy> InFlight<K> {
    pub fn new(most: usize) -> Self {
        let counts = Mutex::default();
        Self { most, counts }
    }

    pub fn enter(&self, caller: K) -> Result<Place<'_, K>, Problem> {
        let mut counts = self.counts();
        let count = counts.entry(caller).or_default();
        if *count >= self.most {
            let detail = format!("{count} such requests are in progress. Try again in 1 s.");
            let problem = Problem::new(StatusCode::TOO_MANY_REQUESTS, "rate_limited", detail);
            return Err(problem.with_header(header::RETRY_AFTER, 1));
        }
        *count += 1;
        Ok(Place(self, caller))
    }

    fn counts(&self) -> MutexGuard<'_, HashMap<K, usize>> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<K: Hash + Eq + Copy> Drop for Place<'_, K> {
    fn drop(&mut self) {
        if let Entry::Occupied(mut count) = self.0.counts().entry(self.1) {
            *count.get_mut() -= 1;
            if *count.get() == 0 {
                count.remove();
            }
        }
    }
}
