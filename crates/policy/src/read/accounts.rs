//! The `[accounts]` section.

use std::ops::RangeInclusive;

use kinesic_detect::account::{Parts, RateLimit, Settings, signals};
use toml::de::DeTable;

use super::values::{Item, Reader, to_number};

const KEYS: [&str; 10] = [
    "weights",
    "review_below",
    "suspend_below",
    "new_days",
    "trust_days",
    "rate_limit",
    "free_quota",
    "goal_pages",
    "signup_actions",
    "ignore",
];
const MAX_DAYS: u32 = 3650;
/// Numbers are read as `f32`, which is exact up to here.
const MAX_CALLS: u32 = 10_000_000;
const MAX_ENTRIES: usize = 100;

pub fn settings(reader: &mut Reader<'_>, item: Option<&Item<'_>>) -> Settings {
    let Some((item, table)) = item.and_then(|item| Some((item, reader.table(item)?))) else {
        return Settings::default();
    };
    reader.only(table, &KEYS);
    let usual = Settings::default();
    let [review, suspend] = ["review_below", "suspend_below"]
        .map(|key| table.get(key).and_then(|it| reader.number(it, 0.0..=1.0)));
    let review_below = review.unwrap_or(usual.review_below);
    if suspend.is_some_and(|suspend| suspend > review_below) {
        let at = table.get("suspend_below").unwrap_or(item).span().start;
        let message = format!("`suspend_below` must not be above `review_below`, {review_below}");
        reader.fail(at, message);
    }
    let mut whole_at = |key, range| table.get(key).and_then(|it| whole(reader, it, range));
    Settings {
        review_below,
        suspend_below: suspend.unwrap_or(usual.suspend_below.min(review_below)),
        new_days: whole_at("new_days", 0..=MAX_DAYS).unwrap_or(usual.new_days),
        trust_days: whole_at("trust_days", 1..=MAX_DAYS).unwrap_or(usual.trust_days),
        free_quota: whole_at("free_quota", 1..=MAX_CALLS),
        weights: (table.get("weights").and_then(|it| weights(reader, it))).unwrap_or(usual.weights),
        rate_limit: table
            .get("rate_limit")
            .and_then(|it| rate_limit(reader, it)),
        goal_pages: list(reader, table, "goal_pages", path),
        signup_actions: list(reader, table, "signup_actions", |reader, it| {
            reader.name(it)
        })
        .unwrap_or(usual.signup_actions),
        ignore: list(reader, table, "ignore", signal).unwrap_or_default(),
    }
}

fn weights(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Parts<f32>> {
    let table = reader.table(item)?;
    reader.only(table, &["pointer", "typing", "navigation", "api"]);
    let usual = Settings::default().weights;
    let mut weight = |key| table.get(key).and_then(|it| reader.number(it, 0.0..=100.0));
    Some(Parts {
        pointer: weight("pointer").unwrap_or(usual.pointer),
        typing: weight("typing").unwrap_or(usual.typing),
        navigation: weight("navigation").unwrap_or(usual.navigation),
        api: weight("api").unwrap_or(usual.api),
    })
}

fn rate_limit(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<RateLimit> {
    let table = reader.table(item)?;
    reader.only(table, &["calls", "seconds"]);
    let [calls, seconds] = ["calls", "seconds"]
        .map(|key| (reader.required(item, key)).and_then(|it| whole(reader, it, 1..=MAX_CALLS)));
    Some(RateLimit {
        calls: calls?,
        seconds: seconds?,
    })
}

fn whole(reader: &mut Reader<'_>, item: &Item<'_>, range: RangeInclusive<u32>) -> Option<u32> {
    let number = to_number(item).filter(|it| it.fract() == 0.0 && *it >= 0.0);
    let number = number.map(|it| it as u32).filter(|it| range.contains(it));
    let wanted = format!("a whole number from {} to {}", range.start(), range.end());
    reader.expect(item, number, &wanted)
}

/// An array, or its one entry.
fn list<T>(
    reader: &mut Reader<'_>,
    table: &DeTable<'_>,
    key: &str,
    entry: fn(&mut Reader<'_>, &Item<'_>) -> Option<T>,
) -> Option<Vec<T>> {
    let item = table.get(key)?;
    let items = (item.get_ref().as_array()).map_or(vec![item], |items| items.iter().collect());
    let items = (items.len() <= MAX_ENTRIES).then_some(items);
    let items = reader.expect(item, items, &format!("at most {MAX_ENTRIES} entries"))?;
    Some((items.into_iter().filter_map(|it| entry(reader, it))).collect())
}

fn path(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<String> {
    let path = item.get_ref().as_str().map(str::trim);
    let path = path.filter(|it| it.starts_with('/') && !it.contains(['?', '#', '*']));
    let wanted = "a path such as \"/settings/keys\", which covers those below it";
    reader.expect(item, path, wanted).map(String::from)
}

fn signal(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<&'static str> {
    let codes: Vec<_> = signals::ALL.iter().map(|signal| signal.code).collect();
    reader.one_of(item, "signal", &codes)
}
