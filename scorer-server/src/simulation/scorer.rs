//! A scorer without its HTTP, at whatever time a submission says.

use std::path::Path;

use kinesic_detect::Verdict;
use kinesic_intel::{DataFolder, Origin, Outcome, Source, Sources};
use kinesic_lab::dice::Dice;
use kinesic_lab::{gym, replay};
use kinesic_store::{DatabaseUrl, Site};
use kinesic_wire::Record;
use kinesic_wire::record::{Click, Device};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::world::{Submission, country_code, ip_data};
use crate::assess::{AssessRequest, assess};
use crate::demo::visit;
use crate::settings::Settings;
use crate::sites;
use crate::state::State;

const START_UNIX_MS: u64 = 1_800_000_000_000;

pub struct Simulated {
    state: State,
    site: Site,
    seed: u64,
    visits: u32,
    _folder: TempDir,
}

impl Simulated {
    pub async fn start(seed: u64) -> Self {
        let folder = TempDir::new().unwrap();
        let settings = Settings {
            database: DatabaseUrl::Sqlite(folder.path().join("kinesic.db")),
            intel_dir: install_ip_data(folder.path()).await,
            online: None,
            ..Settings::defaults().unwrap()
        };
        let state = State::load(settings).await.unwrap();
        let site = sites::add(&state.store, "shop", &[], None)
            .await
            .unwrap()
            .site;
        Self {
            state,
            site,
            seed,
            visits: 0,
            _folder: folder,
        }
    }

    pub async fn submit(&mut self, submission: &Submission) -> Verdict {
        let now_unix_ms = START_UNIX_MS + (submission.at_s * 1000.0) as u64;
        self.visits += 1;
        let records = self.records(submission);
        let token = visit::token(&self.state, self.site.id, "signup", records, now_unix_ms);
        let body = json!({
            "token": token.await.unwrap(),
            "action": "signup",
            "ip": submission.ip,
            "email": submission.email,
            "country": country_code(submission.country),
            "links": {"payment": submission.card, "address": submission.address, "promo": submission.promo},
        });
        let request = AssessRequest::parse(body.to_string().as_bytes()).unwrap();
        let reply = assess(&self.state, &self.site, &request, now_unix_ms).await;
        let reply: Value = serde_json::from_str(&reply.unwrap()).unwrap();
        assert_eq!(reply["token"]["error"], Value::Null);
        serde_json::from_value(reply).unwrap()
    }

    pub async fn stop(self) {
        self.state.store.close().await;
    }

    /// A phone autofills and leaves only taps, so no good hand makes up for other evidence.
    fn records(&self, submission: &Submission) -> Vec<Record> {
        let mut records = vec![Record::Environment(Box::new(submission.browser.clone()))];
        if submission.browser.max_touch_points == Some(0) {
            let trace = gym::Family::PersonLike.generate(self.seed, self.visits as usize);
            let played = replay::extract(&trace).records.into_iter();
            records.extend(played.filter(|record| !matches!(record, Record::Environment(_))));
        } else {
            let dice = &mut Dice::new(self.seed, &format!("taps {}", self.visits));
            records.extend((1..=4).map(|nth| tap(nth, dice)));
        }
        records
    }
}

fn tap(nth: u32, dice: &mut Dice) -> Record {
    Record::Click(Click {
        at_ms: nth * 3000 + dice.below(2000) as u32,
        hold_ms: Some(dice.between(45.0, 160.0) as u16),
        device: Device::Touch,
        untrusted: false,
        position: Some((dice.below(360) as i16, dice.below(700) as i16)),
        place: None,
        pressure_percent: None,
        contact_px: Some(dice.between(15.0, 40.0) as u8),
        approach_moves: 0,
        settle_ms: None,
        last_step_px: None,
    })
}

async fn install_ip_data(scratch: &Path) -> DataFolder {
    let sources = ip_data().into_iter().zip(0..).map(|((kind, text), n)| {
        let name = format!("source{n}");
        let path = scratch.join(&name);
        std::fs::write(&path, text).unwrap();
        Source {
            name,
            kind,
            origin: Origin::Path(path),
            licence: None,
        }
    });
    let folder = DataFolder::new(scratch.join("intel"));
    let accepted = |_: &str, outcome: &Outcome| assert!(!outcome.is_refused(), "{outcome}");
    folder
        .update(&Sources(sources.collect()), false, accepted)
        .await
        .unwrap();
    folder
}
