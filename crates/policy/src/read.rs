//! Reads a policy's TOML, and goes on past each mistake so that all are reported at once.

mod accounts;
mod file;
mod sections;
mod takeover;
mod values;

use std::fmt;

use toml::de::DeTable;

use crate::experiment::{self, Experiment};
use crate::{Arm, Campaigns, Policy, scope};
pub use file::{MAX_BYTES, decode};
use values::{Item, Reader};

const FORMAT: u8 = 1;
const MAX_ACTIONS: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mistake {
    /// From 1.
    pub line: usize,
    pub message: String,
}

pub fn policy(text: &str) -> Result<Policy, Vec<Mistake>> {
    let (document, errors) = DeTable::parse_recoverable(text);
    let mut reader = Reader::new(text);
    for error in errors {
        let at = error.span().map_or(0, |span| span.start);
        reader.syntax_error(at, error.message());
    }
    let policy = root(&mut reader, document.get_ref());
    check_tiers(&mut reader, &policy);
    reader.finish().map(|()| policy)
}

fn root(reader: &mut Reader<'_>, table: &DeTable<'_>) -> Policy {
    match table.get("format") {
        // It may be among what could not be read.
        None if reader.has_syntax_errors() => {}
        None => reader.fail(0, format!("a policy starts with `format = {FORMAT}`")),
        Some(item) if values::to_number(item) != Some(FORMAT.into()) => {
            let message = format!("this version of Kinesic reads only `format = {FORMAT}`");
            reader.fail(item.span().start, message);
            // Its keys may mean anything.
            return Policy::default();
        }
        Some(_) => {}
    }
    Policy {
        main: arm(
            reader,
            table,
            &["format", "experiment", "accounts", "takeover", "campaigns"],
        ),
        accounts: accounts::settings(reader, table.get("accounts")).into(),
        takeover: table
            .get("takeover")
            .and_then(|it| takeover::settings(reader, it)),
        campaigns: (table.get("campaigns").and_then(|it| campaigns(reader, it)))
            .unwrap_or_default(),
        experiment: table
            .get("experiment")
            .and_then(|it| experiment(reader, it)),
    }
}

fn arm(reader: &mut Reader<'_>, table: &DeTable<'_>, other_keys: &[&str]) -> Arm {
    let mut arm = Arm {
        all: sections::scope(reader, table, &[other_keys, &["actions"]].concat()),
        ..Arm::default()
    };
    let actions = table.get("actions").and_then(|item| reader.table(item));
    for (name, item) in actions.into_iter().flatten() {
        if arm.actions.len() == MAX_ACTIONS {
            reader.fail(
                name.span().start,
                format!("there are over {MAX_ACTIONS} actions"),
            );
            break;
        }
        if let Some(table) = reader.table(item) {
            let scope = sections::scope(reader, table, &[]);
            arm.actions.insert(name.get_ref().trim().into(), scope);
        }
    }
    arm
}

fn experiment(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Experiment> {
    let table = reader.table(item)?;
    reader.only(table, &["name", "percent", "by", "b"]);
    let name = reader.required(item, "name").and_then(|it| reader.name(it));
    let percent = (reader.required(item, "percent")).and_then(|it| reader.number(it, 0.0..=100.0));
    let by = (table.get("by")).and_then(|it| reader.one_of(it, "key", &experiment::KEYS));
    let b = reader.required(item, "b").and_then(|it| reader.table(it));
    let b = b.map(|table| arm(reader, table, &[]));
    Some(Experiment {
        name: name?,
        percent: percent?,
        by,
        b: b?,
    })
}

fn campaigns(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Campaigns> {
    let table = reader.table(item)?;
    reader.only(table, &["enabled", "share"]);
    let mut flag = |key| table.get(key).and_then(|it| reader.flag(it));
    let (enabled, share) = (
        flag("enabled").unwrap_or(true),
        flag("share").unwrap_or(false),
    );
    if share && !enabled {
        reader.fail(
            item.span().start,
            "campaigns cannot be shared while they are turned off",
        );
    }
    Some(Campaigns { enabled, share })
}

/// Sections inherit tiers one by one, so each combination is checked.
fn check_tiers(reader: &mut Reader<'_>, policy: &Policy) {
    let arms = [&policy.main]
        .into_iter()
        .chain(policy.experiment.as_ref().map(|it| &it.b));
    let actions = arms.flat_map(|arm| arm.actions.keys().map(|name| Some(name.as_str())));
    for action in actions.chain([None]) {
        for in_b in [false, true] {
            let scopes = policy.scopes(action, in_b);
            let tiers = scope::tiers(&scopes);
            let [monitor, challenge, block] = [tiers.monitor, tiers.challenge, tiers.block];
            if ![monitor, challenge, block].is_sorted() {
                let at = scope::setting(&scopes, |scope| scope.tiers.at).unwrap_or(0);
                let found = format!("monitor {monitor}, challenge {challenge}, block {block}");
                reader.fail(at, format!("tiers must rise, but they come to {found}"));
            }
        }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}
