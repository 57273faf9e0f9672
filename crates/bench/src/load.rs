//! Sends requests that were made beforehand, on a schedule or as fast as they are answered.

use std::net::SocketAddr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};

use crate::http::{Connection, Reply, Request};

/// Lets every sender start before the first request is due.
const LEAD: Duration = Duration::from_millis(100);
const LONGEST_RUN: Duration = Duration::from_secs(600);

#[derive(Clone, Copy)]
pub enum Pace {
    /// Each connection sends its next request once it has a reply.
    Flat,
    /// An open loop: a request is due at its time, whatever became of the earlier ones.
    PerSecond(u32),
}

pub struct Run {
    /// In the order of the requests.
    pub replies: Vec<Reply>,
    /// Each from when its request was due, so a stall counts against all that it held up.
    pub latencies: Vec<Duration>,
    pub elapsed: Duration,
}

struct Schedule<'a> {
    requests: &'a [Request],
    next: AtomicUsize,
    start: Instant,
    interval: Duration,
}

pub fn run(address: SocketAddr, requests: &[Request], pace: Pace) -> Result<Run> {
    let (connections, lead, interval) = match pace {
        Pace::Flat => (64, Duration::ZERO, Duration::ZERO),
        Pace::PerSecond(rate) => (256, LEAD, Duration::from_secs(1) / rate.max(1)),
    };
    let connections = (0..requests.len().min(connections)).map(|_| Connection::open(address));
    let connections = connections.collect::<Result<Vec<_>>>()?;
    let schedule = Schedule {
        requests,
        next: AtomicUsize::new(0),
        start: Instant::now() + lead,
        interval,
    };
    let mut done = Vec::new();
    thread::scope(|scope| {
        let sender = |connection| scope.spawn(|| schedule.follow(connection));
        for sender in Vec::from_iter(connections.into_iter().map(sender)) {
            done.extend(sender.join().map_err(|_| anyhow!("a sender failed"))??);
        }
        anyhow::Ok(())
    })?;
    let elapsed = schedule.start.elapsed();
    done.sort_unstable_by_key(|(number, _)| *number);
    let (replies, latencies) = done.into_iter().map(|(_, done)| done).unzip();
    Ok(Run {
        replies,
        latencies,
        elapsed,
    })
}

impl Schedule<'_> {
    fn follow(&self, mut connection: Connection) -> Result<Vec<(usize, (Reply, Duration))>> {
        let mut done = Vec::new();
        loop {
            let number = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(request) = self.requests.get(number) else {
                return Ok(done);
            };
            let due = self.start + self.interval * u32::try_from(number)?;
            thread::sleep(due.saturating_duration_since(Instant::now()));
            let reply = connection.send(request)?;
            ensure!(self.start.elapsed() < LONGEST_RUN, "a run took too long");
            done.push((number, (reply, due.elapsed())));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::TcpListener;

    use super::*;

    #[test]
    fn a_stall_counts_against_requests_that_found_no_free_connection() {
        const STALL: Duration = Duration::from_millis(300);
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten().take(256) {
                thread::spawn(move || {
                    let mut stall = STALL;
                    while stream.read(&mut [0; 256]).unwrap_or(0) > 0 {
                        thread::sleep(std::mem::take(&mut stall));
                        let reply = b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n";
                        stream.write_all(reply).unwrap();
                    }
                });
            }
        });
        // All are due within 6 ms, and most are answered at once when they do get their turn.
        let requests = vec![Request::post("/", &[], b""); 600];
        let run = run(address, &requests, Pace::PerSecond(100_000)).unwrap();
        assert_eq!(run.replies.len(), 600);
        assert!(run.latencies.iter().all(|it| *it > STALL.mul_f32(0.9)));
    }
}
