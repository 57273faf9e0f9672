//! Where the database is.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DatabaseUrl {
    Sqlite(PathBuf),
}

impl FromStr for DatabaseUrl {
    /// Never repeats the URL, which may hold a password.
    type Err = &'static str;

    fn from_str(url: &str) -> Result<Self, Self::Err> {
        let (scheme, rest) = url.split_once(':').unwrap_or_default();
        match scheme.to_ascii_lowercase().as_str() {
            "sqlite" => sqlite(rest.strip_prefix("//").unwrap_or(rest)),
            "postgres" | "postgresql" => Err("PostgreSQL is not supported yet; use sqlite://PATH"),
            _ => Err("expected sqlite://PATH, such as sqlite://kinesic.db"),
        }
    }
}

fn sqlite(path: &str) -> Result<DatabaseUrl, &'static str> {
    // Other tools need this option to do what Kinesic always does.
    match path.strip_suffix("?mode=rwc").unwrap_or(path) {
        "" => Err("the path after sqlite:// is missing"),
        ":memory:" => Err("a database in memory would forget spent tokens; name a file"),
        path if path.contains('?') => Err("sqlite://PATH takes no options"),
        path => Ok(DatabaseUrl::Sqlite(path.into())),
    }
}

impl fmt::Display for DatabaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(path) => write!(f, "sqlite://{}", path.display()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sqlite_paths_are_taken_as_written() {
        for (url, path) in [
            ("sqlite://kinesic.db", "kinesic.db"),
            ("sqlite:///var/my data/100%.db", "/var/my data/100%.db"),
            ("SQLite:k.db?mode=rwc", "k.db"),
        ] {
            assert_eq!(url.parse(), Ok(DatabaseUrl::Sqlite(path.into())));
        }
    }

    #[test]
    fn other_urls_are_refused_with_the_cause() {
        for (url, cause) in [
            ("postgres://me:pw@db/k", "not supported"),
            ("kinesic.db", "expected sqlite://"),
            ("sqlite://", "missing"),
            ("sqlite::memory:", "name a file"),
            ("sqlite://k.db?mode=ro", "no options"),
        ] {
            assert!(url.parse::<DatabaseUrl>().unwrap_err().contains(cause));
        }
    }
}
