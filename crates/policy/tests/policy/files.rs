//! A line of a file in `bad/` must be refused if it has a `#!` comment, and in those words.

use std::fs;

use kinesic_policy::{MAX_BYTES, Mistake, Policy, decode, variable_names};

const MANUAL: &str = include_str!("../../../../docs/policy.md");

fn files(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(format!("{}/tests/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let files = Vec::from_iter(entries.map(|it| fs::read_to_string(it.unwrap().path()).unwrap()));
    assert!(!files.is_empty());
    files
}

fn mistakes(text: &str) -> Vec<Mistake> {
    Policy::parse(text).err().unwrap_or_default()
}

#[test]
fn good_files_and_the_manuals_examples_load() {
    let examples = MANUAL.split("```toml\n").skip(1).map(|rest| {
        let example = rest.split("```").next().unwrap();
        format!("format = 1\n{}", example.trim_start_matches("format = 1"))
    });
    for text in files("good").into_iter().chain(examples) {
        assert_eq!(mistakes(&text), [], "{text}");
    }
}

#[test]
fn the_manual_names_every_variable() {
    for name in variable_names() {
        let is_pattern = name.starts_with("families.") || name.starts_with("accounts.");
        assert!(
            is_pattern || MANUAL.contains(&format!("`{name}`")),
            "{name}"
        );
    }
}

#[test]
fn a_bad_file_is_refused_with_every_mistake_and_its_line() {
    for text in files("bad") {
        let numbered = (1..).zip(text.lines());
        let wanted =
            Vec::from_iter(numbered.filter_map(|(n, it)| Some((n, it.split_once("#! ")?.1))));
        let found = mistakes(&text);
        assert_eq!(found.len(), wanted.len(), "{found:#?}");
        for (mistake, (line, words)) in found.iter().zip(wanted) {
            assert!(
                mistake.line == line && mistake.message.contains(words),
                "{mistake}: {words}"
            );
        }
    }
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let text = "format = 1\n[deny]\naccounts = [\"Zoë\"]\n";
    let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy: Vec<u8> = saved.chars().skip(1).map(|c| c as u8).collect();
    for bytes in [saved.as_bytes(), &utf16, &legacy] {
        assert_eq!(decode(bytes).unwrap(), text);
    }
}

#[test]
fn unmarked_utf16_is_refused_with_its_cause() {
    let bytes = Vec::from_iter("format = 1".encode_utf16().flat_map(u16::to_le_bytes));
    let mistake = decode(&bytes).unwrap_err();
    assert!(mistake.message.contains("without a byte-order mark"));
}

#[test]
fn text_copied_from_a_web_page_loads() {
    let text = "format\u{a0}=\u{a0}'1'\ntiers.block = 'Never'";
    assert_eq!(mistakes(&decode(text.as_bytes()).unwrap()), []);
}

#[test]
fn what_is_empty_or_past_a_limit_is_refused() {
    assert!(decode(&vec![b' '; MAX_BYTES + 1]).is_err());
    let rules = (0..201).map(|n| format!("[[rules]]\nname = 'r{n}'\nwhen = 'true'\ntag = 't'\n"));
    let ranges = (1..2000).map(|n| format!("{n:x}::1 - {n:x}:ffff::ffff\n"));
    for (text, cause) in [
        (
            format!(
                "format = 1\ndeny.ips = '''{}'''",
                ranges.collect::<String>()
            ),
            "200000 entries",
        ),
        (String::new(), "starts with"),
        (
            format!("format = 1\n{}", rules.collect::<String>()),
            "over 200 rules",
        ),
        (
            format!("format = 1\nshadow = {}", "[".repeat(100_000)),
            "recursion",
        ),
        (
            format!("format = 1\n{}b = 1", "a.".repeat(100_000)),
            "recursion",
        ),
    ] {
        assert!(mistakes(&text)[0].message.contains(cause), "{cause}");
    }
}
