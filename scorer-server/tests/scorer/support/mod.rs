mod home;
mod page;
mod server;

use std::time::{Duration, Instant};

pub use home::{Home, Site, failure};
pub use page::{Page, focus};
pub use server::{Reply, Server, call};

pub const ORIGIN: &str = "https://shop.example";
pub const PATIENCE: Duration = Duration::from_secs(60);

/// A running scorer with one site.
pub fn start(flags: &[&str]) -> (Home, Site, Server) {
    let home = Home::new();
    let site = home.add_site("shop");
    let server = home.serve(flags);
    (home, site, server)
}

/// The same, with a policy in force.
pub fn start_with_policy(policy: &str) -> (Home, Site, Server) {
    let home = Home::new();
    let site = home.add_site("shop");
    home.apply(policy);
    let server = home.serve(&[]);
    (home, site, server)
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(value) = attempt() {
            return value;
        }
        assert!(started.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Runs `work` on each item in a thread of its own, all released together.
pub fn at_once<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let barrier = std::sync::Barrier::new(items.len());
    let run = |item| {
        barrier.wait();
        work(item)
    };
    std::thread::scope(|scope| {
        let spawned = items.iter().map(|item| scope.spawn(move || run(item)));
        let threads: Vec<_> = spawned.collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .collect()
    })
}
