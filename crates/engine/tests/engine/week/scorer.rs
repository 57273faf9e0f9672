//! The engine with a scorer's memories, at whatever time a submission says.

use std::path::Path;

use kinesic_detect::campaigns::LookUp;
use kinesic_detect::{Model, Verdict};
use kinesic_engine::request::{AssessRequest, Link};
use kinesic_engine::{Context, Gathered, Hasher, Origin, Visit, assess, velocity};
use kinesic_intel::{DataFolder, EmailFacts, Intel, Outcome, Source, Sources};
use kinesic_lab::rng::SeededRng;
use kinesic_lab::{gym, replay};
use kinesic_policy::Policy;
use kinesic_store::{Counters, MemoryCounters, RecentBehaviour, population};
use kinesic_wire::record::{Click, Device};
use kinesic_wire::{
    Now, OpenToken, Outbox, Record, RecordLog, SiteId, Ticket, TicketKeys, VisitId,
};
use kinesic_wire::{TicketKey, VisitRecords, open_batch, open_token};
use tempfile::TempDir;

use super::world::{Submission, country_code, ip_data};

const START_UNIX_MS: u64 = 1_800_000_000_000;
const SITE: SiteId = SiteId(1);

pub struct Simulated {
    model: Model,
    keys: TicketKeys,
    intel: Intel,
    counters: MemoryCounters,
    recent: RecentBehaviour,
    seed: u64,
    visits: u32,
    _folder: TempDir,
}

impl Simulated {
    pub async fn start(seed: u64) -> Self {
        let folder = TempDir::new().unwrap();
        Self {
            model: Model::shipped().unwrap(),
            keys: TicketKeys {
                current: TicketKey {
                    id: 0,
                    secret: [1; 32],
                },
                retired: Vec::new(),
            },
            intel: Intel::open(install_ip_data(folder.path()).await),
            counters: MemoryCounters::new(usize::MAX),
            recent: RecentBehaviour::default(),
            seed,
            visits: 0,
            _folder: folder,
        }
    }

    pub async fn submit(&mut self, submission: &Submission) -> Verdict {
        self.visits += 1;
        let context = Context {
            site: SITE,
            always: None,
            policy: &Policy::default(),
            policy_version: 0,
            model: &self.model,
            shadow_model: None,
            population: population().unwrap(),
            keys: &self.keys,
            hasher: &Hasher::new(&[2; 32]).unwrap().of_site(SITE),
            now_unix_ms: START_UNIX_MS + (submission.at_s * 1000.0) as u64,
            id: &self.visits.to_string(),
            puzzle_id: [0; 16],
        };
        let request = request(submission);
        let origin = Origin {
            ip: request.ip.map(|ip| self.intel.ip(ip)),
            email: request.email.as_deref().map(EmailFacts::offline),
        };
        let (token, records) = self.play(submission, context.now_unix_ms);
        let (paid, now) = ((&token, &records), context.now_unix_ms);
        let asked = velocity::Submission::new(&request, &origin, paid, context.hasher, now);
        let counts = self.counters.add(&asked.sighting).await.unwrap();
        let abusers = (self.counters.totals(SITE, &asked.abuse_keys, now).await).unwrap();
        let key = (&token.batch.ticket).into();
        // Everyone here has one generator's hand, so no campaign is looked for.
        let near_copies = self.recent.near_copies(key, &records.records).await;
        let visit = Visit {
            look_up: LookUp {
                near_copies,
                ..LookUp::default()
            },
            ..Visit::new(token, records, asked.with_counts(&counts, &abusers))
        };
        let gathered = Gathered {
            request: &request,
            origin,
            account_state: None,
            is_isolated: false,
            visit: Ok(visit),
        };
        let (record, effects) = assess(&context, &gathered);
        self.counters.learn(effects.abuse.as_slice()).await;
        record.verdict
    }

    /// Sends the records in signed batches, and makes a token a second after the last of them.
    fn play(&self, submission: &Submission, now_unix_ms: u64) -> (OpenToken, VisitRecords) {
        let records = self.records(submission);
        let ends = records.iter().filter_map(|it| Some(it.span_ms()?.1));
        let page_ms = ends.max().unwrap_or(0) + 1000;
        let wall_ms = page_ms.into();
        let (now, mut outbox) = (Now { page_ms, wall_ms }, Outbox::new([3; 32]));
        let ticket = Ticket {
            site: SITE,
            origin: "https://shop.example".into(),
            visit: VisitId(*u128::from(self.visits).to_le_bytes().first_chunk().unwrap()),
            public_key: outbox.public_key(),
            issued_unix_ms: now_unix_ms - wall_ms,
        };
        outbox.set_ticket(self.keys.seal(&ticket), Now::default());
        records.into_iter().for_each(|record| outbox.push(record));
        let mut log = RecordLog::default();
        while outbox.has_news() {
            let batch = open_batch(&outbox.batch(now).unwrap(), &self.keys, now_unix_ms);
            outbox.acknowledge(log.add(&batch.unwrap()), now);
        }
        let token = outbox.token("signup", Vec::new(), now).unwrap();
        let token = open_token(&token, &self.keys, now_unix_ms).unwrap();
        let records = log.as_of(&token);
        (token, records)
    }

    /// A phone autofills and leaves only taps, so no good hand makes up for other evidence.
    fn records(&self, submission: &Submission) -> Vec<Record> {
        let mut records = vec![Record::Environment(Box::new(submission.browser.clone()))];
        if submission.browser.max_touch_points == Some(0) {
            let trace = gym::Family::PersonLike.generate(self.seed, self.visits as usize);
            let played = replay::extract(&trace).records.into_iter();
            records.extend(played.filter(|record| !matches!(record, Record::Environment(_))));
        } else {
            let rng = &mut SeededRng::new(self.seed, &format!("taps {}", self.visits));
            records.extend((1..=4).map(|nth| tap(nth, rng)));
        }
        records
    }
}

fn request(submission: &Submission) -> AssessRequest {
    let links = [
        ("address", &submission.address),
        ("payment", &submission.card),
        ("promo", &submission.promo),
    ];
    let link = |(name, value): (&str, &Option<String>)| {
        let (name, value) = (name.into(), value.as_ref()?.to_lowercase());
        Some(Link { name, value })
    };
    AssessRequest {
        action: Some("signup".into()),
        ip: Some(submission.ip.into()),
        email: Some(submission.email.clone()),
        country: Some(country_code(submission.country).into()),
        links: links.into_iter().filter_map(link).collect(),
        ..AssessRequest::default()
    }
}

fn tap(nth: u32, rng: &mut SeededRng) -> Record {
    Record::Click(Click {
        at_ms: nth * 3000 + rng.below(2000) as u32,
        hold_ms: Some(rng.between(45.0, 160.0) as u16),
        device: Device::Touch,
        untrusted: false,
        position: Some((rng.below(360) as i16, rng.below(700) as i16)),
        place: None,
        pressure_percent: None,
        contact_px: Some(rng.between(15.0, 40.0) as u8),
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
            origin: kinesic_intel::Origin::Path(path),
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
