//! What requests have cost, and how it is printed.

use std::time::Duration;

use crate::load::Run;
use crate::traffic::Tally;

#[derive(Default)]
pub struct Cost {
    pub requests: usize,
    elapsed: Duration,
    /// The server's own, then its database's and its Redis's.
    cpu: [Duration; 3],
}

impl Cost {
    /// Takes the CPU clocks as they stood before and after.
    pub fn add(&mut self, run: &Run, before: &[Duration], after: &[Duration]) {
        self.requests += run.replies.len();
        self.elapsed += run.elapsed;
        for (sum, (before, after)) in self.cpu.iter_mut().zip(before.iter().zip(after)) {
            *sum += after.saturating_sub(*before);
        }
    }

    pub fn per_second(&self) -> f64 {
        self.requests as f64 / self.elapsed.as_secs_f64()
    }

    pub fn cpu_s(&self) -> f64 {
        self.cpu.iter().sum::<Duration>().as_secs_f64()
    }

    pub fn print(&self, name: &str) {
        let (requests, rate) = (self.requests, self.per_second());
        let [own, postgres, redis] = self.cpu.map(|it| it.as_secs_f64() * 1e6 / requests as f64);
        print!("{name:22} {requests:7} at {rate:6.0} a second, {own:6.1} µs of CPU each");
        if postgres + redis > 0.0 {
            print!(", {postgres:.1} in PostgreSQL and {redis:.1} in Redis");
        }
        println!();
    }
}

impl Tally {
    pub fn print(&self) {
        self.tickets.print("tickets");
        self.batches.print("batches");
        self.assessments.print("assessments");
        let each = |total: f64| total / self.assessments.requests as f64;
        println!(
            "a signup sent {:.1} batches, and its assessment takes {:.0} bytes with its indexes",
            each(self.batches.requests as f64),
            each(self.stored_bytes as f64),
        );
        println!("decisions: {:?}", self.decisions);
    }
}

/// Prints the median, p99 and longest, and returns p99 in milliseconds.
pub fn print_times(name: &str, times: &mut [Duration]) -> f64 {
    times.sort_unstable();
    let [median, p99, longest] = [50, 99, 100].map(|percent| {
        let rank = (times.len() * percent).div_ceil(100).saturating_sub(1);
        times
            .get(rank)
            .map_or(f64::NAN, |it| it.as_secs_f64() * 1e3)
    });
    println!("{name:22} median {median:.2} ms, p99 {p99:.2} ms, longest {longest:.2} ms");
    p99
}

/// Prints the figure beside its target, and returns whether it is met.
pub fn judge(name: &str, figure: f64, target: std::ops::RangeInclusive<f64>) -> bool {
    let met = target.contains(&figure);
    let bound = match target.into_inner() {
        (least, f64::INFINITY) => format!("at least {least}"),
        (_, most) => format!("at most {most}"),
    };
    let verdict = if met { "met" } else { "MISSED" };
    println!("{name}: {figure:.2} (target: {bound}) {verdict}");
    met
}
