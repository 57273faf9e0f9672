//! Things break under steady load, and nothing that was promised is lost.
#![cfg(target_os = "linux")]

mod check;
pub mod clock;
mod floods;
mod load;
mod outages;

use kinesic_testbed::{Postgres, Redis};

use crate::alerts::receivers::{Hook, Receiver};
use crate::alerts::{ALLOW, add};
use crate::support::{Home, Server, Site};

/// A short lease, so that a dead replica's alerts are soon taken over.
const FLAGS: &[&str] = &[ALLOW, "--webhook-window=1", "--alert-timeout=5"];

/// A site whose alerts go to a webhook.
struct Shop {
    home: Home,
    site: Site,
    receiver: Receiver<Hook>,
}

impl Shop {
    fn open(home: Home, receiver: Receiver<Hook>) -> Self {
        let site = home.add_site("shop");
        add(&home, &[&receiver.url()]);
        Self {
            home,
            site,
            receiver,
        }
    }

    fn replicated(database: &str, redis: &Redis) -> (Self, [Server; 2]) {
        let home = Home::on(database).with("KINESIC_REDIS", &redis.url());
        let shop = Self::open(home, Receiver::accepting());
        let servers = [(); 2].map(|()| shop.home.serve(FLAGS));
        (shop, servers)
    }

    fn on_shared_postgres(redis: &Redis) -> (Self, [Server; 2]) {
        Self::replicated(&Postgres::shared_database().unwrap(), redis)
    }
}
