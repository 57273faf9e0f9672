//! Numbers, times and names as people read them. Times are in UTC.

use jiff::Timestamp;
use maud::{Markup, html};

use crate::clock;

/// As in `12,345`.
pub fn count(number: impl TryInto<u64>) -> String {
    let digits = number.try_into().unwrap_or_default().to_string();
    let groups = digits.as_bytes().rchunks(3).rev();
    Vec::from_iter(groups.map(String::from_utf8_lossy)).join(",")
}

/// As in `12.5%`. What is more than nothing never reads as nothing.
pub fn share(part: u64, whole: u64) -> String {
    match 100.0 * part as f64 / whole.max(1) as f64 {
        ..0.1 if part > 0 => "<0.1%".into(),
        percent => format!("{percent:.1}%"),
    }
}

/// In its largest whole unit, as in `3 h`.
pub fn span(ms: u64) -> String {
    match ms / 1000 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min", seconds / 60),
        seconds @ ..172_800 => format!("{} h", seconds / 3600),
        seconds => format!("{} days", seconds / 86_400),
    }
}

pub fn time(unix_ms: u64) -> Markup {
    html! { time datetime=(clock::rfc3339(unix_ms)) { (date(unix_ms)) } }
}

pub fn ago(unix_ms: u64, now_unix_ms: u64) -> Markup {
    html! {
        time datetime=(clock::rfc3339(unix_ms)) title=(date(unix_ms)) {
            @match now_unix_ms.saturating_sub(unix_ms) {
                ..60_000 => "just now",
                ms => { (span(ms)) " ago" }
            }
        }
    }
}

/// `false_positive` becomes `False positive`, and a cause becomes the start of a sentence.
pub fn sentence(text: &str) -> String {
    let word = |word: &str| match word {
        "api" | "asn" | "ip" | "vpn" => word.to_uppercase(),
        _ => word.to_string(),
    };
    let text = match text.contains(' ') {
        true => text.to_string(),
        false => Vec::from_iter(text.split('_').map(word)).join(" "),
    };
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// Shows what stands between backticks as code.
pub fn with_code(text: &str) -> Markup {
    html! { @for (index, part) in text.split('`').enumerate() {
        @if index % 2 == 1 { code { (part) } } @else { (part) }
    } }
}

fn date(unix_ms: u64) -> String {
    let time = Timestamp::from_millisecond(i64::try_from(unix_ms).unwrap_or(i64::MAX));
    time.unwrap_or(Timestamp::MAX)
        .strftime("%-d %b %Y, %H:%M UTC")
        .to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_read_as_people_write_them() {
        assert_eq!(
            [0, 999, 1000, 1_234_567].map(count),
            ["0", "999", "1,000", "1,234,567"]
        );
        assert_eq!(
            [59_999, 60_000, 86_400_000, 172_800_000].map(span),
            ["59 s", "1 min", "24 h", "2 days"]
        );
        assert_eq!(date(86_460_000), "2 Jan 1970, 00:01 UTC");
        assert_eq!(sentence("false_positive"), "False positive");
        assert_eq!(sentence("ip_vpn"), "IP VPN");
    }
}
