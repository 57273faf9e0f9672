//! Where the database is.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use sqlx::postgres::PgConnectOptions;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DatabaseUrl {
    Sqlite(PathBuf),
    Postgres(PostgresUrl),
}

/// Shown without its user, password and options.
#[derive(Clone, PartialEq, Eq)]
pub struct PostgresUrl(String);

impl FromStr for DatabaseUrl {
    /// Never repeats the URL, which may hold a password.
    type Err = &'static str;

    fn from_str(url: &str) -> Result<Self, Self::Err> {
        let (scheme, rest) = url.split_once(':').unwrap_or_default();
        match scheme.to_ascii_lowercase().as_str() {
            "sqlite" => sqlite(rest.strip_prefix("//").unwrap_or(rest)),
            "postgres" | "postgresql" => postgres(url),
            _ => Err("expected sqlite://PATH, such as sqlite://kinesic.db, or postgres://…"),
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

fn postgres(url: &str) -> Result<DatabaseUrl, &'static str> {
    match PgConnectOptions::from_str(url) {
        Ok(_) => Ok(DatabaseUrl::Postgres(PostgresUrl(url.into()))),
        Err(_) => Err(
            "expected postgres://USER:PASSWORD@HOST:PORT/DATABASE?sslmode=MODE, \
                       with any of : / ? # @ in the password percent-encoded",
        ),
    }
}

impl PostgresUrl {
    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for PostgresUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Ok(parts) = PgConnectOptions::from_str(&self.0) else {
            return f.write_str("postgres://");
        };
        let name = parts.get_database().unwrap_or_default();
        write!(
            f,
            "postgres://{}:{}/{name}",
            parts.get_host(),
            parts.get_port()
        )
    }
}

impl fmt::Display for DatabaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(path) => write!(f, "sqlite://{}", path.display()),
            Self::Postgres(url) => write!(f, "{url:?}"),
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
    fn a_password_is_never_shown() {
        let url: DatabaseUrl = "postgresql://me:s3cret@db/k?password=s3cret"
            .parse()
            .unwrap();
        assert_eq!(url.to_string(), "postgres://db:5432/k");
        assert!(!format!("{url:?}").contains("s3cret"));
    }

    #[test]
    fn other_urls_are_refused_with_the_cause() {
        for (url, cause) in [
            ("postgres://me:p/w@db/k", "percent-encoded"),
            ("kinesic.db", "expected sqlite://"),
            ("sqlite://", "missing"),
            ("sqlite::memory:", "name a file"),
            ("sqlite://k.db?mode=ro", "no options"),
        ] {
            assert!(url.parse::<DatabaseUrl>().unwrap_err().contains(cause));
        }
    }
}
