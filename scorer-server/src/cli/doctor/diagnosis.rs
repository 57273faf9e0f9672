//! The result of one check.

use std::fmt;

use serde::Serialize;

#[derive(Serialize)]
pub struct Diagnosis {
    check: &'static str,
    pub level: Level,
    message: String,
    fix: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Ok,
    Skip,
    /// Verdicts still come, but worse or slower.
    Warn,
    Fail,
}

/// A check's name.
#[derive(Clone, Copy)]
pub struct Check(pub &'static str);

impl Check {
    pub fn ok(self, message: impl AsRef<str>) -> Diagnosis {
        self.found(Level::Ok, message.as_ref(), None)
    }

    pub fn skip(self, message: impl AsRef<str>, fix: impl AsRef<str>) -> Diagnosis {
        self.found(Level::Skip, message.as_ref(), Some(fix.as_ref()))
    }

    pub fn warn(self, message: impl AsRef<str>, fix: impl AsRef<str>) -> Diagnosis {
        self.found(Level::Warn, message.as_ref(), Some(fix.as_ref()))
    }

    pub fn fail(self, message: impl AsRef<str>, fix: impl AsRef<str>) -> Diagnosis {
        self.found(Level::Fail, message.as_ref(), Some(fix.as_ref()))
    }

    fn found(self, level: Level, message: &str, fix: Option<&str>) -> Diagnosis {
        // Both can quote the server, which must not get to drive the terminal.
        let printable = |text: &str| text.replace(char::is_control, " ");
        Diagnosis {
            check: self.0,
            level,
            message: printable(message),
            fix: fix.map(printable),
        }
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.level {
            Level::Ok => "ok",
            Level::Skip => "skip",
            Level::Warn => "WARN",
            Level::Fail => "FAIL",
        };
        write!(f, "{level:4}  {:8}  {}", self.check, self.message)?;
        (self.fix.iter()).try_for_each(|fix| write!(f, "\n{:16}{fix}", ""))
    }
}
