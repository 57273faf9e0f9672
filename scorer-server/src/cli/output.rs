//! What a command prints, as text and for `--json`.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use serde_json::Value;

pub struct Output {
    pub json: Value,
    pub text: String,
}

impl Output {
    pub fn print(self, as_json: bool) -> anyhow::Result<ExitCode> {
        let printed = if as_json {
            self.json.to_string()
        } else {
            self.text
        };
        writeln!(io::stdout(), "{}", printed.trim_end()).context("cannot print the result")?;
        Ok(ExitCode::SUCCESS)
    }
}
