//! One account's events, as a story is told.

use kinesic_detect::account::{ActivitySummary, Reading, Settings, Standing, Step, judge};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const SEEDS: u64 = 100;
pub const DAY: f64 = 86_400.0;
const START_UNIX_MS: u64 = 1_700_000_000_000;
const ENDPOINTS: [&str; 5] = ["/users", "/orders", "/search", "/files", "/usage"];
const PAGES: [&str; 5] = ["/", "/docs", "/pricing", "/projects", "/settings"];

pub type Story = fn(&mut Life);

pub struct Life {
    pub settings: Settings,
    pub steps: Vec<Step>,
    pub unix_ms: u64,
    random: ChaCha8Rng,
}

impl Life {
    pub fn of(story: Story, seed: u64) -> Self {
        let mut life = Self {
            settings: Settings::default(),
            steps: Vec::new(),
            unix_ms: START_UNIX_MS,
            random: ChaCha8Rng::seed_from_u64(seed),
        };
        life.wait(0.0, DAY);
        story(&mut life);
        life
    }

    pub fn between(&mut self, least: f64, most: f64) -> f64 {
        self.random.random_range(least..=most)
    }

    pub fn count(&mut self, least: usize, most: usize) -> usize {
        self.random.random_range(least..=most)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    /// In seconds.
    pub fn wait(&mut self, least: f64, most: f64) -> &mut Self {
        self.unix_ms += (1000.0 * self.between(least, most)) as u64;
        self
    }

    /// As between independent arrivals.
    pub fn wait_about(&mut self, mean: f64) -> &mut Self {
        let seconds = -mean * self.between(1e-9, 1.0).ln();
        self.wait(seconds, seconds)
    }

    pub fn event(&mut self, kind: &str) -> &mut Self {
        self.add(kind, None, None, None)
    }

    pub fn call(&mut self, endpoint: &str, status: u16) -> &mut Self {
        self.add("api_call", Some(endpoint), Some(status), None)
    }

    pub fn call_any(&mut self, status: u16) -> &mut Self {
        let endpoint = ENDPOINTS[self.count(0, 4)];
        self.call(endpoint, status)
    }

    /// With a mistake now and then.
    pub fn try_any(&mut self) -> &mut Self {
        let statuses = [400, 404, 422];
        let status = statuses.get(self.count(0, 24)).unwrap_or(&200);
        self.call_any(*status)
    }

    pub fn open(&mut self, path: &str) -> &mut Self {
        self.add("page_view", Some(path), None, None)
    }

    pub fn open_any(&mut self, reading: Option<Reading>) -> &mut Self {
        let path = PAGES[self.count(0, 4)];
        self.add("page_view", Some(path), None, reading)
    }

    /// Signs up, looks around and takes a key.
    pub fn settle_in(&mut self) -> &mut Self {
        self.event("signup").wait(1.0, 20.0).open("/");
        self.wait(5.0, 200.0).open("/keys").wait(5.0, 60.0);
        self.event("key_created").wait(30.0, 900.0)
    }

    /// Sittings of short bursts.
    pub fn develop(&mut self, calls: usize) -> &mut Self {
        let end = self.steps.len() + calls;
        while self.steps.len() < end {
            for _ in 0..self.count(1, 12) {
                self.try_any().wait(0.1, 4.0);
            }
            match self.chance(0.15) {
                true => self.wait(3600.0, 50_000.0),
                false => self.wait(20.0, 900.0),
            };
        }
        self
    }

    /// Each call is a few milliseconds off its beat.
    pub fn tick(&mut self, calls: usize, period: f64) -> &mut Self {
        for _ in 0..calls {
            self.call("/export", 200).wait(period, period + 0.02);
        }
        self
    }

    pub fn summary(&self) -> ActivitySummary {
        let mut summary = ActivitySummary::default();
        self.steps.iter().for_each(|step| summary.add(*step));
        summary
    }

    pub fn judge(&self, summary: &ActivitySummary) -> Standing {
        judge(summary, &self.settings, self.unix_ms + 3_600_000)
    }

    /// After each event, as if nothing were to follow for an hour.
    pub fn standings(&self) -> impl Iterator<Item = Standing> {
        self.steps
            .iter()
            .scan(ActivitySummary::default(), |summary, step| {
                summary.add(*step);
                Some(self.judge(summary))
            })
    }

    fn add(
        &mut self,
        kind: &str,
        endpoint: Option<&str>,
        status: Option<u16>,
        reading: Option<Reading>,
    ) -> &mut Self {
        let (unix_ms, settings) = (self.unix_ms, &self.settings);
        let step = Step::of_event(kind, unix_ms, endpoint, status, reading, settings);
        self.steps.push(step);
        self
    }
}
