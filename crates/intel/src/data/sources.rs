//! Which files to install, and where they come from.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

use reqwest::Url;
use serde::{Deserialize, Serialize};

use super::DataError;
use crate::parse::{decode, mend_toml};

const DEFAULTS: &str = include_str!("defaults.toml");

/// The sources of one update, in order of precedence.
#[derive(Debug, Clone)]
pub struct Sources(pub Vec<Source>);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub kind: Kind,
    #[serde(flatten)]
    pub origin: Origin,
    pub licence: Option<String>,
}

/// What a source tells: `Geo` gives country, AS and location, and each other kind one flag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Geo,
    Hosting,
    Vpn,
    Proxy,
    Tor,
    Relay,
    Abuse,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Url(String),
    Path(PathBuf),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    defaults: bool,
    #[serde(default)]
    without: Vec<String>,
    #[serde(default)]
    source: Vec<Row>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Row {
    name: String,
    kind: Kind,
    url: Option<String>,
    path: Option<PathBuf>,
    #[serde(alias = "license")]
    licence: Option<String>,
}

impl Sources {
    /// The default set, from its publishers or from a mirror that serves each file by its name.
    pub fn defaults(mirror: Option<&Url>) -> Result<Self, DataError> {
        let path = Path::new("defaults.toml");
        let mut file = File::parse(DEFAULTS, path)?;
        if let Some(mirror) = mirror {
            let base = mirror.as_str().trim_end_matches('/');
            for row in &mut file.source {
                row.url = Some(format!("{base}/{}", row.name));
            }
        }
        file.resolve(path, Vec::new())
    }

    /// An operator's file, followed by the default set if it asks for that.
    pub fn read(path: &Path, mirror: Option<&Url>) -> Result<Self, DataError> {
        let path = &std::path::absolute(path).map_err(DataError::io(path))?;
        let bytes = std::fs::read(path).map_err(DataError::io(path))?;
        let text = decode(&bytes).map_err(|_| DataError::invalid(path, "the file is not text"))?;
        File::parse(&mend_toml(text), path)?.resolve(path, Self::defaults(mirror)?.0)
    }
}

impl File {
    fn parse(text: &str, path: &Path) -> Result<Self, DataError> {
        toml::from_str(text).map_err(|error| DataError::invalid(path, error))
    }

    /// Reports every problem at once.
    fn resolve(self, path: &Path, mut defaults: Vec<Source>) -> Result<Sources, DataError> {
        let unknown = |name: &&String| defaults.iter().all(|source| source.name != **name);
        let mut problems: Vec<_> = (self.without.iter().filter(unknown))
            .map(|name| format!("`without` names {name:?}, which is not a default source"))
            .collect();
        let (mut sources, mut names) = (Vec::new(), HashSet::new());
        for row in self.source {
            let name = row.name.clone();
            match row.resolve(path.parent().unwrap_or(path)) {
                _ if !names.insert(name.clone()) => {
                    problems.push(format!("{name:?} is named twice"))
                }
                Ok(source) => sources.push(source),
                Err(problem) => problems.push(format!("source {name:?} {problem}")),
            }
        }
        names.extend(self.without);
        defaults.retain(|source| self.defaults && !names.contains(&source.name));
        sources.extend(defaults);
        if sources.is_empty() && problems.is_empty() {
            problems.push("there is no [[source]], and no `defaults = true`".into());
        }
        match problems.is_empty() {
            true => Ok(Sources(sources)),
            false => Err(DataError::invalid(path, problems.join("; "))),
        }
    }
}

impl Row {
    fn resolve(self, folder: &Path) -> Result<Source, &'static str> {
        if !is_file_name(&self.name) || self.name.len() > 64 {
            return Err("needs a name of up to 64 letters, digits, dots, dashes and underscores");
        }
        let is_http =
            |url: &str| Url::parse(url).is_ok_and(|url| matches!(url.scheme(), "http" | "https"));
        let origin = match (self.url, self.path) {
            (Some(url), None) if is_http(&url) => Origin::Url(url),
            (Some(_), None) => return Err("needs a `url` that starts with http:// or https://"),
            (None, Some(path)) => Origin::Path(folder.join(path)),
            _ => return Err("needs either `url` or `path`"),
        };
        Ok(Source {
            name: self.name,
            kind: self.kind,
            origin,
            licence: self.licence,
        })
    }
}

pub(super) fn is_file_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(formatter)
    }
}
