//! A certificate for `localhost`, and the authority that signed it.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::daemon::output;

pub struct Certificate {
    pub authority: PathBuf,
    pub chain: PathBuf,
    pub key: PathBuf,
}

impl Certificate {
    pub(crate) fn make(folder: &Path) -> Result<Self> {
        let new = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
        for purpose in [
            "-subj /CN=authority -keyout authority.key -out authority.crt",
            "-subj /CN=localhost -keyout server.key -out server.crt \
             -CA authority.crt -CAkey authority.key \
             -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE",
        ] {
            let arguments = new.split(' ').chain(purpose.split_whitespace());
            output(Command::new("openssl").args(arguments).current_dir(folder))?;
        }
        Ok(Self {
            authority: folder.join("authority.crt"),
            chain: folder.join("server.crt"),
            key: folder.join("server.key"),
        })
    }
}
