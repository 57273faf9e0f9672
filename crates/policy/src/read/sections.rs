//! The keys that a policy, an action and a variant all have.

use std::collections::BTreeMap;

use kinesic_detect::signals;
use toml::de::{DeTable, DeValue};

use super::values::{Item, Reader, to_number};
use crate::lists::{Kind, List};
use crate::rules::{Condition, DECISIONS, Rule};
use crate::scope::{NEVER, PartialTiers, Scope};
use crate::suggest;

const KEYS: [&str; 8] = [
    "shadow",
    "proof_of_work",
    "proof_of_work_cost",
    "tiers",
    "weights",
    "allow",
    "deny",
    "rules",
];
const MAX_WEIGHT: f32 = 100.0;
const MAX_ENTRIES: usize = 200_000;
const MAX_RULES: usize = 200;
const MAX_PATTERNS: usize = 50;

pub fn scope(reader: &mut Reader<'_>, table: &DeTable<'_>, other_keys: &[&str]) -> Scope {
    reader.only(table, &[&KEYS, other_keys].concat());
    Scope {
        shadow: table.get("shadow").and_then(|it| reader.flag(it)),
        proof_of_work: table.get("proof_of_work").and_then(|it| reader.flag(it)),
        proof_of_work_cost: (table.get("proof_of_work_cost"))
            .and_then(|it| reader.number(it, 0.001..=4.0)),
        tiers: section(reader, table.get("tiers"), tiers),
        weights: section(reader, table.get("weights"), weights),
        allow: section(reader, table.get("allow"), list),
        deny: section(reader, table.get("deny"), list),
        rules: section(reader, table.get("rules"), rules),
    }
}

fn section<T: Default>(
    reader: &mut Reader<'_>,
    item: Option<&Item<'_>>,
    read: fn(&mut Reader<'_>, &Item<'_>) -> Option<T>,
) -> T {
    item.and_then(|item| read(reader, item)).unwrap_or_default()
}

fn tiers(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<PartialTiers> {
    const NAMES: [&str; 3] = ["monitor", "challenge", "block"];
    let table = reader.table(item)?;
    reader.only(table, &NAMES);
    let [monitor, challenge, block] = NAMES.map(|name| {
        let item = table.get(name)?;
        let risk = match item.get_ref().as_str() {
            Some(word) if word.trim().eq_ignore_ascii_case("never") => Some(NEVER),
            _ => (0..NEVER).find(|risk| to_number(item) == Some(f32::from(*risk))),
        };
        reader.expect(item, risk, "a whole number from 0 to 100, or \"never\"")
    });
    let at = Some(item.span().start);
    Some(PartialTiers {
        monitor,
        challenge,
        block,
        at,
    })
}

fn weights(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<BTreeMap<&'static str, f32>> {
    let names = signals::all().flat_map(|signal| [signal.family.name(), signal.code]);
    let names: Vec<_> = names.collect();
    let weights = reader.table(item)?.iter().filter_map(|(key, item)| {
        let name = suggest::find("family or signal", key.get_ref(), &names);
        let name = reader.note(key.span().start, name);
        name.zip(reader.number(item, 0.0..=MAX_WEIGHT))
    });
    Some(weights.collect())
}

fn list(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<List> {
    let table = reader.table(item)?;
    reader.only(table, &Kind::ALL.map(Kind::key));
    let mut list = List::default();
    for kind in Kind::ALL {
        let entries = table.get(kind.key()).map(|it| entries(reader, it, kind));
        for (at, entry) in entries.unwrap_or_default() {
            if let Err(problem) = list.add(kind, &entry) {
                reader.fail(at, format!("{} {problem}", suggest::quoted(&entry)));
            }
            if reader.entries + list.size() > MAX_ENTRIES {
                reader.entries += list.size();
                reader.fail(at, format!("the lists have over {MAX_ENTRIES} entries"));
                return None;
            }
        }
    }
    reader.entries += list.size();
    Some(list)
}

/// An array, or one string into which a column or a row was pasted. Each entry with its place.
fn entries(reader: &mut Reader<'_>, item: &Item<'_>, kind: Kind) -> Vec<(usize, String)> {
    let mut one = |item: &Item<'_>| {
        let text = match item.get_ref() {
            DeValue::String(text) => Some(text.trim().to_owned()),
            DeValue::Integer(number) if number.radix() == 10 => Some(number.as_str().to_owned()),
            _ => None,
        };
        Some((item.span().start, reader.expect(item, text, "a string")?))
    };
    let entries = match item.get_ref() {
        DeValue::Array(items) => items.iter().filter_map(one).collect(),
        DeValue::String(text) => pasted(text, reader.source(item), item.span().start, kind),
        _ => Vec::from_iter(one(item)),
    };
    entries
        .into_iter()
        .filter(|(_, entry)| !entry.is_empty())
        .collect()
}

/// `source` is how the policy spells `text`, from the byte `start`.
fn pasted(text: &str, source: &str, start: usize, kind: Kind) -> Vec<(usize, String)> {
    let skipped = source.get(3..).is_some_and(|rest| rest.starts_with('\n'));
    let line_starts = [0]
        .into_iter()
        .chain(source.match_indices('\n').map(|(at, _)| at + 1));
    // TOML drops the line break that follows the opening quotes.
    let mut line_starts = line_starts.skip(skipped.into());
    let mut entries = Vec::new();
    for line in text.lines() {
        let at = start + line_starts.next().unwrap_or(0);
        let cells = without_comment(line).split(kind.separators());
        entries.extend(cells.map(|cell| (at, cell.trim().trim_matches('"').to_owned())));
    }
    entries
}

fn without_comment(line: &str) -> &str {
    match line.trim_start().starts_with('#') {
        true => "",
        false => line.split(" #").next().unwrap_or(line),
    }
}

fn rules(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Vec<Rule>> {
    let items = reader.expect(
        item,
        item.get_ref().as_array(),
        "rules that each start with [[rules]]",
    )?;
    let mut rules: Vec<Rule> = Vec::new();
    for item in items {
        reader.rules += 1;
        if reader.rules > MAX_RULES || reader.patterns > MAX_PATTERNS {
            break;
        }
        let Some(rule) = rule(reader, item) else {
            continue;
        };
        if rules.iter().any(|earlier| earlier.name == rule.name) {
            reader.fail(
                item.span().start,
                format!("another rule is named `{}`", rule.name),
            );
        }
        reader.patterns += rule.when.patterns();
        rules.push(rule);
    }
    if reader.rules > MAX_RULES || reader.patterns > MAX_PATTERNS {
        let limits = format!("{MAX_RULES} rules or {MAX_PATTERNS} patterns");
        reader.fail(item.span().start, format!("the policy has over {limits}"));
    }
    Some(rules)
}

fn rule(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Rule> {
    let table = reader.table(item)?;
    reader.only(table, &["name", "when", "decision", "tag"]);
    let name = reader.required(item, "name").and_then(|it| reader.name(it));
    let when = reader
        .required(item, "when")
        .and_then(|it| condition(reader, it));
    let decision = (table.get("decision"))
        .and_then(|it| reader.one_of(it, "decision", &DECISIONS.map(|it| it.name())))
        .and_then(|name| DECISIONS.into_iter().find(|it| it.name() == name));
    let tag = table.get("tag").and_then(|it| reader.name(it));
    if !table.contains_key("decision") && !table.contains_key("tag") {
        reader.fail(
            item.span().start,
            "a rule needs a `decision`, a `tag` or both",
        );
    }
    Some(Rule {
        name: name?,
        when: when?,
        decision,
        tag,
    })
}

fn condition(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Condition> {
    let compiled = Condition::compile(reader.string(item)?);
    for error in compiled.as_ref().err().into_iter().flatten() {
        reader.fail(item.span().start, error);
    }
    compiled.ok()
}
