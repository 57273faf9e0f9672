use std::fs;
use std::path::PathBuf;

use jiff::Timestamp;
use kinesic_store::{Assessment, Store};
use serde_json::json;

use super::load::Load;
use super::{FLAGS, Shop};
use crate::alerts::receivers::Receiver;
use crate::support::{Home, Page, Server, wait_for};

const HOURS: i64 = 5;
const YEARS: i64 = 10 * 365 * 24;

/// Moves the wall clock of the scorers that it starts, and leaves their monotonic clock alone.
pub struct Clock<'a>(&'a Home);

impl<'a> Clock<'a> {
    pub fn new(home: &'a Home) -> Self {
        let clock = Self(home);
        clock.set(0);
        clock
    }

    fn set(&self, hours: i64) {
        self.set_seconds(hours * 3600);
    }

    pub fn set_seconds(&self, seconds: i64) {
        let next = self.0.write("clock.next", format!("{seconds:+}\n"));
        fs::rename(next, self.0.path().join("clock")).unwrap();
    }

    fn serve(&self) -> Server {
        self.serve_with(FLAGS)
    }

    pub fn serve_with(&self, flags: &[&str]) -> Server {
        let mut command = self.0.command(&["serve", "--listen", "127.0.0.1:0"]);
        command.args(flags).env("LD_PRELOAD", library());
        command.env("FAKETIME_TIMESTAMP_FILE", self.0.path().join("clock"));
        command.envs(["NO_CACHE", "DONT_FAKE_MONOTONIC"].map(|it| (format!("FAKETIME_{it}"), "1")));
        Server::spawn(command.env("FAKETIME_FORCE_MONOTONIC_FIX", "0"))
    }
}

fn library() -> PathBuf {
    let folders = fs::read_dir("/usr/lib")
        .unwrap()
        .map(|it| it.unwrap().path());
    let folders = folders.chain(["/usr/lib".into(), "/usr/lib64".into()]);
    let mut paths = folders.map(|folder| folder.join("faketime/libfaketimeMT.so.1"));
    (paths.find(|path| path.is_file())).expect("libfaketime, which `cargo xtask test` installs")
}

/// How far the verdict's date is from the true time.
fn hours_off(server: &Server, shop: &Shop) -> i64 {
    let verdict = server.assess(&shop.site, "");
    let stored = server.stored(&shop.site, &verdict).ok();
    let time: Timestamp = stored["time"].as_str().unwrap().parse().unwrap();
    (time.duration_since(Timestamp::now()).as_secs() + 1800).div_euclid(3600)
}

/// Stores an assessment that is truly too old, and waits for `start`'s clean-up to remove it.
fn clean_up(shop: &Shop, start: impl FnOnce() -> Server) -> Server {
    let id = format!("old{}", Timestamp::now().as_nanosecond());
    shop.home.with_store(async |store: &Store| {
        let old = Assessment {
            site: store.sites().await.unwrap()[0].id,
            id: id.clone(),
            time_unix_ms: 1000,
            action: None,
            ip: None,
            email: None,
            account: None,
            model: String::new(),
            reply: "{}".into(),
            records: Vec::new(),
            retry_key: None,
        };
        let _ = store.record(old, None).await.unwrap();
    });
    let server = start();
    let is_gone = || server.stored(&shop.site, &json!({ "id": id })).status == 404;
    wait_for("clean-up", || is_gone().then_some(()));
    server
}

/// A scorer cleans up as it starts, so it is restarted under the wrong clock and the right one.
fn step_and_return(hours: i64, followed_hours: i64) {
    let shop = Shop::open(Home::new(), Receiver::accepting());
    let clock = Clock::new(&shop.home);
    let mut server = clock.serve();
    let first = server.address.clone();
    let notes = Load::run(&shop.site, &[&first], |load| {
        load.expect_deaths();
        for (set, dated) in [(hours, followed_hours), (0, 0)] {
            clock.set(set);
            load.wait_until_whole();
            assert_eq!(hours_off(&server, &shop), dated);

            load.send_to(&[]);
            stop(&mut server);
            server = clean_up(&shop, || clock.serve());
            load.send_to(&[&server.address]);
            load.wait_until_whole();
            assert_eq!(hours_off(&server, &shop), dated);
        }
    });
    shop.assert_nothing_lost(&server, &notes);
    stop(&mut server);
}

/// libfaketime leaves shared memory behind when its process is killed.
fn stop(server: &mut Server) {
    server.signal("TERM");
    assert!(server.exit().success());
}

#[test]
fn the_clock_steps_hours_forward() {
    step_and_return(HOURS, HOURS);
}

#[test]
fn the_clock_steps_hours_back() {
    step_and_return(-HOURS, -HOURS);
}

#[test]
fn the_clock_steps_years_forward() {
    step_and_return(YEARS, YEARS);
}

#[test]
fn the_clock_steps_years_back_and_is_not_followed() {
    step_and_return(-YEARS, 0);
}

#[test]
fn a_back_off_that_was_set_years_ahead_does_not_stall_alerts() {
    let failing_once = Receiver::http(|earlier| {
        Some(["503 Busy\r\nretry-after: 3000", "200 OK"][earlier.min(1)].into())
    });
    let shop = Shop::open(Home::new(), failing_once);
    let clock = Clock::new(&shop.home);
    let mut server = clock.serve();
    clock.set(YEARS);
    let verdict = server.assess(&shop.site, "");
    let has_backed_off = || server.log().contains("will be sent again");
    wait_for("a back-off", || has_backed_off().then_some(()));
    clock.set(0);
    let again = shop.receiver.wait(2)[1].alerts();
    assert_eq!(again[0]["assessment"], verdict["id"]);
    stop(&mut server);
}

#[test]
fn a_page_that_was_open_before_a_step_back_is_cured_by_a_new_ticket() {
    let shop = Shop::open(Home::new(), Receiver::accepting());
    let clock = Clock::new(&shop.home);
    let mut server = clock.serve();
    let page = Page::open(&server, &shop.site).aged(&shop.home, 60_000);
    let batch = page.signed(|batch| batch.clock.now_ms = 60_000);
    clock.set(-YEARS);
    assert_eq!(server.post_as_page("/v1/batch", &batch).status, 200);
    clock.set(-HOURS);
    // The refusal on which the collector asks for one.
    let refused = server.post_as_page("/v1/batch", &batch);
    assert_eq!(refused.problem(), "400 clock_outrun");
    let verdict = server.assess(&shop.site, &Page::open(&server, &shop.site).token());
    assert_eq!(verdict["token"]["valid"], true);
    stop(&mut server);
}

#[test]
fn a_database_that_began_under_a_wrong_clock_is_put_right_by_a_flag() {
    let shop = Shop::open(Home::new(), Receiver::accepting());
    let clock = Clock::new(&shop.home);
    clock.set(YEARS);
    stop(&mut clock.serve());
    let server = shop.home.serve(FLAGS);
    assert_eq!(hours_off(&server, &shop), YEARS);
    let advises = || server.log().contains("--trust-clock");
    wait_for("advice", || advises().then_some(()));
    drop(server);
    for flags in [&["--trust-clock"][..], &[]] {
        assert_eq!(hours_off(&shop.home.serve(flags), &shop), 0);
    }
}
