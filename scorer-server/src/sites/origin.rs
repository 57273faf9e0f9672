//! An origin as a user types it, turned into the text that a browser sends.

use std::fmt;
use std::str::FromStr;

use url::Url;

/// A ticket carries its origin, and must leave room in a token.
const MAX_BYTES: usize = 270;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Origin(String);

impl FromStr for Origin {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.contains('*') {
            return Err("wildcards are not supported; give each origin by itself".into());
        }
        if !text.contains("://") {
            return Err("the scheme is missing; write it like https://example.com".into());
        }
        let url = Url::parse(text).map_err(|cause| format!("not a URL: {cause}"))?;
        if !matches!(url.scheme(), "http" | "https") {
            return Err("the scheme must be http or https".into());
        }
        let origin = url.origin().ascii_serialization();
        if url.as_str().trim_end_matches('/') != origin {
            return Err(format!(
                "an origin has no path, query or user; use {origin}"
            ));
        }
        if origin.len() > MAX_BYTES {
            return Err(format!("it is longer than {MAX_BYTES} characters"));
        }
        Ok(Self(origin))
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn origins_are_written_as_browsers_send_them() {
        for (typed, sent) in [
            ("https://example.com/", "https://example.com"),
            (" HTTPS://Example.COM:443 ", "https://example.com"),
            ("http://localhost:80", "http://localhost"),
            ("http://localhost:443/", "http://localhost:443"),
            ("http://[0:0:0:0:0:0:0:1]:3000", "http://[::1]:3000"),
            ("https://bücher.example", "https://xn--bcher-kva.example"),
        ] {
            assert_eq!(typed.parse::<Origin>().unwrap().to_string(), sent);
        }
    }

    #[test]
    fn what_is_not_an_origin_is_refused_with_the_cause() {
        for (typed, cause) in [
            ("example.com", "scheme is missing"),
            ("localhost:3000", "scheme is missing"),
            ("https://example.com/signup", "use https://example.com"),
            ("https://example.com?a=1", "no path, query or user"),
            ("https://me@example.com", "no path, query or user"),
            ("https://*.example.com", "wildcards"),
            ("ftp://example.com", "http or https"),
            ("https://example.com:99999", "not a URL"),
        ] {
            let error = typed.parse::<Origin>().unwrap_err();
            assert!(error.contains(cause), "{typed}: {error}");
        }
    }
}
