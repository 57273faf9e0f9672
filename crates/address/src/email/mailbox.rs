//! Email addresses as people type and paste them.

use email_address::EmailAddress;
use icu_normalizer::ComposingNormalizerBorrowed;
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};

/// Leaves room for a display name and spaces around the longest address.
const MAX_INPUT_BYTES: usize = 1024;
const MAX_ADDRESS_BYTES: usize = 254;
const MAX_LOCAL_BYTES: usize = 64;

/// A well-formed address in lower case, whose domain is a host name in ASCII.
pub struct Mailbox {
    local: String,
    domain: String,
}

impl Mailbox {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > MAX_INPUT_BYTES {
            return None;
        }
        // East Asian keyboards type full-width letters, and an accent has two encodings.
        let text = ComposingNormalizerBorrowed::new_nfkc()
            .normalize(text)
            .replace(is_invisible, "");
        let (local, domain) = unwrap_address(&text).rsplit_once('@')?;
        let (local, domain) = (local_part(local.trim())?, host_name(domain.trim())?);
        (local.len() + 1 + domain.len() <= MAX_ADDRESS_BYTES).then_some(Self { local, domain })
    }

    pub fn local(&self) -> &str {
        &self.local
    }

    pub fn domain(&self) -> &str {
        &self.domain
    }
}

/// Marks that come along when text is copied from a page or a contact card.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Takes the address out of `Name <address>` and `mailto:address`.
fn unwrap_address(text: &str) -> &str {
    let text = text.trim();
    let text = match text.strip_suffix('>').and_then(|text| text.split_once('<')) {
        Some((_name, address)) => address.trim(),
        None => text,
    };
    match text.split_at_checked("mailto:".len()) {
        Some((scheme, address)) if scheme.eq_ignore_ascii_case("mailto:") => address,
        _ => text,
    }
}

fn local_part(text: &str) -> Option<String> {
    let is_valid = |text: &&str| {
        (1..=MAX_LOCAL_BYTES).contains(&text.len())
            && *text != "\""
            && !text.contains(char::is_control)
            && EmailAddress::is_valid_local_part(text)
    };
    // Quotes that are not needed make no other mailbox.
    let unquoted = text
        .strip_prefix('"')
        .and_then(|text| text.strip_suffix('"'));
    unquoted
        .filter(is_valid)
        .or(Some(text).filter(is_valid))
        .map(str::to_lowercase)
}

/// Address literals and single labels are legal in mail, but no signup is reachable at one.
fn host_name(text: &str) -> Option<String> {
    let text = text.strip_suffix('.').unwrap_or(text).as_bytes();
    let name = Uts46::new()
        .to_ascii(
            text,
            AsciiDenyList::STD3,
            Hyphens::CheckFirstLast,
            DnsLength::Verify,
        )
        .ok()?;
    let (_, top) = name.rsplit_once('.')?;
    let is_word = top.len() >= 2 && top.bytes().all(|byte| byte.is_ascii_alphabetic());
    (is_word || top.starts_with("xn--")).then(|| name.into_owned())
}
