//! The server can be read from the top down.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|it| source(&it.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap_or_default(),
    }
}

/// The first name of each path after `crate::`, also inside braces.
fn imports(source: &str) -> impl Iterator<Item = &str> {
    let paths = source.split("crate::").skip(1).flat_map(|rest| {
        let listed = rest.strip_prefix('{').and_then(|it| it.split(';').next());
        listed.map_or(vec![rest], |list| list.split(',').collect())
    });
    let is_end = |c: char| !c.is_alphanumeric() && c != '_';
    paths.filter_map(move |path| path.trim_start().split(is_end).next())
}

#[test]
fn no_module_imports_one_that_imports_it() {
    let mut uses = BTreeMap::<String, BTreeSet<String>>::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let (name, text) = (path.file_stem().unwrap().to_str().unwrap(), source(&path));
        let others = imports(&text).filter(|other| *other != name);
        (uses.entry(name.into()).or_default()).extend(others.map(String::from));
    }
    assert!(uses["routes"].contains("assess") && uses["scorer"].contains("routes"));
    // Takes away those that import none of the rest, until only cycles and their users are left.
    let is_lowest =
        |it: &BTreeSet<String>, rest: &BTreeMap<_, _>| !it.iter().any(|it| rest.contains_key(it));
    while let Some((name, _)) = uses.iter().find(|(_, it)| is_lowest(it, &uses)) {
        uses.remove(&name.clone());
    }
    assert_eq!(uses, BTreeMap::new());
}
