//! Lists in JSON, as cloud providers publish them, and in JSON lines, as Spamhaus does.

use serde_json::Value;

use super::list::{self, Entry};
use super::{BadFile, Parsed, Summary};

/// A bracket can also open an IPv6 address.
pub fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let opens_array = |rest: &str| rest.trim_start().starts_with(['"', '{', '[', ']']);
    text.starts_with('{') || text.strip_prefix('[').is_some_and(opens_array)
}

pub fn parse(text: &str) -> Result<Parsed, BadFile> {
    let documents: Vec<Value> = serde_json::Deserializer::from_str(text)
        .into_iter()
        .collect::<Result<_, _>>()
        .map_err(|error| BadFile::Damaged(error.to_string()))?;
    check_closing_line(&documents)?;
    let mut entries = Vec::new();
    for document in &documents {
        gather(document, &mut entries);
    }
    if entries.is_empty() {
        return Err(BadFile::NoEntries);
    }
    let summary = Summary {
        entries: entries.len(),
        ..Summary::default()
    };
    Ok(list::collect(entries, summary))
}

/// Every provider names its fields differently, so any string that is a range counts.
fn gather(value: &Value, entries: &mut Vec<Entry>) {
    match value {
        Value::String(text) if !text.contains("://") => {
            entries.extend(list::range(text).map(Entry::Range));
        }
        Value::Array(items) => items.iter().for_each(|item| gather(item, entries)),
        Value::Object(fields) => {
            let before = entries.len();
            fields.values().for_each(|field| gather(field, entries));
            // Beside an address, an AS number only describes it.
            if entries.len() == before {
                entries.extend(fields.get("asn").and_then(asn).map(Entry::Asn));
            }
        }
        _ => {}
    }
}

fn asn(value: &Value) -> Option<u32> {
    match value {
        Value::String(text) => list::prefixed_asn(text),
        _ => value.as_u64()?.try_into().ok(),
    }
}

/// Spamhaus ends each file with a line of metadata, which a cut file lacks.
fn check_closing_line(documents: &[Value]) -> Result<(), BadFile> {
    let is_drop_row = |row: &Value| row.get("sblid").or(row.get("asname")).is_some();
    let is_closing = |row: &Value| row.get("type").is_some_and(|kind| kind == "metadata");
    if documents.first().is_some_and(is_drop_row) && !documents.iter().any(is_closing) {
        return Err(BadFile::Damaged(
            "its closing metadata line is missing".into(),
        ));
    }
    Ok(())
}
