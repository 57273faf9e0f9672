//! The TOML file: one top-level key for each flag.

use std::collections::HashMap;
use std::path::Path;

use kinesic_lab::text::Lines;
use toml::de::{DeTable, DeValue};

use super::reader::Given;
use super::{ALL, Setting};

const MAX_BYTES: usize = 1 << 20;

/// Adds what is wrong with the file to `errors`, and returns the rest.
pub fn read(path: &Path, errors: &mut Vec<String>) -> HashMap<&'static str, Given> {
    let mut given = HashMap::new();
    let text = read_text(path).unwrap_or_else(|cause| {
        errors.push(format!("cannot read {}: {cause}", path.display()));
        String::new()
    });
    let line_at = |offset: usize| {
        let line = 1 + text.bytes().take(offset).filter(|&b| b == b'\n').count();
        format!("{}, line {line}", path.display())
    };
    let (table, syntax_errors) = DeTable::parse_recoverable(&text);
    for error in syntax_errors {
        let offset = error.span().map_or(0, |span| span.start);
        errors.push(format!("{}: {}", line_at(offset), error.message()));
    }
    for (key, value) in table.get_ref() {
        let place = format!("{}, {}", line_at(key.span().start), key.get_ref());
        match entry(key.get_ref(), value.get_ref()) {
            Ok((setting, _)) if given.contains_key(setting.name) => {
                errors.push(format!("{place}: it is set twice"));
            }
            Ok((setting, values)) => drop(given.insert(setting.name, Given { values, place })),
            Err(cause) => errors.push(format!("{place}: {cause}")),
        }
    }
    given
}

/// Whatever its encoding and line endings, with each line at its own number.
fn read_text(path: &Path) -> anyhow::Result<String> {
    let mut text = String::new();
    let mut number = 1;
    for line in Lines::open(path)? {
        let line = line?;
        text.extend((number..line.number).map(|_| '\n'));
        text.push_str(&line.text);
        number = line.number;
        anyhow::ensure!(text.len() <= MAX_BYTES, "it is larger than 1 MiB");
    }
    Ok(kinesic_intel::mend_toml(text))
}

fn entry(key: &str, value: &DeValue) -> Result<(&'static Setting, Vec<String>), &'static str> {
    let name = key.replace('_', "-");
    let setting = ALL.iter().find(|setting| setting.name == name);
    let setting = setting.ok_or("there is no such setting; `kinesic serve --help` lists them")?;
    let values = match value {
        DeValue::Array(items) if setting.is_list => {
            items.iter().map(|item| text(item.get_ref())).collect()
        }
        DeValue::Boolean(on) if setting.is_switch => Some(vec![on.to_string()]),
        single => text(single).map(|text| vec![text]),
    };
    Ok((
        setting,
        values.ok_or("expected a string or a whole number")?,
    ))
}

fn text(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) => {
            let number = i128::from_str_radix(number.as_str(), number.radix());
            number.ok().map(|number| number.to_string())
        }
        _ => None,
    }
}
