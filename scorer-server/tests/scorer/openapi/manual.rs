//! The manual's field tables are made from the document. `KINESIC_WRITE_DOCS=1` rewrites them.
//!
//! A table follows a line `<!-- fields: SCHEMA -->`. Any further names on that line are schemas
//! that are described elsewhere, and so are not opened.

use serde_json::Value;

use crate::support::start;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/api.md");

#[test]
fn the_manuals_field_tables_are_current() {
    let (_home, _, server) = start(&[]);
    let document = server.send("GET", "/openapi.json", &[], b"").ok();
    let committed = std::fs::read_to_string(PATH).unwrap().replace("\r\n", "\n");
    let (mut lines, mut text) = (committed.lines().peekable(), String::new());
    while let Some(line) = lines.next() {
        text += &format!("{line}\n");
        let Some(names) = line.strip_prefix("<!-- fields: ") else {
            continue;
        };
        while lines.next_if(|it| it.starts_with('|')).is_some() {}
        let names = Vec::from_iter(names.split(' '));
        let table = Table {
            schemas: &document["components"]["schemas"],
            closed: &names[1..],
        };
        text += "| Field | Type | Meaning |\n|---|---|---|\n";
        text += &table.rows("", table.schemas.get(names[0]).unwrap());
    }
    if std::env::var_os("KINESIC_WRITE_DOCS").is_some() {
        return std::fs::write(PATH, text).unwrap();
    }
    assert!(
        text == committed,
        "docs/api.md is stale: its last lines say how to rewrite it"
    );
}

struct Table<'a> {
    schemas: &'a Value,
    closed: &'a [&'a str],
}

impl Table<'_> {
    /// A field without a comment has no row of its own.
    fn rows(&self, prefix: &str, schema: &Value) -> String {
        if let Some(name) = referred(schema) {
            return match self.closed.contains(&name) {
                true => String::new(),
                false => self.rows(prefix, &self.schemas[name]),
            };
        }
        let mut rows = String::from_iter(parts(schema).map(|part| self.rows(prefix, part)));
        for (name, field) in schema["properties"].as_object().into_iter().flatten() {
            let mut about = parts(field)
                .chain([field])
                .filter_map(|it| it["description"].as_str());
            if let Some(about) = about.next() {
                let (kind, about) = (self.kinds(field).join(", "), about.replace('\n', " "));
                rows += &format!("| `{prefix}{name}` | {kind} | {about} |\n");
            }
            rows += &match field.get("items") {
                Some(item) => self.rows(&format!("{prefix}{name}[]."), item),
                None => self.rows(&format!("{prefix}{name}."), field),
            };
            rows += &self.rows(
                &format!("{prefix}{name}.*."),
                &field["additionalProperties"],
            );
        }
        rows
    }

    /// Null comes last. A long list of values is left to the document.
    fn kinds(&self, schema: &Value) -> Vec<String> {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let mut kinds = match (referred(schema), &schema["enum"], &schema["type"]) {
            (Some(name), ..) => self.kinds(&self.schemas[name]),
            (_, Value::Array(values), _) if values.len() <= 6 => {
                values.iter().map(|it| format!("`{}`", text(it))).collect()
            }
            (.., Value::Array(kinds)) => kinds.iter().map(text).collect(),
            (.., Value::String(kind)) => vec![kind.clone()],
            _ => parts(schema).flat_map(|part| self.kinds(part)).collect(),
        };
        kinds.sort_by_key(|kind| kind == "null");
        kinds.dedup();
        kinds
    }
}

fn referred(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.rsplit('/').next()
}

fn parts(schema: &Value) -> impl Iterator<Item = &Value> {
    let lists = ["allOf", "oneOf", "anyOf"].map(|keyword| schema[keyword].as_array());
    lists.into_iter().flatten().flatten()
}
