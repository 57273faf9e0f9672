//! TOML values of the right type and range. A method that returns `None` has noted why.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Mistake;
use crate::suggest;

const MAX_NAME_CHARS: usize = 64;

pub type Item<'a> = Spanned<DeValue<'a>>;

pub struct Reader<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    /// By line. Whatever else is found on such a line follows from its first error.
    syntax_errors: BTreeMap<usize, String>,
    mistakes: BTreeSet<(usize, String)>,
    /// How many the whole policy has so far.
    pub rules: usize,
    pub patterns: usize,
    pub entries: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
            syntax_errors: BTreeMap::new(),
            mistakes: BTreeSet::new(),
            rules: 0,
            patterns: 0,
            entries: 0,
        }
    }

    pub fn finish(mut self) -> Result<(), Vec<Mistake>> {
        (self.mistakes).retain(|(line, _)| !self.syntax_errors.contains_key(line));
        self.mistakes.extend(self.syntax_errors);
        if self.mistakes.is_empty() {
            return Ok(());
        }
        let mistakes = self.mistakes.into_iter();
        Err(mistakes
            .map(|(line, message)| Mistake { line, message })
            .collect())
    }

    /// `at` is a byte of the text.
    pub fn fail(&mut self, at: usize, message: impl Into<String>) {
        self.mistakes.insert((self.line(at), message.into()));
    }

    pub fn syntax_error(&mut self, at: usize, message: &str) {
        let entry = self.syntax_errors.entry(self.line(at));
        entry.or_insert_with(|| format!("not TOML: {message}"));
    }

    pub fn has_syntax_errors(&self) -> bool {
        !self.syntax_errors.is_empty()
    }

    pub fn note<T>(&mut self, at: usize, result: Result<T, String>) -> Option<T> {
        result.map_err(|message| self.fail(at, message)).ok()
    }

    pub fn source(&self, item: &Item<'_>) -> &'a str {
        self.text.get(item.span()).unwrap_or_default()
    }

    pub fn only(&mut self, table: &DeTable<'_>, keys: &[&str]) {
        for key in table.keys() {
            self.note(key.span().start, suggest::find("key", key.get_ref(), keys));
        }
    }

    pub fn required<'i, 't>(&mut self, table: &'i Item<'t>, key: &str) -> Option<&'i Item<'t>> {
        let item = table.get_ref().as_table().and_then(|table| table.get(key));
        self.note(
            table.span().start,
            item.ok_or(format!("this section needs `{key}`")),
        )
    }

    pub fn table<'i, 't>(&mut self, item: &'i Item<'t>) -> Option<&'i DeTable<'t>> {
        self.expect(item, item.get_ref().as_table(), "a table")
    }

    pub fn string<'i>(&mut self, item: &'i Item<'_>) -> Option<&'i str> {
        self.expect(item, item.get_ref().as_str(), "a string")
    }

    pub fn flag(&mut self, item: &Item<'_>) -> Option<bool> {
        self.expect(item, item.get_ref().as_bool(), "true or false")
    }

    pub fn number(&mut self, item: &Item<'_>, range: RangeInclusive<f32>) -> Option<f32> {
        let number = to_number(item).filter(|number| range.contains(number));
        let wanted = format!("a number from {} to {}", range.start(), range.end());
        self.expect(item, number, &wanted)
    }

    pub fn name(&mut self, item: &Item<'_>) -> Option<String> {
        let name = (item.get_ref().as_str().map(str::trim)).filter(|name| {
            (1..=MAX_NAME_CHARS).contains(&name.chars().count()) && !name.contains(char::is_control)
        });
        let wanted = format!("a name of 1 to {MAX_NAME_CHARS} printable characters");
        self.expect(item, name, &wanted).map(String::from)
    }

    pub fn one_of<'k>(
        &mut self,
        item: &Item<'_>,
        what: &str,
        known: &[&'k str],
    ) -> Option<&'k str> {
        let text = self.string(item)?.trim().to_lowercase();
        self.note(item.span().start, suggest::find(what, &text, known))
    }

    pub fn expect<T>(&mut self, item: &Item<'_>, value: Option<T>, wanted: &str) -> Option<T> {
        let message = || {
            format!(
                "expected {wanted}, found {}",
                suggest::quoted(self.source(item))
            )
        };
        let result = value.ok_or_else(message);
        self.note(item.span().start, result)
    }

    fn line(&self, at: usize) -> usize {
        1 + self.line_ends.partition_point(|end| *end < at)
    }
}

pub fn to_number(item: &Item<'_>) -> Option<f32> {
    match item.get_ref() {
        DeValue::Integer(it) => Some(i64::from_str_radix(it.as_str(), it.radix()).ok()? as f32),
        DeValue::Float(it) => it.as_str().parse().ok(),
        DeValue::String(it) => it.trim().parse().ok(),
        _ => None,
    }
}
