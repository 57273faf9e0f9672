//! A stream that every replica reads in the same order, to keep its own index of it.
//!
//! Counting accounts and finding campaigns each look at many earlier visits. Asking Redis for
//! them on every call would put all replicas' work on its one thread.

use std::sync::{Arc, Mutex, MutexGuard};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Redis;
use crate::mutex::lock;

const ENTRIES_PER_READ: usize = 1000;

pub struct Feed {
    redis: Arc<Redis>,
    key: String,
    length: usize,
    /// The last entry that this replica has applied.
    cursor: Mutex<Id>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Id(u64, u64);

/// An id, and the name and value of the one field.
type Entry = (String, (String, Vec<u8>));

impl Feed {
    /// Redis keeps about the last `length` entries.
    pub fn new(redis: Arc<Redis>, name: &str, length: usize) -> Self {
        Self {
            key: redis.key(name),
            redis,
            length,
            cursor: Mutex::default(),
        }
    }

    pub async fn skip_to_end(&self) {
        let mut commands = redis::pipe();
        self.read_last(&mut commands);
        if let Some((last,)) = self.redis.query::<(Vec<Entry>,)>(&commands).await {
            *self.cursor() = last_id(&last);
        }
    }

    /// Adds `item`, and applies what this replica has not seen yet, up to that item. `None` if
    /// Redis is down: then nothing is applied.
    pub async fn append<T>(&self, item: &T, apply: impl FnMut(T)) -> Option<()>
    where
        T: Serialize + DeserializeOwned,
    {
        let cursor = *self.cursor();
        let mut commands = redis::pipe();
        let add = commands.atomic().cmd("XADD").arg(&self.key);
        add.arg(&["MAXLEN", "~"]).arg(self.length);
        add.arg(&["*", "item"])
            .arg(postcard::to_allocvec(item).ok()?);
        self.read_after(&mut commands, cursor);
        let (id, entries): (String, Vec<Entry>) = self.redis.query(&commands).await?;
        self.apply(entries, apply);
        (Id::parse(&id) > cursor).then_some(())
    }

    pub async fn catch_up<T: DeserializeOwned>(&self, mut apply: impl FnMut(T)) -> Option<()> {
        loop {
            let cursor = *self.cursor();
            let mut commands = redis::pipe();
            self.read_last(&mut commands);
            self.read_after(&mut commands, cursor);
            commands.arg("COUNT").arg(ENTRIES_PER_READ);
            let (last, entries): (Vec<Entry>, Vec<Entry>) = self.redis.query(&commands).await?;
            let is_whole = entries.len() < ENTRIES_PER_READ;
            self.apply(entries, &mut apply);
            // Redis lost the stream and began it again by a clock that is behind.
            if !last.is_empty() && last_id(&last) < cursor {
                *self.cursor() = Id::default();
            } else if is_whole {
                return Some(());
            }
        }
    }

    fn read_last(&self, commands: &mut redis::Pipeline) {
        (commands.cmd("XREVRANGE").arg(&self.key)).arg(&["+", "-", "COUNT", "1"]);
    }

    fn read_after(&self, commands: &mut redis::Pipeline, Id(time, number): Id) {
        let start = format!("({time}-{number}");
        commands.cmd("XRANGE").arg(&self.key).arg(start).arg("+");
    }

    /// Calls in flight together read some of the same entries. What a newer version wrote and this
    /// one cannot read is passed over.
    fn apply<T: DeserializeOwned>(&self, entries: Vec<Entry>, mut apply: impl FnMut(T)) {
        let mut cursor = self.cursor();
        for (id, (_, bytes)) in entries {
            let id = Id::parse(&id);
            if id > *cursor {
                *cursor = id;
                postcard::from_bytes(&bytes)
                    .into_iter()
                    .for_each(&mut apply);
            }
        }
    }

    fn cursor(&self) -> MutexGuard<'_, Id> {
        lock(&self.cursor)
    }
}

impl Id {
    fn parse(text: &str) -> Self {
        let (time, number) = text.split_once('-').unwrap_or_default();
        Self(time.parse().unwrap_or(0), number.parse().unwrap_or(0))
    }
}

fn last_id(entries: &[Entry]) -> Id {
    (entries.last()).map_or(Id::default(), |(id, _)| Id::parse(id))
}
